using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Time;

/// <summary>All the steps from one state of a <see cref="TimedGraph"/> to the next, with one outcome at their start.</summary>
/// <param name="Ticks">They pass before its operations.</param>
/// <param name="FirstOperation">An index into <see cref="OperationRecorder.Sequence"/>.</param>
internal readonly record struct TimedEdge(int Source, int Target, int Ticks, int FirstOperation, int OperationCount);

/// <summary>
/// The classical states of a timed network under the rule for ties, as if every outcome of a measurement could happen. It keeps
/// only the states where a run branches, ticks or stops, and a few that close loops. State 0 is the start.
/// </summary>
internal sealed class TimedGraph
{
    // An edge goes through at most so many rounds of loops.
    private const int MostRounds = 16;

    private readonly Network network;
    private readonly TallyId? tally;
    private readonly WorkCounter work;
    private readonly RegisterDeclaration[] inputs;
    private readonly RowMachine machine;
    private readonly RowInterner states;
    private readonly List<TimedEdge> edges = [];
    private readonly List<int> firstEdges = [0];
    private readonly List<Pause> pauses = [];
    private readonly Dictionary<int, ExtendedComplex> amounts = [];
    private readonly Dictionary<string, int> faults = [];

    // The machine's row, the timers, the number of inputs that have been drawn, and the number of the error, if any.
    private readonly int[] row;
    private ExtendedComplex amount;

    /// <param name="needed">The registers whose values matter at the end.</param>
    /// <param name="tally">The one whose amounts the edges keep.</param>
    public TimedGraph(Network network, IReadOnlySet<RegisterId> needed, TallyId? tally, WorkCounter work)
    {
        this.network = network;
        this.tally = tally;
        this.work = work;
        inputs = [.. network.Registers.Where(register => register.IsInput)];
        Recorder = new(network, needed, work);
        Stepper = new(network, needed, work, (_, name, value) => Log?.Note(name, value));
        machine = Stepper.Machine;
        Stepper.BeforeLine = (line, receiver) =>
        {
            Log?.Begin(line, receiver, Recorder.IsDeferred((receiver ?? line).Event.Target()));
            Recorder.Follow(line, receiver, machine);
        };
        row = new int[machine.State.Length + Stepper.Waited.Length + 2];
        states = new(row.Length, work);
        work.Subject = () => $"this timed network, which has at least {Count} classical states";

        Stepper.Start();
        Number(Pause.Action);
        for (var state = 0; state < Count; state++)
            Expand(state);
    }

    public TimedStepper Stepper { get; }

    public OperationRecorder Recorder { get; }

    public int Count => states.Count;

    public ReadOnlySpan<TimedEdge> Edges => CollectionsMarshal.AsSpan(edges);

    /// <summary>Is told of the steps of <see cref="Replay"/>.</summary>
    private TimedRunLog? Log { get; set; }

    private ref int InputsDrawn => ref row[^2];

    public Pause PauseAt(int state) => pauses[state];

    /// <summary>A state's edges are numbered from this up to the next state's first.</summary>
    public int FirstEdge(int state) => firstEdges[state];

    public ReadOnlySpan<int> OperationsOf(TimedEdge edge) =>
        CollectionsMarshal.AsSpan(Recorder.Sequence).Slice(edge.FirstOperation, edge.OperationCount);

    /// <summary>What an edge adds to the tally.</summary>
    public ExtendedComplex AmountOf(int edge) => amounts.GetValueOrDefault(edge);

    /// <summary>Whether every agent has finished.</summary>
    public bool IsDone(int state) => !states[state][..network.Agents.Length].ContainsAnyInRange(0, int.MaxValue);

    /// <summary>Puts the stepper into a state.</summary>
    public void Restore(int state)
    {
        states[state].CopyTo(row);
        row.AsSpan(0, machine.State.Length).CopyTo(machine.State);
        row.AsSpan(machine.State.Length, Stepper.Waited.Length).CopyTo(Stepper.Waited);
        machine.Fault = null;
    }

    /// <summary>Takes the steps of an edge again. It leaves the stepper at its end, with the error if there is one.</summary>
    public void Replay(int edge, TimedRunLog log)
    {
        var source = edges[edge].Source;
        var option = OptionsAt(source)[edge - firstEdges[source]];
        Log = log;
        Leave(source, option);
        Settle();
        Log = null;
    }

    private void Expand(int state)
    {
        foreach (var option in OptionsAt(state))
        {
            var first = Recorder.Sequence.Count;
            amount = ExtendedComplex.Zero;
            var ticks = Leave(state, option);
            var target = Number(Settle());
            if (!amount.IsZero)
                amounts[edges.Count] = amount;
            work.Append(edges, new(state, target, ticks, first, Recorder.Sequence.Count - first));
        }
        work.Append(firstEdges, edges.Count);
    }

    // The values of the next input, or the outcomes of the next event, or else one way on.
    private int[] OptionsAt(int state)
    {
        if (pauses[state] is Pause.End or Pause.Fault)
            return [];
        Restore(state);
        if (InputsDrawn < inputs.Length)
            return [.. inputs[InputsDrawn].Range.Values];
        if (state == 0 || pauses[state] != Pause.Action)
            return [0];
        Stepper.Advance(out var action);
        return OutcomesOf(action!);
    }

    private int[] OutcomesOf(QuantumAction action) =>
        action.Line.Event.Target() is not { } target || Recorder.IsDeferred(target) ? [0]
        : action.Line.Event is Measure or MeasurePaulis ? [0, 1]
        : [.. KrausOperators.Of(action.Line.Event, action.Values, network).Select(kraus => kraus.Outcome).Distinct()];

    // Takes the first step of an edge, and gives the ticks that pass.
    private int Leave(int state, int option)
    {
        Restore(state);
        if (InputsDrawn < inputs.Length)
        {
            var input = inputs[InputsDrawn++];
            machine.State[Stepper.Slots.Registers[input.Id]] = option;
            Recorder.Add(new(EdgeOperationKind.Outcome, new Flip(new AgentRegister(input.Id), null), [], [], option));
            Log?.Inputs.Add(input.Id, option);
            return 0;
        }
        if (state == 0)
            return 0;
        switch (Stepper.Advance(out var action))
        {
            case Pause.Action:
                Finish(action!, option);
                return 0;
            case Pause.Round:
                Stepper.BeginRound();
                return 0;
            default:
                var (waiting, ticks) = (Stepper.FirstWaiting, Stepper.LetTimePass());
                Log?.Tick(waiting, ticks);
                return ticks;
        }
    }

    private Pause Settle()
    {
        for (var rounds = 0; InputsDrawn == inputs.Length;)
        {
            var pause = Stepper.Advance(out var action);
            if (pause == Pause.Action && OutcomesOf(action!) is [var only])
                Finish(action!, only);
            else if (pause == Pause.Round && ++rounds <= MostRounds)
                Stepper.BeginRound();
            else
                return pause;
        }
        return Pause.Action;
    }

    private void Finish(QuantumAction action, int outcome)
    {
        if (action.Line.Event is not AddToTally addition)
            Recorder.Add(action, outcome);
        else if (addition.Tally == tally)
            amount += action.Values[0];
        Log?.Complete();
        machine.Finish(action, outcome);
    }

    private int Number(Pause pause)
    {
        work.SpendEntries(2 + (row.Length / 16));
        if (machine.Fault is { Diagnostic: var error })
        {
            // After an error the state means nothing, so there is one for each place in the file.
            faults.TryAdd($"{error.Code} {error.Span?.Start}", faults.Count + 1);
            Array.Clear(row);
            row[^1] = faults[$"{error.Code} {error.Span?.Start}"];
        }
        else
        {
            Stepper.ForgetDeadValues();
            machine.State.CopyTo(row, 0);
            Stepper.Waited.CopyTo(row, machine.State.Length);

            // A run that comes back to the start gets a state of its own.
            row[^1] = Count == 0 ? -1 : 0;
        }
        var state = states.Add(row);
        if (state == pauses.Count)
            work.Append(pauses, pause);
        return state;
    }
}
