using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Export.Mcmas;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Tests.Support;

/// <summary>
/// Runs the real MCMAS, for tests marked <see cref="McmasFactAttribute"/> or <see cref="McmasTheoryAttribute"/>.
/// </summary>
internal static class RealMcmas
{
    public static readonly string Program =
        McmasRunner.Locate(Environment.GetEnvironmentVariable("MCMAS"), Environment.GetEnvironmentVariable("PATH"));

    public static string SkipReason => Program is null ? "MCMAS is not installed: put mcmas on the PATH, or set MCMAS." : null;

    public static string IsplOf(Model model, IsplEncoding encoding)
    {
        var text = new StringWriter();
        IsplWriter.Write(model, encoding, text, new Budget());
        return text.ToString();
    }

    /// <summary>A verdict for each claim of the model, and the count of states.</summary>
    public static McmasReport Run(Model model, IsplEncoding encoding, params string[] flags)
    {
        var report = Run(IsplOf(model, encoding), flags);
        return model.Network.Properties.OfType<Claim>().Any() ? report : report with { Verdicts = [] };
    }

    /// <summary>A verdict for each formula of the text, and the count of states. It throws unless the run is clean.</summary>
    public static McmasReport Run(string ispl, params string[] flags)
    {
        var formulae = ispl.Split('\n')
            .Select(line => line.Split("--")[0].Trim())
            .SkipWhile(line => !line.StartsWith("Formulae", StringComparison.Ordinal))
            .Sum(line => line.Count(c => c == ';'));
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var result = McmasRunner.Run(Program, flags, input => input.Write(ispl), formulae, patience.Token);
        return result.Value ?? throw new InvalidOperationException(
            string.Join('\n', result.Diagnostics.SelectMany(error => error.Notes.Prepend(error.Message))));
    }
}

/// <summary>A fact that is reported as skipped where MCMAS is not installed.</summary>
internal sealed class McmasFactAttribute : FactAttribute
{
    public McmasFactAttribute() => Skip = RealMcmas.SkipReason;
}

/// <summary>A theory that is reported as skipped where MCMAS is not installed.</summary>
internal sealed class McmasTheoryAttribute : TheoryAttribute
{
    public McmasTheoryAttribute() => Skip = RealMcmas.SkipReason;
}
