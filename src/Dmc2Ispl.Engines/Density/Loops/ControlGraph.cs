using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>What happens in one classical state of a block, to the qubits in some columns.</summary>
internal sealed record ControlNode(int[] Qubits)
{
    /// <summary>Whether the qubits get a new state, whatever their old one was.</summary>
    public bool Overwrites { get; init; }

    public double Amount { get; init; }

    /// <summary>Set if the moves differ in what a register gets.</summary>
    public BranchPoint? Fork { get; init; }

    public bool IsBetweenRounds { get; init; }

    public ReachedError? Fault { get; init; }
}

/// <param name="Traced">The columns of the qubits that nothing needs from here on.</param>
internal record struct ControlEdge(int Target, ChannelBranch Outcome, int[] Traced)
{
    /// <summary>Writes a term of the move's superoperator into a key. False if tracing leaves nothing of it.</summary>
    public readonly bool Write(OperatorEntry term, ReadOnlySpan<int> from, int[] qubits, Span<int> key)
    {
        from.CopyTo(key);
        term.Write(key, qubits);
        return LiveQubits.Trace(key, Traced);
    }
}

/// <summary>Qubits that are independent of all others until a block first touches one of them.</summary>
internal sealed record UntouchedQubits(int[] Columns, Superoperator Loading);

/// <summary>
/// The classical states of a block and the moves between them, as if every outcome of a measurement could happen. A state is a
/// row of <see cref="ClassicalLayout"/>, then whether it has met an error, then whether each group of untouched qubits has been
/// loaded.
/// </summary>
internal sealed class ControlGraph(
    DensityEvolution evolution, LoopStepper stepper, Dictionary<QubitId, int> columns, List<UntouchedQubits> untouched)
{
    private static readonly ControlNode End = new([]), BetweenRounds = new([]) { IsBetweenRounds = true };

    private readonly RowMachine machine = stepper.Machine;
    private readonly WorkCounter work = evolution.Density.Work;
    private readonly int slots = stepper.Machine.State.Length;
    private readonly int[] row = new int[stepper.Machine.State.Length + 1 + untouched.Count];
    private readonly RowInterner states = new(stepper.Machine.State.Length + 1 + untouched.Count, evolution.Density.Work);
    private readonly Dictionary<int, int> groupOf = untouched.Index()
        .SelectMany(each => each.Item.Columns, (each, column) => KeyValuePair.Create(column, each.Index)).ToDictionary();
    private readonly Queue<(QuantumAction? Action, ReachedError? Fault)> pending = [];
    private readonly Dictionary<FlatInstruction,
        (double[] Values, QubitId[] Qubits, ControlNode Control, ChannelBranch[] Outcomes)> latest =
        new(ReferenceEqualityComparer.Instance);
    private readonly List<ControlNode> controls = [];
    private readonly List<ControlEdge> moves = [];
    private readonly List<int> firstMoves = [0];

    public int Count => states.Count;

    public ControlNode this[int state] => controls[state];

    public ReadOnlySpan<int> SlotsOf(int state) => states[state][..slots];

    /// <summary>None at an end and after an error.</summary>
    public Span<ControlEdge> MovesOf(int state) => CollectionsMarshal.AsSpan(moves)[firstMoves[state]..firstMoves[state + 1]];

    /// <summary>The state that the machine comes to from where it has been put.</summary>
    public int Enter()
    {
        Array.Clear(row);
        machine.Fault = null;
        return Settle();
    }

    /// <summary>Finds all that the entered states lead to.</summary>
    public void Complete()
    {
        for (var state = 0; pending.TryDequeue(out var next); state++)
        {
            controls.Add(next.Fault is null ? Expand(state, next.Action) : new([]) { Fault = next.Fault });
            firstMoves.Add(moves.Count);
        }
    }

    private ControlNode Expand(int state, QuantumAction? action)
    {
        Restore(state);
        if (action is null && stepper.IsBetweenRounds())
        {
            stepper.BeginRound();
            moves.Add(new(Settle(), new(0, evolution.Superoperators.Identity), []));
            return BetweenRounds;
        }
        var touched = action is null
            ? untouched.Select(group => group.Columns[0])
            : action.Qubits.Select(qubit => columns[qubit]);
        foreach (var column in untouched.Count == 0 ? [] : touched)
        {
            if (groupOf.TryGetValue(column, out var group) && row[slots + 1 + group] == 0)
            {
                row[slots + 1 + group] = 1;
                moves.Add(new(Number(action), new(0, untouched[group].Loading), []));
                return new(untouched[group].Columns) { Overwrites = true };
            }
        }
        if (action is null)
            return End;
        var (control, outcomes) = Meaning(action);
        foreach (var outcome in outcomes)
        {
            Restore(state);
            machine.Finish(action, outcome.Value);
            work.Append(moves, new(Settle(), outcome, []));
        }
        return control;
    }

    private (ControlNode, ChannelBranch[]) Meaning(QuantumAction action)
    {
        if (latest.TryGetValue(action.Line, out var known) && known.Values.SequenceEqual(action.Values)
            && known.Qubits.SequenceEqual(action.Qubits))
            return (known.Control, known.Outcomes);
        SuperoperatorCache.RequireNarrow(action.Qubits.Length);
        var e = action.Line.Event;
        ChannelBranch[] outcomes = e switch
        {
            AddToTally => [new(0, evolution.Superoperators.Identity)],
            Prepare prepare => [new(0, evolution.Superoperators.Loading(prepare.State))],
            _ => evolution.Superoperators.Of(
                KrausOperators.Of(e, action.Values, evolution.Network), areSeen: e.Target() is not null),
        };
        var control = new ControlNode(Array.ConvertAll(action.Qubits, qubit => columns[qubit]))
        {
            Overwrites = e is Prepare,
            Amount = e is AddToTally ? GateRounding.Number(action.Values[0], evolution.Goal.IsPerturbed) : 0,
            Fork = outcomes.Length > 1 ? new(action.Line.Site, action.Line.Index) : null,
        };
        latest[action.Line] = (action.Values, action.Qubits, control, outcomes);
        return (control, outcomes);
    }

    private void Restore(int state)
    {
        states[state].CopyTo(row);
        row.AsSpan(0, slots).CopyTo(machine.State);
        machine.Fault = null;
    }

    private int Settle() => Number(stepper.Settle());

    private int Number(QuantumAction? action)
    {
        work.SpendEntries(2 + (row.Length / 16));
        machine.State.CopyTo(row, 0);
        row[slots] = machine.Fault?.Agent?.Value + 1 ?? 0;
        var count = states.Count;
        var state = states.Add(row);
        if (state == count)
            pending.Enqueue((action, machine.Fault));
        return state;
    }
}
