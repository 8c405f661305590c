using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density;

/// <summary>What a query reads off the ensemble at the end, when only its condition and its test are left.</summary>
internal sealed class FinalSums
{
    /// <summary>A wire that is missing counts as 1.</summary>
    public FinalSums(FactoredDensity ensemble, Wire? given, Wire? test)
    {
        if (ensemble.IsEmpty)
            return;
        Wire[] wires = [.. new[] { given, test }.OfType<Wire>()];
        var part = ensemble.Join([], wires).Times(ensemble.Rest, ensemble.Trails, ensemble.Work);
        var (reader, moment) = (new WireReader(ensemble, part, wires), part.ColumnOf(DensityFactor.Moment));
        foreach (var (key, value) in part.Table)
        {
            var kind = moment < 0 ? Moments.Chance : key[moment];
            Ending += kind == Moments.Chance ? value : ExtendedComplex.Zero;
            if (given is not null && reader.Of(key)[0] != 1)
                continue;
            Given += kind == Moments.Chance ? value : ExtendedComplex.Zero;
            Passed += kind == Moments.Chance && (test is null || reader.Of(key)[^1] == 1) ? value : ExtendedComplex.Zero;
            Failed += kind == Moments.Chance && test is not null && reader.Of(key)[^1] != 1 ? value : ExtendedComplex.Zero;
            Total += kind == Moments.Total ? value : ExtendedComplex.Zero;
            Undefined += kind == Moments.Undefined ? value : ExtendedComplex.Zero;
        }
    }

    public ExtendedComplex Ending { get; }

    /// <summary>The probability of ending with the condition true. The others are sums over those ends too.</summary>
    public ExtendedComplex Given { get; }

    public ExtendedComplex Passed { get; }

    public ExtendedComplex Failed { get; }

    public ExtendedComplex Total { get; }

    public ExtendedComplex Undefined { get; }
}
