using System.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra.Complex;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>What the events do that need no partner, no choice and no jump.</summary>
internal sealed class TwinEvents(Network network)
{
    private static readonly bool[] Both = [false, true];

    public List<Outcome> Run(Event step, Outcome before)
    {
        if (before.Fault is not null)
            return [before];
        try
        {
            return [.. Outcomes(step, before).Where(outcome => outcome.Weight > 0)];
        }
        catch (TwinFaultException fault)
        {
            return [before with { Fault = fault.Kind }];
        }
    }

    public Outcome Set(Outcome before, Register register, double value) => before.Set(register, value, network.RangeOf(register));

    private static Outcome ForgetLocals(Outcome outcome)
    {
        var values = outcome.Local.Values;
        return outcome with { Local = outcome.Local with { Values = values.RemoveRange(values.Keys.OfType<LocalRegister>()) } };
    }

    private static int FlagOfFresh(ImmutableArray<QubitId> qubits) => qubits.Length == 1 ? LocalState.Known : LocalState.Held;

    private static double[] Probabilities(IEnumerable<Expression> written, Outcome before, double most = 1)
    {
        double[] values = [.. written.Select(before.Read)];
        return values.Min() < 0 || values.Sum() > most + 1e-14 ? throw new TwinFaultException(FaultKind.NoProbability) : values;
    }

    private static Outcome Run(ApplyGate gate, Outcome before)
    {
        var qubits = before.Touch(gate.Qubits);
        var after = before.Apply(PaperMatrices.Of(gate.Kind, [.. gate.Angles.Select(before.Read)], qubits.Length), qubits);
        return qubits.Length == 1 ? after : after.Flag(qubits, LocalState.Held);
    }

    private static Outcome Run(Correct correct, Outcome before)
    {
        var qubits = before.Touch(correct.Qubit);
        return before.IsSet(correct.Signal) ? before.Apply(PaperMatrices.Of(correct.Pauli), qubits) : before;
    }

    // Somebody measures the qubits and tells nobody, and the new state takes the place of what she found.
    private static IEnumerable<Outcome> Run(Prepare prepare, Outcome before)
    {
        var qubits = before.Touch(prepare.Qubits);
        var state = PlainVectors.Of(prepare.State);
        return Enumerable.Range(0, state.Count).Select(found => before
            .Apply(DenseMatrix.Create(state.Count, state.Count, (row, column) => column == found ? state[row] : 0), qubits)
            .Flag(qubits, FlagOfFresh(qubits)));
    }

    private static IEnumerable<Outcome> Run(ApplyChannel channel, Outcome before)
    {
        var qubits = before.Touch(channel.Qubits);
        var most = channel.Kind != ChannelKind.Depolarize ? 1 : qubits.Length == 1 ? 4.0 / 3 : 16.0 / 15;
        return PaperMatrices.Channel(channel.Kind, Probabilities(channel.Probabilities, before, most), qubits.Length)
            .Select((each, index) => before.Times(each.Weight).Struck(index > 0 && !channel.IsHeralded)
                .Apply(each.Matrix, qubits).Flag(qubits, LocalState.Held));
    }

    private IEnumerable<Outcome> Outcomes(Event step, Outcome before) => step switch
    {
        ApplyGate gate => [Run(gate, before)],
        Correct correct => [Run(correct, before)],
        Measure measure => Run(measure, before),
        MeasurePaulis measure => Run(measure, before),
        Prepare prepare => Run(prepare, before),
        ApplyChannel channel => Run(channel, before),
        AddToTally tally => [before with { Tallied = before.Tallied.Add((tally.Tally, before.Read(tally.Amount))) }],
        Assign assign => [Set(before, assign.Target, before.Read(assign.Value))],
        Flip flip => Run(flip, before),
        Conditional test => InTurn(before.IsSet(test.Condition) ? test.Then : test.Else, before),
        MacroCall call => InTurn(call.Events, before).Select(ForgetLocals),
        _ => throw new UnreachableException($"Unhandled event {step}"),
    };

    private List<Outcome> InTurn(ImmutableArray<Event> events, Outcome before) =>
        events.Aggregate(new List<Outcome> { before }, (outcomes, next) => [.. outcomes.SelectMany(each => Run(next, each))]);

    private IEnumerable<Outcome> Run(Flip flip, Outcome before)
    {
        var range = network.RangeOf(flip.Target);
        if (flip.Probability is null)
            return range.Values.Select(value => Set(before, flip.Target, value).Times(1.0 / range.Count));
        var p = Probabilities([flip.Probability], before)[0];
        return new[] { (Value: 0, Weight: 1 - p), (Value: 1, Weight: p) }
            .Where(side => side.Weight > 0)
            .SelectMany(side => Store(
                before.Times(side.Weight).Struck(flip.Site is not null && side.Value == 1), flip.Target, side.Value));
    }

    private IEnumerable<Outcome> Run(Measure measure, Outcome before)
    {
        var qubits = before.Touch(measure.Qubit);
        double? theta = measure.Angle is null
            ? null
            : ((before.IsSet(measure.S) ? -1 : 1) * before.Read(measure.Angle)) + (before.IsSet(measure.T) ? Math.PI : 0);
        return Both.SelectMany(found => Store(
            before.Apply(PaperMatrices.Projector(theta, found), qubits).Flag(qubits, LocalState.Known),
            measure.Outcome, found ? 1 : 0));
    }

    private IEnumerable<Outcome> Run(MeasurePaulis measure, Outcome before)
    {
        var qubits = before.Touch(measure.Qubits);
        return Both.SelectMany(found => Store(
            before.Apply(PaperMatrices.Eigenspace(measure.Paulis, found), qubits).Flag(qubits, FlagOfFresh(qubits)),
            measure.Outcome, found ? 1 : 0));
    }

    // An outcome that the register cannot hold is the fault of that outcome alone.
    private List<Outcome> Store(Outcome outcome, Register target, int value) =>
        Run(new Assign(target, new Literal(value)), outcome);
}
