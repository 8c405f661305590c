using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density.LowRank;

/// <summary>
/// Holds wide states of low rank as vectors, and decides when that pays. A pure state of n qubits has 2^n amplitudes where its
/// table has 4^n entries; but every channel multiplies the vectors, and a table is sparse.
/// </summary>
internal sealed class LowRankMixtures
{
    private const int FewestQubits = 5, MostQubits = 30, FewestEntries = 1 << 11, LowRank = 4, HighRank = 16;
    private const double AmplitudesForAnEntry = 8, QuickExpansion = 1 << 25, MostMagnified = 1e11;

    // A narrow state stays in a table, which keeps more digits, until gates in a row have gone through this many entries.
    private const double LongRunOfGates = 1 << 21;

    private readonly FactoredDensity density;
    private readonly WorkCounter work;
    private readonly VectorArithmetic amplitudes;
    private readonly LowRankFactorisation ranks;
    private readonly Dictionary<Wire, LowRankMixture> mixtureOf = [];
    private double failedAt, entriesInRun;

    public LowRankMixtures(FactoredDensity density)
    {
        this.density = density;
        work = density.Work;
        amplitudes = new(density.Work);
        ranks = new(density, amplitudes);
    }

    /// <summary>The most qubits that one mixture has had.</summary>
    public int Widest { get; private set; }

    /// <summary>False if the qubits are better off in a table, where they then are.</summary>
    public bool TryApply(Instrument instrument, BranchPoint? traced)
    {
        if (Gather(instrument.Qubits, EndsLongRun(instrument)) is not { } mixture)
            return false;
        int[] bits = [.. instrument.Qubits.Select(qubit => Array.IndexOf(mixture.Qubits, qubit))];
        var isFixed = instrument.Inputs.All(wire => density.PartOf(wire) is null);
        var channel = isFixed ? instrument.Outcomes([.. instrument.Inputs.Select(wire => density.Constant(wire))]) : [];
        work.Risks.Rarity += GateRounding.Rarity(channel, work);
        if (instrument.Target is null && channel is [{ Terms: [{ Coefficient: 1, Product: var gates }] }])
        {
            mixture.Vectors.ForEach(vector => amplitudes.Apply(gates, bits, vector));
            return true;
        }
        if (IsTooMixed(mixture, instrument.Target is null ? Math.Max(channel.Length, 1) : 1))
        {
            Release(instrument.Qubits);
            return false;
        }
        var rarity = 0.0;
        Branch([mixture], mixture.Qubits, instrument.Inputs, instrument.Target, traced, (vectors, inputs) =>
        {
            var outcomes = instrument.Outcomes(inputs);
            rarity = isFixed ? 0 : Math.Max(rarity, GateRounding.Rarity(outcomes, work));
            return outcomes.Select(kraus => (kraus.Outcome, kraus.Weight, amplitudes.Image(kraus, bits, vectors[0])));
        });
        work.Risks.Rarity += rarity;
        return true;
    }

    public bool TryLoad(LoadState load)
    {
        if (load.Qubits.Length <= FewestQubits || load.State is UnknownState || !load.Inputs.IsEmpty)
        {
            Release(load.Qubits);
            return false;
        }
        Drop(load.Qubits);
        density.Drop(load.Qubits);
        Hold([.. load.Qubits.Reverse()]).Add(new LiteralFactors(work.Budget).Vector(load.State));
        return true;
    }

    /// <summary>Traces out those of the wires that it holds.</summary>
    public void Drop(IEnumerable<Wire> wires)
    {
        foreach (var wire in wires)
        {
            if (density.IsQubit(wire))
                entriesInRun = 0;
            if (density.IsEmpty || !mixtureOf.TryGetValue(wire, out var mixture))
                continue;
            var bit = Array.IndexOf(mixture.Qubits, wire);
            var rest = Branch([mixture], [.. mixture.Qubits.Where(qubit => qubit != wire)], [], null, null, (vectors, _) =>
                Enumerable.Range(0, 2).Select(value => (0, 1.0, amplitudes.Half(vectors[0], bit, value))));
            if (rest.Qubits.Length < FewestQubits)
                Release(rest.Qubits);
        }
    }

    /// <summary>Puts the qubits, and all that share a mixture with them, back into tables.</summary>
    public void Release(IEnumerable<Wire> qubits)
    {
        foreach (var qubit in mixtureOf.Count == 0 ? [] : qubits)
        {
            if (density.IsEmpty || !mixtureOf.TryGetValue(qubit, out var mixture))
                continue;
            var part = density.Join([mixture.Handle], []);
            var expanded = ranks.Expand(part, mixture);
            Forget(part, [mixture]);
            density.Put(expanded);
            failedAt = expanded.Table.Count;
        }
    }

    public void ReleaseAll() => Release([.. mixtureOf.Keys]);

    private bool IsTooMixed(LowRankMixture mixture, int branches)
    {
        var cases = CasesOf(mixture);
        var size = Math.ScaleB(1, mixture.Qubits.Length);
        var rank = (double)(density.PartOf(mixture.Handle)?.Table.Count ?? 1) / cases * branches;
        return rank > HighRank && (rank > size || mixture.Entries <= QuickExpansion)
            && cases * Math.Min(size * size, mixture.Entries) <= work.Budget[Limit.Solved];
    }

    private int CasesOf(LowRankMixture mixture) => density.PartOf(mixture.Handle) is { } part
        ? part.Keep(
            [.. Enumerable.Range(0, part.Wires.Length).Where(column => part.Wires[column] != mixture.Handle)], [],
            work).Table.Count
        : 1;

    private bool EndsLongRun(Instrument instrument)
    {
        var isGate = instrument is EventInstrument { Event: ApplyGate or Correct };
        entriesInRun = isGate ? entriesInRun + (density.PartOf(instrument.Qubits[0])?.Table.Count ?? 0) : 0;
        if (entriesInRun < LongRunOfGates)
            return false;
        entriesInRun = 0;
        return true;
    }

    // One mixture with all these qubits, or null.
    private LowRankMixture? Gather(ImmutableArray<Wire> qubits, bool evenIfNarrow)
    {
        var (held, entries) = (0, 1.0);
        foreach (var qubit in qubits)
        {
            held = held + (mixtureOf.ContainsKey(qubit) ? 1 : 0);
            entries = entries * (density.PartOf(qubit)?.Table.Count ?? 1);
        }
        if (held == 0 && entries < FewestEntries && !evenIfNarrow)
            return null;
        List<LowRankMixture> mixtures = [.. qubits.Select(mixtureOf.GetValueOrDefault).OfType<LowRankMixture>().Distinct()];
        if (held == qubits.Length && mixtures is [var only])
            return only;

        List<DensityFactor> parts =
            [.. qubits.Where(qubit => !mixtureOf.ContainsKey(qubit)).Select(qubit => density.Join([qubit], [])).Distinct()];
        entries = parts.Select(part => (double)part.Table.Count).Concat(mixtures.Select(mixture => mixture.Entries))
            .Aggregate(1.0, (a, b) => a * b);
        var width = parts.Sum(part => part.Wires.Count(density.IsQubit)) + mixtures.Sum(mixture => mixture.Qubits.Length);
        var vectors = mixtures.Aggregate(1.0, (product, mixture) => product * mixture.Vectors.Count);
        // How many more vectors it may take before a table is the cheaper.
        var most = entries * AmplitudesForAnEntry / Math.ScaleB(vectors, width);
        var fitsATable = entries <= work.Budget[Limit.Solved];
        if (!fitsATable && most >= 1)
            work.Budget.Require(Limit.EntangledQubits, width, $"An end query needs a vector for {width} qubits at once");
        // A try that fails costs as much as a few gates, so the next waits until the table has grown, or some gates have passed.
        var isWorthTrying = held > 0 || evenIfNarrow || entries >= Math.Max(FewestEntries, 2 * (failedAt *= 0.98));
        if (isWorthTrying && most >= 1 && (evenIfNarrow || width >= FewestQubits) && width <= MostQubits
            && width <= work.Budget[Limit.EntangledQubits])
        {
            mixtures.AddRange(parts.Select(part => Factor(part, held > 0 || !fitsATable ? HighRank : LowRank, most))
                .TakeWhile(mixture => mixture is not null)!);
            if (qubits.All(mixtureOf.ContainsKey))
                return mixtures.Aggregate(Product);
            failedAt = entries;
        }
        Release(qubits);
        return null;
    }

    private LowRankMixture? Factor(DensityFactor part, int mostForACase, double mostInAll)
    {
        var mixture = new LowRankMixture(density.NewNumber(), Array.FindAll(part.Wires, density.IsQubit), work);
        if (ranks.Factor(part, mixture, mostForACase, mostInAll) is not { } rest)
            return null;
        density.Forget(part);
        density.Put(rest);
        return Hold(mixture);
    }

    private LowRankMixture Product(LowRankMixture low, LowRankMixture high) =>
        Branch([low, high], [.. low.Qubits, .. high.Qubits], [], null, null,
            (vectors, _) => [(0, 1.0, amplitudes.Product(vectors[0], vectors[1]))]);

    private LowRankMixture Hold(Wire[] qubits) => Hold(new LowRankMixture(density.NewNumber(), qubits, work));

    private LowRankMixture Hold(LowRankMixture mixture)
    {
        Widest = Math.Max(Widest, mixture.Qubits.Length);
        foreach (var qubit in mixture.Qubits)
            mixtureOf[qubit] = mixture;
        return mixture;
    }

    private void Forget(DensityFactor part, LowRankMixture[] mixtures)
    {
        density.Forget(part);
        foreach (var qubit in mixtures.SelectMany(mixture => mixture.Qubits))
            mixtureOf.Remove(qubit);
    }

    // Replaces mixtures by one for these qubits, with the images of each case of their vectors and the inputs.
    private LowRankMixture Branch(
        LowRankMixture[] old, Wire[] qubits, ImmutableArray<Wire> inputs, Wire? target, BranchPoint? traced, Images imagesOf)
    {
        Wire[] handles = Array.ConvertAll(old, mixture => mixture.Handle), read = [.. handles, .. inputs];
        var made = new LowRankMixture(old[0].Handle, qubits, work);
        var part = density.Join(
            [.. handles, .. target is null ? [] : traced is null ? new[] { target.Value } : [target.Value, DensityFactor.View]],
            read);
        var reader = new WireReader(density, part, read);
        var cases = new RowInterner(read.Length, work);
        var changed = new int[part.Wires.Length];
        var table = new SparseDensity(changed.Length, work);
        var handle = part.ColumnOf(made.Handle);
        var targetColumn = target is null ? -1 : part.ColumnOf(target.Value);
        var view = part.ColumnOf(DensityFactor.View);
        List<List<(int Outcome, int Vector, ExtendedComplex Chance)>> byCase = [];
        foreach (var (key, value) in part.Table)
        {
            var number = cases.Add(reader.Of(key));
            if (number == byCase.Count)
                byCase.Add(Outcomes([.. cases[number]]));
            key.CopyTo(changed);
            foreach (var (outcome, vector, chance) in byCase[number])
            {
                changed[handle] = vector;
                if (targetColumn >= 0)
                    changed[targetColumn] = outcome;
                if (targetColumn >= 0 && traced is { } fork && byCase[number].Count > 1)
                    changed[view] = density.Histories.After(key[view], fork, outcome);
                if (vector >= 0)
                    table.Add(changed, Magnified(value, chance));
            }
        }
        Forget(part, old);
        density.Put(part with { Table = table });
        density.Drop(handles[1..]);
        return Hold(made);

        List<(int, int, ExtendedComplex)> Outcomes(int[] values) =>
        [
            .. from image in imagesOf([.. old.Select((mixture, i) => mixture.Vectors[values[i]])], values[old.Length..])
               let added = made.Add(image.Vector)
               select (image.Outcome, added.Number, ((ExtendedComplex)image.Weight * added.Chance).WithLoss(1 / added.Chance)),
        ];
    }

    // Each outcome that is less likely than an even one may scale the rounding of the vector up against the vector itself.
    private static ExtendedComplex Magnified(ExtendedComplex value, ExtendedComplex chance)
    {
        var product = value * chance;
        return product.WithLoss(Math.Max(product.Loss, Math.Min(value.Loss * chance.Loss / 2.0, MostMagnified)));
    }

    private delegate IEnumerable<(int Outcome, double Weight, Complex[] Vector)> Images(Complex[][] vectors, int[] inputs);
}
