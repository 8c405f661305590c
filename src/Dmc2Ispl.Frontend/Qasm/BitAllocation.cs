using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>
/// Puts the wires of a circuit into few bits, so that branches which differ only in outcomes that are no longer needed can merge.
/// A wire is set once, unless a loop carries it. This walks backwards: a wire takes a bit at its last use and frees it where it
/// is set. What nothing uses is left out.
/// </summary>
internal sealed class BitAllocation(Func<int, QubitOperand> qubit, Budget budget)
{
    /// <summary>For each wire that is still to be set: its bit, and the time at which the walk met its last use.</summary>
    private readonly Dictionary<int, (int Bit, int Met)> live = [];
    private readonly Stack<int> free = [];

    /// <summary>Wires that one arm of a test sets and that are read after the test. They start as 0 before it.</summary>
    private readonly List<int> escaping = [];

    /// <summary>Wires that a loop around the present event needs in its next round. Setting one does not free it.</summary>
    private readonly HashSet<int> pinned = [];
    private int bits;
    private int time;
    private int size;
    private double phase;

    private Renaming? renaming;

    /// <param name="outputs">The wire that ends in each bit parameter. They differ.</param>
    public QasmProgram Program(IReadOnlyList<Event> events, int qubits, IReadOnlyList<int> outputs, string signature)
    {
        renaming = new(qubit, Use);
        foreach (var output in outputs)
            Use(output);
        var wired = Block(events, isArm: false);
        if (phase != 0 && wired.All(e => e is ApplyGate))
            wired = wired.Add(new ApplyGate(GateKind.GlobalPhase, [new Literal(phase)], []));
        var scratch = Enumerable.Range(1, bits - outputs.Count).Select(number => $"scratch{number}");
        return new(qubits, outputs.Count, signature, [.. scratch], wired, size);
    }

    private ImmutableArray<Event> Block(IReadOnlyList<Event> events, bool isArm)
    {
        var entered = isArm ? ++time : 0;
        var backwards = ImmutableArray.CreateBuilder<Event>();
        for (var i = events.Count - 1; i >= 0; i--)
        {
            budget.Tick();
            if (Wire(events[i], entered) is { } wired)
                backwards.Add(wired);
            if (isArm)
                continue;
            backwards.AddRange(escaping.Select(wire => new Assign(Set(wire, 0), Literal.Zero)));
            escaping.Clear();
        }
        size += backwards.Count;
        backwards.Reverse();
        return backwards.ToImmutable();
    }

    private Event? Wire(Event e, int entered)
    {
        switch (e)
        {
            case ApplyGate { Kind: GateKind.GlobalPhase, Angles: [Literal angle] }:
                phase = Math.IEEERemainder(phase + angle.Value, Math.Tau);
                return null;
            case Measure { Outcome: LocalRegister outcome } measure:
                Use(outcome.Index);
                return measure with { Qubit = renaming!.Of(measure.Qubit), Outcome = Set(outcome.Index, entered) };
            case Assign { Target: LocalRegister target } assign:
                return live.ContainsKey(target.Index) ? new Assign(Set(target.Index, entered), renaming!.Of(assign.Value)) : null;
            case Conditional test:
                var (otherwise, then) = (Block(test.Else, isArm: true), Block(test.Then, isArm: true));
                return then.IsEmpty && otherwise.IsEmpty ? null : new Conditional(renaming!.Of(test.Condition), then, otherwise);
            case CircuitLoop loop:
                var own = Needed(loop).Where(pinned.Add).ToList();
                own.ForEach(wire => Use(wire));
                var body = Block(loop.Body, isArm: true);
                pinned.ExceptWith(own);
                return new CircuitLoop(Use(((LocalRegister)loop.Test).Index), body);
            default:
                return renaming!.Of(e);
        }
    }

    /// <summary>
    /// The wires from before a loop that it or what follows it needs. A counter that nothing reads is not among them.
    /// </summary>
    private List<int> Needed(CircuitLoop loop)
    {
        HashSet<int> needed = [.. live.Keys];
        int count;
        do
        {
            count = needed.Count;
            Visit(loop);
        }
        while (needed.Count > count);
        return [.. needed.Where(wire => wire < loop.FirstOwnWire).Order()];

        void Visit(Event e)
        {
            budget.Tick();
            var (read, inner) = e switch
            {
                Assign { Target: LocalRegister target } assign when needed.Contains(target.Index) => (assign.Value, []),
                Conditional test => (test.Condition, test.Then.AddRange(test.Else)),
                CircuitLoop nested => (nested.Test, nested.Body),
                _ => (Literal.Zero, ImmutableArray<Event>.Empty),
            };
            needed.UnionWith(read.Registers().Select(wire => ((LocalRegister)wire).Index));
            foreach (var each in inner.Reverse())
                Visit(each);
        }
    }

    private LocalRegister Use(int wire)
    {
        if (!live.TryGetValue(wire, out var use))
            live[wire] = use = (free.Count > 0 ? free.Pop() : bits++, time);
        return EventBuffer.Placeholder(use.Bit);
    }

    private LocalRegister Set(int wire, int entered)
    {
        var (bit, met) = live[wire];
        if (pinned.Contains(wire))
            return EventBuffer.Placeholder(bit);
        if (met < entered)
        {
            escaping.Add(wire);
        }
        else
        {
            live.Remove(wire);
            free.Push(bit);
        }
        return EventBuffer.Placeholder(bit);
    }
}
