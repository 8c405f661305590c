using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>The explanation of <c>Faults</c>, whichever engine has answered.</summary>
internal static class FaultWording
{
    private const int MostChoices = 12, MostQubits = 12;

    public static ImmutableArray<string> Lines(Network network, FaultAnswer answer)
    {
        if (answer.Witness is not { } faults)
            return ["No run ends so, with any number of faults."];
        var places = faults.Select(fault => network.Source.PlaceOf(fault.Span.Start)).ToList();
        var (digits, width) = ($"{faults.Length}".Length, places.Select(place => place.Length).DefaultIfEmpty().Max());
        return
        [
            faults.IsEmpty ? "A run ends so without any fault."
                : $"A run ends so with {Quoting.Count(faults.Length, "fault")}, and none with fewer:",
            .. faults.Select((fault, index) =>
                $"  {$"{index + 1}".PadLeft(digits)}. {places[index].PadRight(width)}  {Describe(network, fault)}"),
            .. answer.Choices.IsEmpty ? [] : new[] { $"In that run, {Quoting.Some(answer.Choices, "; ", MostChoices)}." },
        ];
    }

    private static string Describe(Network network, Fault fault)
    {
        var qubits = $"qubit{(fault.Qubits.Length == 1 ? "" : "s")} "
            + Quoting.Some(fault.Qubits.Select(qubit => $"{qubit}"), most: MostQubits);
        var what = fault.Kind switch
        {
            FaultKind.Misreading => fault.Qubits.IsEmpty ? "a misreading" : $"a misreading of {qubits}",
            FaultKind.Decay => $"the decay of {qubits}",
            FaultKind.Herald => fault.Product.Length == 0 ? $"a herald for {qubits}" : $"{fault.Product}, with its herald",
            _ => fault.Product,
        };
        var step = fault.Step(network);
        var isInside = step is not null && (fault.Span.Start < step.Span.Start || fault.Span.End > step.Span.End);
        return $"{fault.Author(network)}: {what}"
            + (isInside ? $", in {Quoting.Code(step!.Text)} on {network.Source.PlaceOf(step.Span.Start)}" : "");
    }
}
