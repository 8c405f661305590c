using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density.States;

internal readonly record struct ChannelBranch(int Value, Superoperator Superoperator);

/// <summary>Turns operators and states into superoperators, once for each that a network repeats.</summary>
internal sealed class SuperoperatorCache(WorkCounter work, bool isPerturbed)
{
    private const int MostKept = 1 << 12;

    // A little more than a sum can lose. It brings back each outcome that cancelled, at the size that it might have had.
    private const double Dephasing = 1e-28;

    private readonly Dictionary<ImmutableArray<Kraus>, ChannelBranch[]> apart = new(new ByValue()), mixed = new(new ByValue());
    private readonly Dictionary<Signature, Superoperator> loadings = [];
    private readonly LiteralFactors states = new(work.Budget);

    public Superoperator Identity { get; } = Superoperator.Identity();

    public static void RequireNarrow(int qubits)
    {
        if (qubits > Superoperator.MostQubits)
            throw new LimitException(Errors.EventTooWide(qubits, Superoperator.MostQubits));
    }

    /// <param name="areSeen">Whether the outcomes stay apart. If not, there is one, their sum.</param>
    public ChannelBranch[] Of(ImmutableArray<Kraus> channel, bool areSeen)
    {
        var known = areSeen ? apart : mixed;
        if (known.TryGetValue(channel, out var outcomes))
            return outcomes;
        if (known.Count == MostKept)
            known.Clear();
        var columns = new KrausColumns(channel, work, isPerturbed);
        var rarity = GateRounding.Rarity(channel, work);
        return known[channel] =
        [
            .. Enumerable.Range(0, channel.Length).GroupBy(index => areSeen ? channel[index].Outcome : 0)
                .Select(group => new ChannelBranch(group.Key, new((row, column) => Image(channel, columns, group, row, column))
                {
                    Rarity = rarity,
                })),
        ];
    }

    /// <summary>For qubits in |0>. Averaged over its choices, a <c>?</c> is fully mixed.</summary>
    public Superoperator Loading(StateLiteral state)
    {
        RequireNarrow(state.QubitCount);
        var signature = new Signature(state);
        if (loadings.Count == MostKept)
            loadings.Clear();
        if (!loadings.TryGetValue(signature, out var superoperator))
            loadings[signature] = superoperator =
                Superoperator.Loading(
                    state is UnknownState ? Mixed(state.QubitCount) : Superoperator.Outer(states.Vector(state), work));
        return superoperator;
    }

    private OperatorEntry[] Mixed(int qubits)
    {
        work.Reserve(1L << Math.Min(qubits, 62), 96L << Math.Min(qubits, 40));
        return [.. Enumerable.Range(0, 1 << qubits).Select(Diagonal)];

        OperatorEntry Diagonal(int index)
        {
            work.SpendEntries(1);
            return new((ulong)index, (ulong)index, Math.ScaleB(1, -qubits));
        }
    }

    private OperatorEntry[] Image(
        ImmutableArray<Kraus> channel, KrausColumns columns, IEnumerable<int> operators, ulong row, ulong column)
    {
        Dictionary<(ulong Row, ulong Column), ExtendedComplex> sum = [];
        var kept = isPerturbed && row != column ? ExtendedComplex.One - Dephasing : ExtendedComplex.One;
        work.Risks.HasCoherence |= row != column;
        foreach (var index in operators)
        {
            var kets = columns.Of(index, row);
            var bras = columns.Of(index, column);
            work.Reserve((long)kets.Count * bras.Count, 160L * kets.Count * bras.Count);
            foreach (var (newRow, ket) in kets)
            {
                work.SpendEntries(bras.Count);
                var weighted = ket * GateRounding.Number(channel[index].Weight, isPerturbed) * kept;
                foreach (var (newColumn, bra) in bras)
                    CollectionsMarshal.GetValueRefOrAddDefault(sum, (newRow, newColumn), out _) += weighted * bra.Conjugate;
            }
        }
        return [.. sum.Where(each => !each.Value.IsZero)
            .Select(each => new OperatorEntry(each.Key.Row, each.Key.Column, each.Value))];
    }

    private readonly record struct Signature(StateLiteral State)
    {
        public bool Equals(Signature other) => (State, other.State) switch
        {
            (KetSum a, KetSum b) => a.Kets.SequenceEqual(b.Kets),
            (AmplitudeList a, AmplitudeList b) => a.Amplitudes.SequenceEqual(b.Amplitudes),
            _ => State == other.State,
        };

        public override int GetHashCode() => State switch
        {
            KetSum sum => sum.Kets[0].GetHashCode(),
            AmplitudeList list => list.Amplitudes[0].GetHashCode(),
            _ => State.GetHashCode(),
        };
    }

    private sealed class ByValue
        : IEqualityComparer<ImmutableArray<Kraus>>, IEqualityComparer<Kraus>, IEqualityComparer<OperatorTerm>,
        IEqualityComparer<ControlledMatrix>
    {
        public bool Equals(ImmutableArray<Kraus> x, ImmutableArray<Kraus> y) =>
            x == y || x.AsSpan().SequenceEqual(y.AsSpan(), this);

        public bool Equals(Kraus? x, Kraus? y) =>
            x!.Outcome == y!.Outcome && x.Weight == y.Weight && x.Terms.AsSpan().SequenceEqual(y.Terms.AsSpan(), this);

        public bool Equals(OperatorTerm? x, OperatorTerm? y) =>
            x!.Coefficient == y!.Coefficient && x.Product.AsSpan().SequenceEqual(y.Product.AsSpan(), this);

        public bool Equals(ControlledMatrix? x, ControlledMatrix? y) =>
            x!.Target == y!.Target && x.Matrix == y.Matrix && x.Controls.AsSpan().SequenceEqual(y.Controls.AsSpan());

        public int GetHashCode(ImmutableArray<Kraus> channel) =>
            HashCode.Combine(channel.Length, GetHashCode(channel[0]), GetHashCode(channel[^1]));

        public int GetHashCode(Kraus kraus) => HashCode.Combine(kraus.Outcome, kraus.Weight, GetHashCode(kraus.Terms[^1]));

        public int GetHashCode(OperatorTerm term) =>
            term.Product.Aggregate(0, (hash, each) => HashCode.Combine(hash, GetHashCode(each)));

        public int GetHashCode(ControlledMatrix gate) => HashCode.Combine(gate.Target, gate.Controls.Length, gate.Matrix);
    }
}
