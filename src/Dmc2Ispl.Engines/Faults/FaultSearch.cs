using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Engines.Faults.Qubits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults;

/// <summary>How a search keeps the qubits of a run.</summary>
internal enum QubitForm { Stabilizers, Vectors }

/// <summary>
/// Finds a run with the fewest faults that ends in a goal, as a shortest path among configurations in which only a fault has a
/// length. All configurations that k faults reach are followed before any fault is added to them. Each is followed once, so
/// faults with one effect are tried once, and a loop ends when it brings nothing new.
/// </summary>
internal sealed class FaultSearch
{
    // Most loops repeat their states within a few rounds, and need no linear algebra.
    private const int RoundsBeforeSpans = 8;

    private readonly Network network;
    private readonly WorkCounter work;
    private readonly RunStepper run;
    private readonly RunGoal goal;
    private readonly LoopSpans? spans;
    private readonly RowInterner configurations;
    private readonly List<Arrival> arrivals = [];
    private readonly int[] start, row;

    // Depth first between two tests of a loop, to reach an end soon. Breadth first across them, so no loop starves the rest.
    private readonly Stack<Branch> straight = [];
    private readonly Queue<Branch> later = [];
    private readonly List<Branch> withOneMore = [];
    private double swallowed;

    public FaultSearch(Network network, Formula goal, QubitForm form, Budget budget)
    {
        this.network = network;
        work = new(budget) { Subject = () => "this search among runs" };
        IRunQubits qubits = form == QubitForm.Stabilizers
            ? new StabilizerQubits(network, work)
            : new VectorQubits(network, budget, Log);
        run = new(network, goal, qubits, work);
        this.goal = new(goal, run, work);

        // There are only finitely many stabilizer states, so their loops always end.
        spans = qubits is VectorQubits vectors && this.goal.IsLinear ? new(vectors, run.ClassicalWidth, work) : null;
        configurations = new(run.Width, work);
        start = new int[run.Width];
        row = new int[run.Width];
        run.Save(start);
    }

    /// <summary>An error that a run has met, and warnings.</summary>
    public DiagnosticLog Log { get; } = new();

    /// <summary>No run with fewer faults ends in the goal.</summary>
    public int AtLeast { get; private set; }

    /// <summary>False to take any run at all, which gives an upper bound.</summary>
    public bool WantsFewest { get; init; } = true;

    /// <summary>The faults of a run that ends in the goal, or that there is none. Null after an error.</summary>
    public FaultAnswer? Solve() => Ends().Select(end => Replay(end).Witness(AtLeast)).FirstOrDefault()
        ?? (Log.HasErrors ? null : FaultAnswer.Never);

    /// <summary>Follows every run, if the goal is <c>{deadlock}</c>, and logs the first deadlock if that is wanted.</summary>
    public void Validate(bool warnsOfDeadlock)
    {
        foreach (var end in Ends().Where(_ => warnsOfDeadlock))
        {
            var log = Replay(end);
            Log.Add(log.Explain(RunTranscript.Deadlock(network, run.Unfinished()), work.Budget));
            warnsOfDeadlock = false;
        }
    }

    // The configurations that end a run in the goal, those with the fewest faults first. It stops at an error.
    private IEnumerable<int> Ends()
    {
        work.Budget.Progress = () => $"trying {Quoting.Count(AtLeast, "fault")}, {configurations.Count} configurations";
        run.Continue();
        if (Arrive(new(From: -1, Outcome: 0, IsFault: false, Rounds: 0)) is { } only)
            yield return only;
        while (!Log.HasErrors && Next() is { } branch)
        {
            var (from, areFaults) = branch;
            run.Load(configurations[from]);
            if (run.IsAtLoop && arrivals[from].Rounds >= RoundsBeforeSpans && spans?.Admit(configurations[from]) == false)
                continue;
            if (!areFaults && run.Action?.Line.Event is { } e && Fault.Happens(e, outcome: 1))
                Postpone(new(from, AreFaults: true));
            var rounds = arrivals[from].Rounds + (run.IsAtLoop ? 1 : 0);
            foreach (var option in run.Options(areFaults).TakeWhile(_ => !Log.HasErrors))
            {
                run.Load(configurations[from]);
                run.Take(option);
                if (Arrive(new(from, option.Outcome, areFaults, rounds)) is { } end)
                    yield return end;
            }
            NoteRounding(from);
        }
    }

    private void Postpone(Branch faults)
    {
        if (WantsFewest)
            work.Append(withOneMore, faults);
        else
            straight.Push(faults);
    }

    private Branch? Next()
    {
        if (straight.Count + later.Count == 0 && withOneMore.Count > 0)
        {
            AtLeast++;
            withOneMore.ForEach(later.Enqueue);
            withOneMore.Clear();
        }
        return straight.TryPop(out var next) || later.TryDequeue(out next) ? next : null;
    }

    // Gives the configuration if it is a new end in the goal.
    private int? Arrive(Arrival arrival)
    {
        if (run.Error is { } error)
        {
            Log.Add(Replay(arrival).Explain(error.Diagnostic, work.Budget));
            return null;
        }
        run.Save(row);
        if (configurations.IndexOf(row) >= 0 || goal.Value() == false)
            return null;
        var number = configurations.Add(row);
        work.Append(arrivals, arrival);
        if (run.HasEnded)
            return number;
        if (run.IsAtLoop)
            later.Enqueue(new(number, AreFaults: false));
        else
            straight.Push(new(number, AreFaults: false));
        return null;
    }

    // A change within the tolerance counts as none, and in a loop such changes could add up to any amount.
    private void NoteRounding(int from)
    {
        if (run.Qubits is not VectorQubits { Simulator.Swallowed: var total } || total == swallowed)
            return;
        swallowed = total;
        run.Load(configurations[from]);
        var instruction = run.Unfinished().Select(point => network[point]).MaxBy(each => each.InLoop);
        if (instruction is not null && (instruction.InLoop || total > Tolerance.Equal))
            Log.Add(Warnings.ChangesAddUp(instruction.Span));
    }

    private RunLog Replay(int configuration) => Replay(arrivals[configuration]);

    private RunLog Replay(Arrival last)
    {
        Stack<Arrival> path = [];
        for (var arrival = last; arrival.From >= 0; arrival = arrivals[arrival.From])
            path.Push(arrival);
        var log = new RunLog(network, Log);
        run.Log = log;
        run.Load(start);
        foreach (var (from, outcome, isFault, _) in path)
        {
            run.Log = null;
            run.Load(configurations[from]);
            run.Log = log;
            run.Take(run.Options(isFault).First(option => option.Outcome == outcome));
        }
        run.Log = null;
        return log;
    }

    /// <summary>How a configuration was first reached.</summary>
    /// <param name="Rounds">How many tests of loops the run has passed.</param>
    private readonly record struct Arrival(int From, int Outcome, bool IsFault, int Rounds);

    /// <summary>The faults, or the other ways on, at a configuration.</summary>
    private readonly record struct Branch(int From, bool AreFaults);
}
