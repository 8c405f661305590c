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
    /// <summary>Writes a term of the move's transfer into a key. False if tracing leaves nothing of it.</summary>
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
/// row of <see cref="ClassicalLayout"/>, then whether it has met an error, then whether each sleeper has been woken.
/// </summary>
internal sealed class ControlGraph(
    DensityEvolution walk, LoopStepper stepper, Dictionary<QubitId, int> columns, List<UntouchedQubits> sleepers)
{
    private static readonly ControlNode End = new([]), BetweenRounds = new([]) { IsBetweenRounds = true };

    private readonly RowMachine machine = stepper.Machine;
    private readonly WorkCounter work = walk.Ensemble.Work;
    private readonly int slots = stepper.Machine.State.Length;
    private readonly int[] row = new int[stepper.Machine.State.Length + 1 + sleepers.Count];
    private readonly RowInterner states = new(stepper.Machine.State.Length + 1 + sleepers.Count, walk.Ensemble.Work);
    private readonly Dictionary<int, int> sleeperOf = sleepers.Index()
        .SelectMany(each => each.Item.Columns, (each, column) => KeyValuePair.Create(column, each.Index)).ToDictionary();
    private readonly Queue<(QuantumAction? Act, ReachedError? Fault)> pending = [];
    private readonly Dictionary<FlatInstruction,
        (double[] Values, QubitId[] Qubits, ControlNode Box, ChannelBranch[] Outcomes)> latest =
        new(ReferenceEqualityComparer.Instance);
    private readonly List<ControlNode> boxes = [];
    private readonly List<ControlEdge> moves = [];
    private readonly List<int> firstMoves = [0];

    public int Count => states.Count;

    public ControlNode this[int state] => boxes[state];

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
            boxes.Add(next.Fault is null ? Expand(state, next.Act) : new([]) { Fault = next.Fault });
            firstMoves.Add(moves.Count);
        }
    }

    private ControlNode Expand(int state, QuantumAction? act)
    {
        Restore(state);
        if (act is null && stepper.IsBetweenRounds())
        {
            stepper.BeginRound();
            moves.Add(new(Settle(), new(0, walk.Transfers.Identity), []));
            return BetweenRounds;
        }
        var touched = act is null ? sleepers.Select(sleeper => sleeper.Columns[0]) : act.Qubits.Select(qubit => columns[qubit]);
        foreach (var column in sleepers.Count == 0 ? [] : touched)
        {
            if (sleeperOf.TryGetValue(column, out var sleeper) && row[slots + 1 + sleeper] == 0)
            {
                row[slots + 1 + sleeper] = 1;
                moves.Add(new(Number(act), new(0, sleepers[sleeper].Loading), []));
                return new(sleepers[sleeper].Columns) { Overwrites = true };
            }
        }
        if (act is null)
            return End;
        var (box, outcomes) = Meaning(act);
        foreach (var outcome in outcomes)
        {
            Restore(state);
            machine.Finish(act, outcome.Value);
            work.Append(moves, new(Settle(), outcome, []));
        }
        return box;
    }

    private (ControlNode, ChannelBranch[]) Meaning(QuantumAction act)
    {
        if (latest.TryGetValue(act.Line, out var known) && known.Values.SequenceEqual(act.Values)
            && known.Qubits.SequenceEqual(act.Qubits))
            return (known.Box, known.Outcomes);
        SuperoperatorCache.RequireNarrow(act.Qubits.Length);
        var e = act.Line.Event;
        ChannelBranch[] outcomes = e switch
        {
            AddToTally => [new(0, walk.Transfers.Identity)],
            Prepare prepare => [new(0, walk.Transfers.Loading(prepare.State))],
            _ => walk.Transfers.Of(KrausOperators.Of(e, act.Values, walk.Network), areSeen: e.Target() is not null),
        };
        var box = new ControlNode(Array.ConvertAll(act.Qubits, qubit => columns[qubit]))
        {
            Overwrites = e is Prepare,
            Amount = e is AddToTally ? GateRounding.Number(act.Values[0], walk.Purpose.IsPerturbed) : 0,
            Fork = outcomes.Length > 1 ? new(act.Line.Site, act.Line.Index) : null,
        };
        latest[act.Line] = (act.Values, act.Qubits, box, outcomes);
        return (box, outcomes);
    }

    private void Restore(int state)
    {
        states[state].CopyTo(row);
        row.AsSpan(0, slots).CopyTo(machine.State);
        machine.Fault = null;
    }

    private int Settle() => Number(stepper.Settle());

    private int Number(QuantumAction? act)
    {
        work.SpendEntries(2 + (row.Length / 16));
        machine.State.CopyTo(row, 0);
        row[slots] = machine.Fault?.Agent?.Value + 1 ?? 0;
        var count = states.Count;
        var state = states.Add(row);
        if (state == count)
            pending.Enqueue((act, machine.Fault));
        return state;
    }
}
