using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Stabilizer;
using Dmc2Ispl.Engines.Time;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Sampling;

/// <summary>
/// Simulates one run of a network, in the order of steps that end queries follow. It costs no more than that run, however many
/// others there are.
/// </summary>
internal sealed class RunSampler
{
    // Only loops and ticks can make a run longer than the file. They get this many events.
    private const int MostRepeatedEvents = 200_000;
    private const int MostTries = 32;
    private const long StepsForMoreTries = 100_000_000;

    private readonly Network network;
    private readonly WorkCounter work;
    private readonly SeededChance chance;
    private readonly ISampledQubits qubits;
    private readonly TimedStepper order;
    private readonly HashSet<(int Member, string Name)> variables;
    private readonly Dictionary<Event, ImmutableArray<Kraus>> operators = new(ReferenceEqualityComparer.Instance);
    private readonly List<SampledStep> steps = [];
    private FlatInstruction? openTest;
    private long eventsLeft;

    private RunSampler(Network network, int seed, bool isClifford, WorkCounter work)
    {
        this.network = network;
        this.work = work;
        chance = new(seed);
        qubits = isClifford ? new SampledTableau(network, chance, work) : new SampledVectors(network, chance, work);
        variables = [.. network.Registers.Select(register => (register.Owner.Value, register.Name))];
        order = new(network, [], work, Set) { BeforeLine = Begin };
        eventsLeft = MostRepeatedEvents + order.Slots.Programs.Sum(program => program.Lines.Count);
    }

    /// <summary>
    /// The first run that meets an error. Otherwise the shortest of a few, and one in which all finish if it finds such a run.
    /// </summary>
    public static SampledRun Sample(Network network, Budget budget)
    {
        var work = new WorkCounter(budget) { Cause = "Simulating a run takes too long" };
        var hasLoop = network.Agents.Any(agent => agent.Instructions.Any(instruction => instruction.InLoop));
        var isClifford = true;
        var best = Try(0);
        for (var seed = 1; seed < MostTries && work.Steps < StepsForMoreTries && best.Diagnostic is not { IsError: true }; seed++)
        {
            if (best.Ending == SampleEnding.Done && !hasLoop)
                break;
            var next = Try(seed);
            if (next.Diagnostic is { IsError: true }
                || (next.Ending, next.Steps.Count).CompareTo((best.Ending, best.Steps.Count)) < 0)
                best = next;
        }
        return best;

        SampledRun Try(int seed)
        {
            try
            {
                return new RunSampler(network, seed, isClifford, work).Run();
            }
            catch (StabilizerDecline) when (isClifford)
            {
                isClifford = false;
                return Try(seed);
            }
        }
    }

    private SampledRun Run()
    {
        work.SpendEntries(4 * (eventsLeft - MostRepeatedEvents));
        work.Budget.Progress = () => $"simulating a run: step {steps.Count}";
        order.Start();
        var state = order.Machine.State;
        foreach (var input in network.Registers.Where(register => register.IsInput))
            state[order.Slots.Registers[input.Id]] = input.Range.Min + chance.Below(input.Range.Count);
        var inputs = RunTranscript.DescribeInputs(network, input => state[order.Slots.Registers[input.Id]]);
        while (eventsLeft > 0)
        {
            var pause = order.Advance(out var action);
            CloseTest();
            switch (pause)
            {
                case Pause.Action:
                    order.Machine.Finish(action!, Perform(action!.Line.Event, action.Values, action.Qubits));
                    break;
                case Pause.Round:
                    order.BeginRound();
                    CloseTest();
                    break;
                case Pause.Tick:
                    PassTime(order.FirstWaiting);
                    break;
                case Pause.Fault:
                    return new(inputs, steps, SampleEnding.CutOff, Explained(order.Machine.Fault!.Diagnostic, inputs));
                default:
                    List<ProgramPoint> stuck =
                        [.. network.Agents.Select(agent => order.Machine.LineOf(agent.Id.Value)?.Site).OfType<ProgramPoint>()];
                    return stuck.Count == 0
                        ? new(inputs, steps, SampleEnding.Done, null)
                        : new(inputs, steps, SampleEnding.Deadlock, Explained(RunTranscript.Deadlock(network, stuck), inputs));
            }
        }
        return new(inputs, steps, SampleEnding.CutOff, null);
    }

    private void Begin(FlatInstruction line, FlatInstruction? receiver)
    {
        eventsLeft--;
        CloseTest();
        if (line.Index > 0)
            return;
        openTest = line.Event is Test ? line : null;
        work.Append(steps, new(line.Site, receiver?.Site)
        {
            Outcome = new(network[line.Site], Outcome: 0, Probability: 1),
            Qubit = line.Event is SendQubit send ? QubitOf(send.Qubit) : null,
        });
    }

    // Where she stands after a test tells which way it went, unless both ways lead there.
    private void CloseTest()
    {
        if (openTest is { } test && test.Next != test.Else)
            steps[^1].Verdict = order.Machine.State[test.Site.Agent.Value] == test.Next;
        openTest = null;
    }

    private void Set(int member, string name, int value)
    {
        if (variables.Contains((member, name)))
            steps[^1].Values = steps[^1].Values.Add(FormattableString.Invariant($"{name} = {value}"));
    }

    // Gives the outcome.
    private int Perform(Event e, double[] values, QubitId[] operands)
    {
        work.SpendEntries(4);
        switch (e)
        {
            case AddToTally:
                return 0;
            case Prepare prepare:
                qubits.Prepare(prepare, operands);
                return 0;
            case Choose or Flip { Probability: null }:
                var range = network.RangeOf(e.Target()!);
                return Note(e, range.Min + chance.Below(range.Count), e is Choose ? 1 : 1.0 / range.Count);
            case Flip:
                var side = chance.Pick(OperatorsOf(e, values), kraus => kraus.Weight);
                return Note(e, side.Outcome, side.Weight);
            case ApplyGate or Correct:
                qubits.Apply(KrausOperators.GateOf(e, values), operands);
                return 0;
            default:
                var (outcome, probability) = qubits.Draw(e, values, operands, OperatorsOf(e, values));
                return Note(e, outcome, probability);
        }
    }

    // A step with a fault stands out in a long run, however many fair coins it has.
    private int Note(Event e, int outcome, double probability)
    {
        var step = steps[^1];
        var isNoise = e is ApplyChannel or Flip { Site: not null };
        if (ReferenceEquals(e, step.Outcome.Instruction.Event) || (isNoise && outcome != 0))
            step.Outcome = step.Outcome with { Outcome = outcome, Probability = probability };
        if (!isNoise)
            return outcome;
        step.Faults ??= [];
        if (Fault.Happens(e, outcome))
            step.Faults = step.Faults.Add(
                Fault.Of(e, outcome, step.Actor.Agent, step.Ticks > 0 ? -1 : step.Actor.Place, QubitOf));
        else if (e is ApplyChannel { IsHeralded: true } channel && step.Faults.Count > 0)
            step.Faults = step.Faults.SetItem(
                step.Faults.Count - 1, step.Faults[^1] with { Paulis = Fault.PaulisOf(channel, outcome) });
        return outcome;
    }

    private void PassTime(ProgramPoint waiting)
    {
        var events = network.Tick.Events;
        var count = order.LetTimePass();
        for (var left = count; left > 0 && eventsLeft > 0; left -= events.IsEmpty ? count : 1)
        {
            eventsLeft -= Math.Max(1, events.Length);
            work.Append(
                steps, new(waiting, null) { Outcome = new(network.TickAt(waiting), 0, 1), Ticks = events.IsEmpty ? count : 1 });
            foreach (var e in events)
                Perform(e, Tick.ArgumentsOf(e), [.. Tick.QubitsOf(e)]);
            if (steps is [.., { Ticks: > 0, Faults: null or [] } before, { Faults: null or [] } last]
                && (long)before.Ticks + last.Ticks <= int.MaxValue)
            {
                before.Ticks += last.Ticks;
                steps.RemoveAt(steps.Count - 1);
            }
        }
    }

    private ImmutableArray<Kraus> OperatorsOf(Event e, double[] values)
    {
        if (operators.TryGetValue(e, out var known))
            return known;
        work.Add(e is ApplyChannel { Kind: ChannelKind.Depolarize } channel ? 500 * Math.Pow(4, channel.Qubits.Length) : 500);
        var made = KrausOperators.Of(e, values, network);
        return e.Expressions().All(each => each is Literal) ? operators[e] = made : made;
    }

    private QubitId QubitOf(QubitOperand operand) =>
        operand is NamedQubit named ? new(order.Machine.State[order.Slots.Names[named.Name]]) : ((NumberedQubit)operand).Qubit;

    private Diagnostic Explained(Diagnostic diagnostic, string inputs)
    {
        // The step with an error does not happen. A guard or a delay fails before its step has begun.
        var hasFailed = diagnostic.IsError && steps is [.., { Ticks: 0 } last]
            && (network[last.Actor].Span == diagnostic.Span || network[last.Receiver ?? last.Actor].Span == diagnostic.Span);
        var taken = steps.SkipLast(hasFailed ? 1 : 0)
            .Select(step => new TranscriptStep(step.Actor, step.Receiver, step.Outcome) { IsTick = step.Ticks > 0 });
        return new RunTranscript(network, [.. taken], index => steps[index].Values, work.Budget).Explain(diagnostic, inputs);
    }
}
