namespace Dmc2Ispl.Engines.Stabilizer.Signals;

/// <summary>
/// Numbers in a <see cref="CliffordNetwork"/>. Where a function turns out to be a constant, a parity or a conjunction, it is made
/// as one, since those cost the solvers least.
/// </summary>
internal static class SignalArithmetic
{
    private const int MostRows = 1 << 18, LargestSum = 1 << 16;

    public static Signal Constant(this CliffordNetwork network, double value) =>
        value is 0 or 1 ? Signal.Of(value == 1) : network.Add(new TableNode([], _ => value, [value]));

    public static double? ConstantOf(this CliffordNetwork network, Signal signal) =>
        network[signal] is TableNode { Results: [var only] } ? signal.From(only) : null;

    /// <summary>All that it may be, in ascending order.</summary>
    public static ImmutableArray<double> ValuesOf(this CliffordNetwork network, Signal signal) =>
        signal == Signal.True ? [1] : network[signal].Values;

    /// <summary>Bounds on its value, if that is always a whole number that is not large.</summary>
    public static (int Min, int Max)? WholeBounds(this CliffordNetwork network, Signal signal) =>
        network[signal] is AdditionNode sum ? (sum.Min, sum.Max)
        : network.ValuesOf(signal) is var values && values.All(value => double.IsInteger(value) && Math.Abs(value) <= LargestSum)
            ? ((int)values[0], (int)values[^1])
            : null;

    /// <summary>Null if the sum is not one of small whole numbers.</summary>
    public static Signal? WholeSum(this CliffordNetwork network, Signal left, Signal right)
    {
        if (left == Signal.False || right == Signal.False)
            return left == Signal.False ? right : left;
        if (network.WholeBounds(left) is not { } first || network.WholeBounds(right) is not { } second)
            return null;
        var (min, max) = (first.Min + second.Min, first.Max + second.Max);
        return min == max ? network.Constant(min)
            : Math.Max(-min, max) <= LargestSum ? network.Add(new AdditionNode([left, right], min, max))
            : null;
    }

    /// <summary>The same sum of signals with their factors, in terms that are no <see cref="AdditionNode"/>.</summary>
    public static List<(Signal Term, double Factor)> Terms(
        this CliffordNetwork network, params IEnumerable<(Signal Term, double Factor)> sum)
    {
        // The latest node goes first, so that one which several sums share is taken apart once.
        Dictionary<Signal, Coefficient> factors = [];
        var pending = new PriorityQueue<Signal, int>();
        List<(Signal, double)> terms = [];
        foreach (var (term, factor) in sum)
            Enter(term, Coefficient.Of(factor));
        while (pending.TryDequeue(out var next, out _))
        {
            if (next.Negated || network[next] is not AdditionNode addition)
            {
                if (factors[next].NearlyCancels)
                    throw new StabilizerDecline("the terms of the mean cancel");
                terms.Add((next, factors[next].Value));
                continue;
            }
            foreach (var input in addition.Inputs)
                Enter(input, factors[next]);
        }
        terms.Reverse();
        return terms;

        void Enter(Signal term, Coefficient factor)
        {
            network.Work.Add(64);
            if (factors.TryAdd(term, factor))
                pending.Enqueue(term, -term.Node);
            else
                factors[term] += factor;
        }
    }

    public static Signal Select(this CliffordNetwork network, Signal condition, Signal then, Signal otherwise)
    {
        if (then == otherwise || condition.Node == Signal.False.Node)
            return condition == Signal.True ? then : otherwise;
        // A count that goes up under a test stays a sum.
        if (!then.Negated && network[then] is AdditionNode { Inputs: [var before, var more] } && before == otherwise
            && network.WholeSum(before, network.Select(condition, more, Signal.False)) is { } sum)
        {
            return sum;
        }
        return network.Compute([condition, then, otherwise], values => values[0] == 1 ? values[1] : values[2]);
    }

    /// <summary>The function must never give NaN.</summary>
    public static Signal Compute(this CliffordNetwork network, ImmutableArray<Signal> inputs, SignalFunction function)
    {
        ImmutableArray<Signal> variables =
            [.. inputs.Where(input => network.ConstantOf(input) is null).Select(input => new Signal(input.Node)).Distinct()];
        var places = ImmutableArray.CreateRange(inputs, input => variables.IndexOf(new(input.Node)));
        var constants = ImmutableArray.CreateRange(inputs, input => network.ConstantOf(input) ?? 0);
        var results = Tabulate(network, variables, OfVariables);
        ImmutableArray<double> values = [.. results.Distinct().Order()];
        return values is [var constant] ? network.Constant(constant)
            : (values is [0, 1] ? Simplified(network, variables, results) : null)
                ?? network.Add(new TableNode(variables, OfVariables, values));

        double OfVariables(ReadOnlySpan<double> known)
        {
            Span<double> arguments = stackalloc double[inputs.Length];
            for (var i = 0; i < inputs.Length; i++)
                arguments[i] = places[i] < 0 ? constants[i] : inputs[i].From(known[places[i]]);
            return function(arguments) + 0.0;
        }
    }

    // The first variable changes fastest.
    private static double[] Tabulate(CliffordNetwork network, ImmutableArray<Signal> variables, SignalFunction function)
    {
        var choices = ImmutableArray.CreateRange(variables, network.ValuesOf);
        var rows = choices.Aggregate(1.0, (product, values) => product * values.Length);
        if (rows > MostRows)
            throw new StabilizerDecline("the operands of an expression have too many values");
        network.Work.Add(64 * (rows + 4));
        var (results, arguments) = (new double[(int)rows], new double[variables.Length]);
        for (var row = 0; row < results.Length; row++)
        {
            for (int i = 0, rest = row; i < arguments.Length; rest /= choices[i++].Length)
                arguments[i] = choices[i][rest % choices[i].Length];
            results[row] = function(arguments);
        }
        return results;
    }

    private static Signal? Simplified(CliffordNetwork network, ImmutableArray<Signal> variables, double[] results)
    {
        if (variables is [var count] && network[count] is AdditionNode)
            return OfCount(network, count, results);
        if (!variables.All(variable => network[variable].IsBit))
            return null;
        var odd = Enumerable.Range(0, variables.Length).Where(i => results[1 << i] != results[0]).Sum(i => 1 << i);
        if (Enumerable.Range(0, results.Length)
            .All(row => results[row] == results[0] == int.IsEvenInteger(int.PopCount(row & odd))))
            return network.Xor([Signal.Of(results[0] == 1), .. variables.Where((_, i) => (odd >> i & 1) == 1)]);
        return OnlyException(results) is { } only
            ? network.Xor(
                Signal.Of(results[only] == 0), network.All(variables.Select((bit, i) => (only >> i & 1) == 1 ? bit : !bit)))
            : null;
    }

    // That a count of bits is at its least or its greatest is a conjunction, and that it is odd is a parity.
    private static Signal? OfCount(CliffordNetwork network, Signal count, double[] results)
    {
        var exception = OnlyException(results);
        var alternates = Enumerable.Range(1, results.Length - 1).All(row => results[row] != results[row - 1]);
        if (!alternates && exception != 0 && exception != results.Length - 1)
            return null;
        var terms = network.Terms((count, 1)).FindAll(each => network.ConstantOf(each.Term) is null);
        if (!terms.TrueForAll(each => network[each.Term].IsBit))
            return null;
        return alternates
            ? network.Xor([Signal.Of(results[0] == 1), .. terms.Where(each => each.Factor % 2 == 1).Select(each => each.Term)])
            : network.Xor(
                Signal.Of(results[exception!.Value] == 0),
                network.All(terms.Select(each => exception == 0 ? !each.Term : each.Term)));
    }

    private static int? OnlyException(double[] bits) =>
        bits.Sum() is var ones && ones == 1 ? Array.IndexOf(bits, 1)
        : ones == bits.Length - 1 ? Array.IndexOf(bits, 0)
        : null;
}
