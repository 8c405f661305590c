using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>
/// The runs in which something happens, as a function of the tests on the way. Equal functions are equal guards.
/// </summary>
internal readonly record struct Guard(int Edge)
{
    public static readonly Guard Never = new(0), Always = new(1);

    public bool IsNever => Edge == 0;

    public bool IsAlways => Edge == 1;

    public static Guard operator !(Guard guard) => new(guard.Edge ^ 1);
}

/// <summary>
/// Guards as binary decision diagrams over the wires of tests. So the arms of an <c>if</c> join to just what went in, and a send
/// and a receive under the same test are seen to meet always. The newest test is on top, where it adds one node.
/// </summary>
internal sealed class GuardDiagrams(UnorderedCircuit unordered)
{
    private readonly List<GuardNode> nodes = [new(-1, Guard.Never, Guard.Never)];
    private readonly Dictionary<GuardNode, int> numbers = [];
    private readonly Dictionary<(Guard, Guard), Guard> conjunctions = [];
    private readonly List<Wire> tests = [];
    private readonly Dictionary<Wire, Guard> byWire = [];
    private readonly Dictionary<Guard, Wire> wires = [];

    /// <summary>The runs in which the wire holds 1.</summary>
    public Guard Of(Wire test)
    {
        if (byWire.TryGetValue(test, out var guard))
            return guard;
        tests.Add(test);
        guard = Make(tests.Count - 1, Guard.Never, Guard.Always);
        wires[guard] = test;
        return byWire[test] = guard;
    }

    public Guard And(Guard a, Guard b)
    {
        if (a.Edge > b.Edge)
            (a, b) = (b, a);
        if (a.IsNever || a == !b)
            return Guard.Never;
        if (a.IsAlways || a == b)
            return b;
        unordered.Budget.Tick();
        if (conjunctions.TryGetValue((a, b), out var known))
            return known;
        var test = Math.Max(nodes[a.Edge / 2].Test, nodes[b.Edge / 2].Test);
        var (left, right) = (Split(a, test), Split(b, test));
        return conjunctions[(a, b)] = Make(test, And(left.Low, right.Low), And(left.High, right.High));
    }

    public Guard Or(Guard a, Guard b) => !And(!a, !b);

    public bool Meet(Guard a, Guard b) => !And(a, b).IsNever;

    /// <summary>The guard as an operation has it: no test if it always holds, and otherwise one.</summary>
    public ImmutableArray<WireTest> TestsOf(Guard guard) => guard.IsAlways ? [] : [new(WireOf(guard))];

    /// <summary>A wire that holds 1 just where the guard holds.</summary>
    public Wire WireOf(Guard guard)
    {
        if (wires.TryGetValue(guard, out var wire))
            return wire;
        if (guard.IsNever || guard.IsAlways)
            return unordered.Assign(Literal.Of(guard.IsAlways));
        var (test, low, high) = Split(guard, nodes[guard.Edge / 2].Test);
        var (onLow, onHigh) = (ValueOf(low), ValueOf(high));
        return wires[guard] = unordered.Define(new Selection(unordered.NewNumber(), !new WireTest(tests[test]), onLow, onHigh));

        Expression ValueOf(Guard arm) => arm.IsNever || arm.IsAlways ? Literal.Of(arm.IsAlways) : WireRegister.Bit(WireOf(arm));
    }

    private GuardNode Split(Guard guard, int test) =>
        nodes[guard.Edge / 2] is var node && node.Test != test ? new(test, guard, guard)
        : guard.Edge % 2 == 0 ? node
        : new(test, !node.Low, !node.High);

    // An odd edge is the negation of its node, whose low edge is always even.
    private Guard Make(int test, Guard low, Guard high)
    {
        if (low == high)
            return low;
        if (low.Edge % 2 == 1)
            return !Make(test, !low, !high);
        var node = new GuardNode(test, low, high);
        if (numbers.TryAdd(node, nodes.Count))
            nodes.Add(node);
        return new(2 * numbers[node]);
    }

    private readonly record struct GuardNode(int Test, Guard Low, Guard High);
}
