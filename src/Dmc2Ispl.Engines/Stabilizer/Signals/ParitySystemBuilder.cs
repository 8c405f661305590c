using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Signals;

/// <summary>Makes the <see cref="ParitySystem"/> of a question, from the nodes that can have an effect on it.</summary>
internal sealed class ParitySystemBuilder
{
    private static readonly ImmutableArray<double> BitValues = [0, 1];

    private readonly CliffordNetwork network;
    private readonly WorkMeter work;
    private readonly List<(int Bit, int Coordinate)> wanted = [];
    private readonly SortedDictionary<int, FunctionTable> functions = [];
    private int width;

    private ParitySystemBuilder(CliffordNetwork network)
    {
        this.network = network;
        work = network.Work;
    }

    public static ParitySystem Build(CliffordNetwork network, ParityQuestion question) =>
        new ParitySystemBuilder(network).Build(question);

    private static ParitySystem WithOnly(ImmutableArray<FaultId> faults, ParitySystem system)
    {
        var outcomes = faults.ToDictionary(fault => fault.Label, fault => fault.Outcome);
        // A table with no row allows no run.
        var lacksCertainFault =
            system.Channels.Any(each => each.Model is { AreFaults: true, Identity: 0 } && !outcomes.ContainsKey(each.Label));
        return system with
        {
            Tables = lacksCertainFault ? [[]] : system.Tables,
            Target = system.Channels.Where(channel => outcomes.ContainsKey(channel.Label))
                .Aggregate(system.Target, (sum, channel) => sum ^ channel.EffectOf(outcomes[channel.Label])),
            Channels = system.Channels.RemoveAll(channel => channel.Model.AreFaults),
        };
    }

    private ParitySystem Build(ParityQuestion question)
    {
        var conditions = network.Conjuncts(question.Conditions);
        foreach (var node in Needed([.. conditions, .. question.Weighed, .. question.View, .. question.Secrets]))
        {
            if (network.Nodes[node] is FunctionNode function)
                functions.Add(node, Tabulate(function));
        }
        var ones = new List<int>();
        var tables = new List<ImmutableArray<SparseBits>>();
        foreach (var condition in conditions)
        {
            if (!network.IsParity(condition))
                tables.Add([.. Read(condition).Where(row => row.Value != 0).Select(row => row.Effect)]);
            else if (Use(condition) is var coordinate && !condition.Negated)
                ones.Add(coordinate);
        }
        var weighed = question.Weighed.Select(Read).ToList();
        var checks = width;
        foreach (var seen in question.View)
            Use(seen);
        var firstSecret = width;
        foreach (var secret in question.Secrets)
            Use(secret);

        var sources = BackwardFrames.Sources(network.Circuit, wanted, work);
        var reference = network.Reference;
        var target = SparseBits.Of(ones) ^ SparseBits.Of(wanted.Where(use => reference[use.Bit]).Select(use => use.Coordinate));
        var fedBack = network.Feedback.ToDictionary(each => each.Node, each => sources.Inputs[each.Bit]);
        tables.AddRange(functions.Select(each => Rows(each.Value, fedBack.GetValueOrDefault(each.Key))));
        var system = new ParitySystem(checks, firstSecret, width, target, sources.Channels, [.. tables], [.. weighed], []);
        system = question.Faults is { } faults ? WithOnly(faults, system) : system;
        if (question.Free == FreeSources.FairCoins)
            return WithoutCoins(system, sources.Coins);

        // A channel whose outcomes are no group stays, since not all their sums can happen.
        var isFree = system.Channels.ToLookup(channel => channel.Model is { IsGroup: true, Identity: > 0 } model
            && (!model.AreFaults || question.Free == FreeSources.CoinsAndFaults));
        var freed = isFree[true].SelectMany(channel => channel.Model.Generators.Select(channel.EffectOf));
        return WithoutCoins(system with { Channels = [.. isFree[false]] }, sources.Coins.Concat(freed));
    }

    private ParitySystem WithoutCoins(ParitySystem system, IEnumerable<SparseBits> coins)
    {
        var span = new RowEchelon(width, work);
        foreach (var coin in coins)
            span.Add(coin);
        return span.Rank == 0 ? system : system with
        {
            Target = span.Reduce(system.Target),
            Channels = [.. system.Channels.Select(each => each with { Effects = [.. each.Effects.Select(span.Reduce)] })],
            Tables = [.. system.Tables.Select(table => table.Select(span.Reduce).ToImmutableArray())],
            Weighed =
                [.. system.Weighed.Select(rows => rows.Select(row => (span.Reduce(row.Effect), row.Value)).ToImmutableArray())],
            CoinPivots = [.. span.RowsFrom(0).Select(row => row.First)],
        };
    }

    // Feedback matters only if it reaches a parity that does. It cannot reach an earlier one, so the latest is settled first.
    private IEnumerable<int> Needed(IEnumerable<Signal> asked)
    {
        var needed = new HashSet<int>();
        var neededBits = new ulong[BitKernels.WordsFor(network.Circuit.Bits)];
        Reach(asked.Select(signal => signal.Node), needed, neededBits);
        if (!network.Feedback.Any())
            return needed.Order();
        var candidates = new HashSet<int>(needed);
        Reach(network.Feedback.Select(each => each.Node), candidates, new ulong[neededBits.Length]);
        var parities = candidates.Select(node => network.Nodes[node]).OfType<ParityNode>().Select(node => (node.Bit, node.Bit));
        var effects = BackwardFrames.Sources(network.Circuit, parities, work).Inputs;
        foreach (var (bit, node) in network.Feedback.Reverse())
        {
            if (effects[bit].Overlaps(neededBits))
                Reach([node], needed, neededBits);
        }
        return needed.Order();
    }

    private void Reach(IEnumerable<int> starts, HashSet<int> reached, ulong[] bits)
    {
        var pending = new Stack<int>(starts);
        while (pending.TryPop(out var node))
        {
            work.Add(16);
            if (!reached.Add(node))
                continue;
            if (network.Nodes[node] is ParityNode parity)
                bits[parity.Bit >> 6] |= 1UL << parity.Bit;
            foreach (var input in network.Nodes[node].Inputs)
                pending.Push(input.Node);
        }
    }

    private ImmutableArray<double> ValuesOf(Signal signal) =>
        network.IsParity(signal) ? BitValues : functions[signal.Node].Values;

    /// <summary>Gives one more use of the value its coordinates, and returns the first.</summary>
    private int Use(Signal signal)
    {
        var start = width;
        if (network.Nodes[signal.Node] is ParityNode parity)
            wanted.Add((parity.Bit, start));
        else
            functions[signal.Node].Uses.Add(start);
        width += 32 - BitOperations.LeadingZeroCount((uint)ValuesOf(signal).Length - 1);
        return start;
    }

    private ImmutableArray<(SparseBits Effect, double Value)> Read(Signal signal)
    {
        var start = Use(signal);
        return [.. ValuesOf(signal).Select((value, number) => (SparseBits.Digits(number, start), signal.From(value)))];
    }

    private FunctionTable Tabulate(FunctionNode node)
    {
        var inputs = node.Inputs.Select(Read).ToArray();
        var count = inputs.Aggregate(1.0, (product, input) => product * input.Length);
        work.Add(64 * count * (inputs.Length + 1));
        work.Reserve(count > int.MaxValue / 2 ? double.MaxValue : 200 * count, "the table of an expression");
        var numbers = new Dictionary<double, int>();
        var rows = new (SparseBits Inputs, int Result)[(int)count];
        var arguments = new double[inputs.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            var rest = row;
            for (var i = 0; i < inputs.Length; i++)
            {
                var (effect, value) = inputs[i][rest % inputs[i].Length];
                rest /= inputs[i].Length;
                arguments[i] = value;
                rows[row].Inputs ^= effect;
            }
            var result = node.Function(arguments);
            numbers.TryAdd(result, numbers.Count);
            rows[row].Result = numbers[result];
        }
        return new([.. numbers.OrderBy(each => each.Value).Select(each => each.Key)], rows, []);
    }

    private ImmutableArray<SparseBits> Rows(FunctionTable function, SparseBits feedback)
    {
        var outputs = new SparseBits[function.Values.Length];
        for (var number = 0; number < outputs.Length; number++)
        {
            outputs[number] = function.Values[number] == 0 ? default : feedback;
            foreach (var start in function.Uses)
            {
                work.Add(16 + outputs[number].Size);
                outputs[number] ^= SparseBits.Digits(number, start);
            }
        }
        work.Reserve(16.0 * function.Rows.Length * outputs.Max(output => output.Size + 4), "the table of an expression");
        return [.. function.Rows.Select(row => row.Inputs ^ outputs[row.Result])];
    }

    /// <param name="Values">Its possible results, whose positions are their numbers.</param>
    /// <param name="Uses">The first coordinate of each.</param>
    private sealed record FunctionTable(ImmutableArray<double> Values, (SparseBits Inputs, int Result)[] Rows, List<int> Uses);
}
