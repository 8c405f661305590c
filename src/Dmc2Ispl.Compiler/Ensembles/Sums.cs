using Dmc2Ispl.Circuits;

namespace Dmc2Ispl.Ensembles;

/// <summary>What a query reads off the ensemble at the end, when only its condition and its test are left.</summary>
internal sealed class Sums
{
    /// <summary>A wire that is missing counts as 1.</summary>
    public Sums(Ensemble ensemble, Wire? given, Wire? test)
    {
        if (ensemble.IsEmpty)
            return;
        Wire[] wires = [.. new[] { given, test }.OfType<Wire>()];
        var part = ensemble.Join([], wires).Times(ensemble.Rest, ensemble.Trails, ensemble.Work);
        var (reader, moment) = (new Reader(ensemble, part, wires), part.ColumnOf(Part.Moment));
        foreach (var (key, value) in part.Table)
        {
            var kind = moment < 0 ? Moments.Chance : key[moment];
            Ending += kind == Moments.Chance ? value : Scalar.Zero;
            if (given is not null && reader.Of(key)[0] != 1)
                continue;
            Given += kind == Moments.Chance ? value : Scalar.Zero;
            Passed += kind == Moments.Chance && (test is null || reader.Of(key)[^1] == 1) ? value : Scalar.Zero;
            Failed += kind == Moments.Chance && test is not null && reader.Of(key)[^1] != 1 ? value : Scalar.Zero;
            Total += kind == Moments.Total ? value : Scalar.Zero;
            Undefined += kind == Moments.Undefined ? value : Scalar.Zero;
        }
    }

    public Scalar Ending { get; }

    /// <summary>The probability of ending with the condition true. The others are sums over those ends too.</summary>
    public Scalar Given { get; }

    public Scalar Passed { get; }

    public Scalar Failed { get; }

    public Scalar Total { get; }

    public Scalar Undefined { get; }
}
