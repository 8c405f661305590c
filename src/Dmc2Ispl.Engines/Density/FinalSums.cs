using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density;

/// <summary>What a query reads off the mixed state at the end, when only its condition and its test are left.</summary>
internal sealed class FinalSums
{
    public FinalSums()
    {
    }

    /// <summary>A wire that is missing counts as 1.</summary>
    public FinalSums(FactoredDensity density, Wire? given, Wire? test)
    {
        if (density.IsEmpty)
            return;
        Wire[] wires = [.. new[] { given, test }.OfType<Wire>()];
        var part = density.Join([], wires).Times(density.Rest, density.Histories, density.Work);
        var reader = new WireReader(density, part, wires);
        var moment = part.ColumnOf(DensityFactor.Moment);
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

    public ExtendedComplex Ending { get; init; }

    /// <summary>The probability of ending with the condition true. The others are sums over those ends too.</summary>
    public ExtendedComplex Given { get; init; }

    public ExtendedComplex Passed { get; init; }

    public ExtendedComplex Failed { get; init; }

    public ExtendedComplex Total { get; init; }

    public ExtendedComplex Undefined { get; init; }
}
