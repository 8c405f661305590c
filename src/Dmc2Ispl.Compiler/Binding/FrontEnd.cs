using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>From DMC text to a network.</summary>
internal static class FrontEnd
{
    /// <param name="defines">The <c>-D name=value</c> pairs.</param>
    /// <exception cref="LimitException">The file nests or expands past a limit.</exception>
    public static Result<Network> Load(
        SourceText source, Budget budget, IReadOnlyDictionary<string, string>? defines = null, IFileReader? files = null) =>
        DeepStack.Run(() =>
        {
            const int Megabyte = 1 << 20;
            budget.Require(Limit.FileSize, (source.Text.Length + Megabyte - 1L) / Megabyte, "The file is too large");

            // What could be read is bound even after a syntax error, so that one run shows every mistake.
            var log = new DiagnosticLog();
            var file = Reader.ReadFile(source.Text, log, budget);
            var context = new BindingContext(source, log, file.Gaps, budget);
            var network = file.Declarations.IsEmpty && log.HasErrors ? null : new NetworkBinder(context).Bind(file, defines);
            return new Result<Network>(log.HasErrors ? null : network, log.Sorted());
        });
}
