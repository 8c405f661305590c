using System.Numerics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.States;

/// <summary>What <c>init(...)</c> stands for.</summary>
internal sealed class InitialFactors(Network network, LiteralFactors states)
{
    private const int MostQubitsInAVector = 16;

    // Overlaps give the square of a distance to about this, which is enough to tell that a state is far from a product.
    private const double Rounding = 1e-12;

    private readonly Dictionary<QubitId, InitialPosition> began = network.InitialStates
        .SelectMany(initial => LiteralFactors.Split(initial.State), (initial, part) =>
            new InitialPosition([.. part.Columns.Select(column => initial.Qubits[column])], part.State))
        .SelectMany(each => each.Qubits, (each, qubit) => KeyValuePair.Create(qubit, each))
        .ToDictionary();

    /// <summary>The state in which these qubits began, in parts; null if they began entangled with others.</summary>
    public List<LiteralFactor>? Of(ImmutableArray<QubitId> qubits)
    {
        var columns = qubits.Index().ToDictionary(each => each.Item, each => each.Index);
        List<LiteralFactor> parts = [];
        foreach (var (system, state) in qubits.Select(qubit => began[qubit])
            .Distinct<InitialPosition>(ReferenceEqualityComparer.Instance))
        {
            var asked = Enumerable.Range(0, system.Length).Where(column => columns.ContainsKey(system[column]));
            if (Within(state, [.. asked]) is not { } own)
                return null;
            parts.AddRange(
                own.Select(part => part with { Columns = [.. part.Columns.Select(column => columns[system[column]])] }));
        }
        return parts;
    }

    private List<LiteralFactor>? Within(StateLiteral state, ImmutableArray<int> columns)
    {
        if (columns.Length == state.QubitCount)
            return [new(columns, state)];
        if (state is UnknownState or WState)
            return null;
        if (state is KetSum { QubitCount: > MostQubitsInAVector } sum)
            return Factor(LiteralFactors.Scaled(sum.Kets), columns) is { } factor ? [new(columns, factor)] : null;
        var parts = states.Finest(state).FindAll(part => part.Columns.Any(columns.Contains));
        return parts.Sum(part => part.Columns.Length) == columns.Length ? parts : null;
    }

    // If the state is a product, it leaves its factor on these columns when the others are found in any state at all.
    private KetSum? Factor(ImmutableArray<Ket> kets, ImmutableArray<int> columns)
    {
        ImmutableArray<int> others = [.. Enumerable.Range(0, kets[0].Symbols.Length).Except(columns)];
        var here = ImmutableArray.CreateRange(kets, ket => LiteralFactors.Restricted(ket, columns));
        var there = ImmutableArray.CreateRange(kets, ket => LiteralFactors.Restricted(ket, others));
        var factor = there.Select(found => Left([found with { Coefficient = 1 }], there, here)).MaxBy(Squared);
        var whole = Squared(factor) * Squared(kets);
        var cofactor = Left(factor, here, there);
        if (whole - Squared(cofactor) > Rounding * whole)
            return null;
        var scale = -1 / Squared(factor);
        var product = Merged(factor)
            .SelectMany(_ => Merged(cofactor), (a, b) => Joined(a, b, scale * a.Coefficient * b.Coefficient));
        var written = here.Zip(there, (a, b) => Joined(a, b, a.Coefficient));
        var distance = MatrixProductState.LengthOf([.. written, .. product], states.Budget) / Math.Sqrt(Squared(kets));
        return distance <= Tolerance.Equal ? new(columns.Length, factor) : null;

        Ket Joined(Ket first, Ket second, Complex coefficient)
        {
            states.Budget.Tick();
            return new(coefficient, first.Symbols + second.Symbols);
        }

        static IEnumerable<Ket> Merged(ImmutableArray<Ket> sum) => sum
            .AggregateBy(ket => ket.Symbols, Complex.Zero, (total, ket) => total + ket.Coefficient)
            .Select(each => new Ket(each.Value, each.Key));

        ImmutableArray<Ket> Left(ImmutableArray<Ket> found, ImmutableArray<Ket> side, ImmutableArray<Ket> rest) =>
            [.. rest.Select((ket, i) => ket with { Coefficient = Overlap(found, [side[i]]) })];

        double Squared(ImmutableArray<Ket> sum) => Overlap(sum, sum).Real;
    }

    private Complex Overlap(ImmutableArray<Ket> bras, ImmutableArray<Ket> kets) =>
        bras.SelectMany(_ => kets, Overlap).Aggregate(Complex.Zero, Complex.Add);

    private Complex Overlap(Ket bra, Ket ket)
    {
        var product = Complex.Conjugate(bra.Coefficient) * ket.Coefficient;
        states.Budget.Tick();
        for (var i = 0; i < bra.Symbols.Length && product != 0; i++)
        {
            states.Budget.Tick();
            product *= Overlap(LiteralFactors.Amplitudes(bra.Symbols[i]), LiteralFactors.Amplitudes(ket.Symbols[i]));
        }
        return product;
    }

    private static double Overlap((double Zero, double One) a, (double Zero, double One) b) =>
        a == b ? 1 : (a.Zero * b.Zero) + (a.One * b.One);

    private sealed record InitialPosition(ImmutableArray<QubitId> Qubits, StateLiteral State);
}
