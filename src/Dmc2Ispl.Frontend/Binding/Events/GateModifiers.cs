using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// <c>inv</c> and <c>ctrl</c> of a sequence of gates. Some may stand under tests, whose variables no gate changes.
/// </summary>
internal static class GateModifiers
{
    public static bool Takes(Event e) => e is ApplyGate or Correct or Conditional;

    public static ImmutableArray<Event> Inverse(IEnumerable<Event> events) =>
    [
        .. events.Reverse().Select(e => e switch
        {
            ApplyGate gate => gate.Inverse(),
            Conditional test => test with { Then = Inverse(test.Then), Else = Inverse(test.Else) },
            _ => e,
        }),
    ];

    public static ImmutableArray<Event> Controlled(IEnumerable<Event> events, ImmutableArray<QubitOperand> controls) =>
    [
        .. events.Select(e => e switch
        {
            _ when controls.IsEmpty => e,
            Correct correct => new Conditional(correct.Signal, [Control(new(correct.Pauli, [], [correct.Qubit]), controls)], []),
            Conditional test => test with { Then = Controlled(test.Then, controls), Else = Controlled(test.Else, controls) },
            _ => Control((ApplyGate)e, controls),
        }),
    ];

    /// <summary>Once no control can be added any more, a global phase does nothing.</summary>
    public static ImmutableArray<Event> WithoutGlobalPhases(IEnumerable<Event> events) =>
    [
        .. events.Where(e => e is not ApplyGate { Kind: GateKind.GlobalPhase }).Select(
            e => e is Conditional test
                ? test with { Then = WithoutGlobalPhases(test.Then), Else = WithoutGlobalPhases(test.Else) }
                : e),
    ];

    private static ApplyGate Control(ApplyGate gate, ImmutableArray<QubitOperand> controls)
    {
        var once = gate.ControlledBy(controls[^1]);
        return once with { Qubits = [.. controls[..^1], .. once.Qubits] };
    }
}
