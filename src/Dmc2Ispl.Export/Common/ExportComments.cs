using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Export.Common;

/// <summary>What the comments of ISPL and of PRISM's language share.</summary>
internal static class ExportComments
{
    /// <summary>The text may be the user's, so nothing that could end the line gets through.</summary>
    public static string OnOneLine(string text) => string.Create(text.Length, text, (safe, text) =>
    {
        for (var i = 0; i < text.Length; i++)
            safe[i] = char.IsControl(text[i]) || char.IsWhiteSpace(text[i]) ? ' ' : text[i];
    });

    /// <summary>A line for each substate: its name, its amplitudes, and where it first turns up.</summary>
    public static IEnumerable<string> OnSubstates(Model model)
    {
        var printer = new ModelPrinter(model);
        foreach (var named in model.Substates.All)
        {
            var origin = named.MadeBy is { } step ? $"after {printer.Describe(step)}" : "at the start";
            var qubits = ModelPrinter.Qubits(named.Qubits);
            yield return $"{named.Name} = {AmplitudeFormat.Describe(named.Substate)}, first on {qubits} {origin}";
        }
    }
}
