using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.Circuits.States;

/// <summary>A factor of a written state, and the positions of its qubits there.</summary>
internal sealed record LiteralFactor(ImmutableArray<int> Columns, StateLiteral State);

/// <summary>Takes written states apart, without making a vector for a long one.</summary>
internal sealed class LiteralFactors(Budget budget)
{
    public const int FewKets = 64;

    private const int MostQubitsInspected = 12;

    public Budget Budget => budget;

    private PureStateSimulator Engine => field ??= new(budget);

    /// <summary>Sets apart each qubit on which all kets agree. Amplitudes that are mostly 0 count as kets.</summary>
    public static List<LiteralFactor> Split(StateLiteral state)
    {
        if (state is AmplitudeList { QubitCount: > 3 } list && list.Amplitudes.Count(amplitude => amplitude != 0) <= FewKets)
            state = KetsOf(list);
        var all = Enumerable.Range(0, state.QubitCount);
        if (state is not KetSum { Kets: var kets })
            return [new([.. all], state)];
        var agreed = all.ToLookup(column => kets.All(ket => ket.Symbols[column] == kets[0].Symbols[column]));
        List<LiteralFactor> parts =
            [.. agreed[true].Select(
                column => new LiteralFactor([column], new KetSum(1, [new(1, $"{kets[0].Symbols[column]}")])))];
        if (agreed[false].ToImmutableArray() is { IsEmpty: false } rest)
            parts.Add(
                new(rest, parts.Count == 0 ? state : new KetSum(rest.Length, [.. kets.Select(ket => Restricted(ket, rest))])));
        return parts;
    }

    public static Ket Restricted(Ket ket, ImmutableArray<int> columns) =>
        ket with { Symbols = string.Concat(columns.Select(column => ket.Symbols[column])) };

    /// <summary>The amplitudes of |0> and |1>.</summary>
    public static (double Zero, double One) Amplitudes(char symbol) => symbol switch
    {
        '0' => (1, 0),
        '1' => (0, 1),
        _ => (Math.Sqrt(0.5), symbol == '+' ? Math.Sqrt(0.5) : -Math.Sqrt(0.5)),
    };

    /// <summary>With the largest coefficient near 1, so that squares stay in range.</summary>
    public static ImmutableArray<Ket> Scaled(ImmutableArray<Ket> kets)
    {
        var largest = kets.Max(ket => Math.Max(Math.Abs(ket.Coefficient.Real), Math.Abs(ket.Coefficient.Imaginary)));
        return ImmutableArray.CreateRange(kets, ket => ket with { Coefficient = ket.Coefficient / largest });
    }

    /// <summary>The unit vector, with the first qubit the most significant. That of a <c>?</c> is the explorer's.</summary>
    public Complex[] Vector(StateLiteral state)
    {
        budget.Require(
            Limit.EntangledQubits, state.QubitCount, "This state has no short description, so it needs a whole vector");
        // A ? is made by the explorer's engine, and then read out and copied.
        budget.RequireMemory((state is UnknownState ? 3 : 1) * (16L << state.QubitCount), "a state vector");
        var vector = state switch
        {
            AmplitudeList list => [.. list.Amplitudes],
            WState w => Sum(w.ToKets()),
            KetSum sum => Sum(sum),
            UnknownState => Finest(state) is [{ State: AmplitudeList whole }]
                ? [.. whole.Amplitudes]
                : throw new UnreachableException("A state in general position does not split."),
            _ => throw new UnreachableException($"Unhandled state {state}"),
        };
        var norm = Math.Sqrt(vector.Sum(amplitude => amplitude.SquaredMagnitude()));
        for (var i = 0; i < vector.Length; i++)
            vector[i] /= norm;
        return vector;
    }

    /// <summary>The factors that the explorer finds, as amplitudes.</summary>
    public List<LiteralFactor> Finest(StateLiteral state) =>
    [
        .. Declare(state).Factors.Select(factor => new LiteralFactor(
            [.. factor.Qubits.Select(qubit => qubit.Value)],
            new AmplitudeList(factor.Qubits.Length, Engine.Amplitudes(factor.Substate)))),
    ];

    /// <summary>A long matrix product state is not looked at, since that would take its vector.</summary>
    public bool IsNearlyProduct(StateLiteral state) => state is not UnknownState && Split(state).Exists(part =>
        part.State.QubitCount > 1 && (part.State is AmplitudeList || part.State.QubitCount <= MostQubitsInspected)
            && Declare(part.State).NearlyProduct);

    private DeclaredState Declare(StateLiteral state) =>
        Engine.Declare(state, [.. Enumerable.Range(0, state.QubitCount).Select(column => new QubitId(column))]);

    private static KetSum KetsOf(AmplitudeList list) => new(
        list.QubitCount,
        [
            .. list.Amplitudes.Index().Where(each => each.Item != 0)
                .Select(each => new Ket(each.Item, Convert.ToString(each.Index, 2).PadLeft(list.QubitCount, '0'))),
        ]);

    private Complex[] Sum(KetSum sum)
    {
        var vector = new Complex[1 << sum.QubitCount];
        foreach (var ket in Scaled(sum.Kets))
            Add(ket.Symbols, 0, ket.Coefficient);
        return vector;

        void Add(ReadOnlySpan<char> symbols, int index, Complex amplitude)
        {
            budget.Tick();
            if (symbols.IsEmpty)
            {
                vector[index] += amplitude;
                return;
            }
            var (zero, one) = Amplitudes(symbols[0]);
            if (zero != 0)
                Add(symbols[1..], 2 * index, amplitude * zero);
            if (one != 0)
                Add(symbols[1..], (2 * index) + 1, amplitude * one);
        }
    }
}
