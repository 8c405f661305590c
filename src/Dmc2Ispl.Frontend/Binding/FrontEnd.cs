using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>From DMC text to a network.</summary>
internal static class FrontEnd
{
    /// <param name="source">The files that it names are added to it.</param>
    /// <param name="defines">The <c>-D name=value</c> pairs.</param>
    /// <param name="files">Without it, <c>include</c> and <c>qasm</c> are errors.</param>
    /// <param name="index">Is filled with what each name stands for, whatever the result.</param>
    /// <exception cref="LimitException">The file nests or expands past a limit.</exception>
    public static Result<Network> Load(
        SourceText source,
        Budget budget,
        IReadOnlyDictionary<string, string>? defines = null,
        IFileReader? files = null,
        NameIndex? index = null) => DeepStack.Run(() =>
        {
            SourceLoader.RequireSize(source.Text.Length, budget, "The file is too large");

            // What could be read is bound even after a syntax error, so that one run shows every mistake.
            var log = new DiagnosticLog();
            var loader = new SourceLoader(source, files, log, budget);
            var file = new SyntaxReader(loader, log, budget).ReadAll(source.Files[0]);
            var context = new BindingContext(source, log, file.Gaps, budget, index);
            var network = file.Declarations.IsEmpty && log.HasErrors
                ? null
                : new NetworkBinder(context, loader).Bind(file, defines);
            var repeats = file.Declarations.OfType<RepetitionSyntax>().Any(HoldsProperty);
            return new Result<Network>(log.HasErrors ? null : network! with { HasRepeatedProperties = repeats }, log.Sorted());
        });

    /// <summary>The value of a number as <c>-D</c> takes it, with no constant in scope. Null if it has none.</summary>
    public static double? Evaluate(string text, Budget budget) => DeepStack.Run(() =>
    {
        var context = new BindingContext(new("", text), new(), new(), budget) { IsQuiet = true };
        return SyntaxReader.ReadExpression(text, budget) is { } syntax ? new NumberBinder(context).Number(syntax, new()) : null;
    });

    private static bool HoldsProperty(DeclarationSyntax declaration) =>
        declaration is PropertySyntax || (declaration is RepetitionSyntax loop && loop.Body.Any(HoldsProperty));
}
