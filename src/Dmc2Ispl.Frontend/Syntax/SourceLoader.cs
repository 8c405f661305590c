using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>Finds, reads and decodes the files that a file names, and adds them to its text.</summary>
/// <param name="reader">Null where there are no files to read.</param>
internal sealed class SourceLoader(SourceText source, IFileReader? reader, DiagnosticLog log, Budget budget)
{
    private const int Megabyte = 1 << 20;

    /// <summary>All files together stay well within the offsets that a span can hold.</summary>
    private const int MostCharacters = 1 << 30;

    private string? mainIdentity;

    public static void RequireSize(long characters, Budget budget, string cause) =>
        budget.Require(Limit.FileSize, (characters + Megabyte - 1) / Megabyte, cause);

    /// <summary>One file is one object, under whichever path. Null after an error, which is in the log.</summary>
    /// <param name="path">As written. It starts from the folder of the file that holds <paramref name="at"/>.</param>
    public SourceFile? Open(string path, TextSpan at)
    {
        var name = NameOf(path, at);
        try
        {
            if (reader is null || path.Length == 0)
                throw new IOException(reader is null ? "No other file can be read from here" : "The path is empty");
            var identity = reader.Identify(name);
            return identity == (mainIdentity ??= reader.Identify(source.Name))
                ? source.Files[0]
                : source.Include(identity, name, () => Decode(name, reader.Read(name)));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            var reason = fault is FileNotFoundException or DirectoryNotFoundException ? "There is no such file" : fault.Message;
            log.Add(Errors.CannotInclude(at, name, reason));
            return null;
        }
        catch (LimitException limit)
        {
            throw limit.At(at);
        }
    }

    /// <summary>One that is there but cannot be read counts, so that opening it says why.</summary>
    public bool Exists(string path, TextSpan at)
    {
        try
        {
            return reader?.Read(NameOf(path, at)) is not null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return fault.GetBaseException() is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    private string NameOf(string path, TextSpan at) =>
        Path.Combine(Path.GetDirectoryName(source.FileOf(at.Start).Name) ?? "", path);

    private string Decode(string name, byte[] bytes)
    {
        var text = SourceDecoder.Decode(name, bytes).Value?.Text ?? throw new IOException("It is a binary file, not text");
        var total = (long)source.Files[^1].End + text.Length;
        RequireSize(total, budget, "With this one, the files are too large");
        return total <= MostCharacters ? text : throw new IOException("Together the files are longer than a text can be");
    }
}
