using System.Diagnostics;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Tests.Twin;

internal enum FaultKind { UndefinedBit, UnsetName, NotHeld, RepeatedQubit, EntangledPrep, WrongQubit }

/// <summary>An event that cannot be carried out.</summary>
internal sealed class TwinFaultException(FaultKind kind) : Exception(kind.ToString())
{
    public FaultKind Kind => kind;
}

/// <summary>One way that an agent's event may turn out: the whole state and her local state after it.</summary>
internal sealed record Branch(int State, LocalState Local, double Probability = 1)
{
    public bool Read(Expression? expression) => expression is not null && (TwinConfiguration.Evaluate(
        expression, bit => Local.Bits.TryGetValue(bit, out var value) ? value : null)
        ?? throw new TwinFaultException(FaultKind.UndefinedBit));

    /// <summary>The qubit that the operand stands for, which she must hold.</summary>
    public QubitId Touch(QubitOperand operand)
    {
        var qubit = operand switch
        {
            NumberedQubit numbered => numbered.Qubit,
            NamedQubit named when Local.Names.TryGetValue(named.Name, out var meant) => meant,
            _ => throw new TwinFaultException(FaultKind.UnsetName),
        };
        return Local.Flags.ContainsKey(qubit) ? qubit : throw new TwinFaultException(FaultKind.NotHeld);
    }

    public Branch Set(Register bit, bool value) => this with { Local = Local with { Bits = Local.Bits.SetItem(bit, value) } };

    public Branch Flag(QubitId qubit, int flag) => this with { Local = Local with { Flags = Local.Flags.SetItem(qubit, flag) } };
}

/// <summary>What the events do that need no partner, no choice and no jump.</summary>
internal sealed class TwinEvents(WholeStates states)
{
    public List<Branch> Run(Event step, Branch before) => step switch
    {
        ApplyGate gate => [Run(gate, before)],
        Correct correct => [Run(correct, before)],
        Measure measure => [.. Run(measure, before)],
        Prepare prepare => [Run(prepare, before)],
        Assign assign => [before.Set(assign.Target, before.Read(assign.Value))],
        Flip flip => [.. Run(flip, before)],
        MacroCall call => [.. call.Events
            .Aggregate(new List<Branch> { before }, (branches, next) => [.. branches.SelectMany(branch => Run(next, branch))])
            .Select(ForgetLocals)],
        _ => throw new UnreachableException($"Unhandled event {step}"),
    };

    private static Branch ForgetLocals(Branch branch) =>
        branch with
        {
            Local = branch.Local with { Bits = branch.Local.Bits.RemoveRange(branch.Local.Bits.Keys.OfType<LocalRegister>()) },
        };

    private static IEnumerable<Branch> Run(Flip flip, Branch before)
    {
        if (((Literal)flip.Probability).Value < 1)
            yield return before.Set(flip.Target, false) with { Probability = before.Probability * (1 - ((Literal)flip.Probability).Value) };
        if (((Literal)flip.Probability).Value > 0)
            yield return before.Set(flip.Target, true) with { Probability = before.Probability * ((Literal)flip.Probability).Value };
    }

    private Branch Run(ApplyGate gate, Branch before)
    {
        var qubits = ImmutableArray.CreateRange(gate.Qubits, before.Touch);
        if (qubits.Distinct().Count() < qubits.Length)
            throw new TwinFaultException(FaultKind.RepeatedQubit);
        var after = before with { State = states.Apply(before.State, PaperMatrices.Of(new Gate(gate.Kind, gate.Angles is [Literal angle] ? angle.Value : 0)), qubits)!.Value.State };
        return qubits.Length == 1 ? after : qubits.Aggregate(after, (branch, qubit) => branch.Flag(qubit, LocalState.Held));
    }

    private Branch Run(Correct correct, Branch before)
    {
        before.Touch(correct.Qubit);
        return before.Read(correct.Signal) ? Run(new ApplyGate(correct.Pauli, [], [correct.Qubit]), before) : before;
    }

    private IEnumerable<Branch> Run(Measure measure, Branch before)
    {
        var qubit = before.Touch(measure.Qubit);
        var (s, t) = (before.Read(measure.S), before.Read(measure.T));
        var theta = ((s ? -1 : 1) * (measure.Angle as Literal)?.Value) + (t ? Math.PI : 0);
        foreach (var outcome in new[] { false, true })
        {
            if (states.Apply(before.State, PaperMatrices.Projector(theta, outcome), [qubit]) is var (state, probability))
            {
                yield return new Branch(state, before.Local, before.Probability * probability)
                    .Set(measure.Outcome, outcome)
                    .Flag(qubit, LocalState.Known);
            }
        }
    }

    private Branch Run(Prepare prepare, Branch before)
    {
        var qubit = before.Touch(prepare.Qubits[0]);
        var old = states.Part(before.State, [qubit]) ?? throw new TwinFaultException(FaultKind.EntangledPrep);
        var replace = PlainVectors.Of(prepare.State).OuterProduct(old.Conjugate());
        return before.Flag(qubit, LocalState.Known) with { State = states.Apply(before.State, replace, [qubit])!.Value.State };
    }
}
