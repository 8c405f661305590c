using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Docs;

/// <summary>A reader's terminal, in a temporary folder with a copy of the examples.</summary>
internal sealed class Terminal : IDisposable
{
    private readonly Workspace workspace = new();
    private int status;

    public Terminal()
    {
        foreach (var path in Repository.Files("examples", "*.dmc").Concat(Repository.Files("examples/mistakes", "*.dmc")))
            Save(path, Repository.Read(path));
    }

    public void Save(string name, string text) => workspace.Write(name, text);

    /// <summary>The lines of both output streams. Only files and <c>$?</c> carry over from one command to the next.</summary>
    public string[] Run(string command)
    {
        var printed = workspace.Shell($"exec 2>&1; export LC_ALL=C; (exit {status}); {command}");
        status = printed.Status;
        var text = (printed.Output + printed.Error).TrimEnd();
        return text.Length == 0 ? [] : [.. text.Split('\n').Select(line => line.TrimEnd())];
    }

    public void Dispose() => workspace.Dispose();
}
