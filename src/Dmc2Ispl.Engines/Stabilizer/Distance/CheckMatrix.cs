using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>
/// The different effects of single faults, as the columns of a matrix. The rows are a system's checks, called detectors here, and
/// after them any observables. A set of columns is a solution if it gives the target on the detectors, differs from the target
/// on at least one observable if there are any, and has no two faults that exclude each other.
/// </summary>
internal sealed class CheckMatrix
{
    /// <summary>
    /// The channel of a column whose channel is a group. Two such faults together equal a single one, so a smallest solution
    /// never has both, and the search may forget that they exclude each other.
    /// </summary>
    public const int Unrestricted = -1;

    /// <param name="hasObservables">Whether the coordinates after the checks count.</param>
    public CheckMatrix(ParitySystem system, bool hasObservables, WorkMeter work)
    {
        Detectors = system.Checks;
        Width = system.Width;
        Target = system.Target;
        HasObservables = hasObservables;
        List<FaultColumn> columns = [];
        var known = new HashSet<SparseBits> { default };
        foreach (var channel in system.Channels.Where(channel => channel.Model.IsGroup))
            AddColumns(columns, channel, Unrestricted, known.Add, work);
        for (var index = 0; index < system.Channels.Length; index++)
        {
            if (!system.Channels[index].Model.IsGroup)
                AddColumns(columns, system.Channels[index], index, effect => !known.Contains(effect), work);
        }
        Channels = system.Channels.Length;
        Columns = [.. columns];
        ColumnsAt = Transpose();
    }

    private CheckMatrix(CheckMatrix whole, ImmutableArray<FaultColumn> some)
    {
        Detectors = whole.Detectors;
        Width = whole.Width;
        Target = whole.Target;
        HasObservables = whole.HasObservables;
        Channels = whole.Channels;
        Columns = some;
        ColumnsAt = Transpose();
    }

    public int Detectors { get; }

    public int Width { get; }

    public int Channels { get; }

    public SparseBits Target { get; }

    public bool HasObservables { get; }

    public ImmutableArray<FaultColumn> Columns { get; }

    /// <summary>For each detector and observable, the columns that flip it.</summary>
    public ImmutableArray<int[]> ColumnsAt { get; }

    /// <summary>
    /// Whether the system is one of these: linear, and with channels in which each fault is one more than none.
    /// </summary>
    public static bool Fits(ParitySystem system) =>
        system.Tables.IsEmpty && system.Channels.All(channel => channel.Model is { AreFaults: true, Identity: > 0 });

    /// <summary>The same problem with only these of its columns.</summary>
    public CheckMatrix With(ImmutableArray<FaultColumn> some) => new(this, some);

    /// <summary>The faults of these columns in the order of their labels, if they are a solution.</summary>
    public ImmutableArray<FaultId>? Witness(IReadOnlyCollection<int> chosen)
    {
        var rest = chosen.Aggregate(Target, (sum, column) => sum ^ Columns[column].Effect);
        var met = HasObservables ? !rest.IsZero && rest.First >= Detectors : rest.IsZero || rest.First >= Detectors;
        var restricted = chosen.Select(column => Columns[column].Channel).Where(channel => channel != Unrestricted).ToList();
        return met && restricted.Distinct().Count() == restricted.Count
            ? [.. chosen.Select(column => Columns[column].Fault).OrderBy(fault => fault.Label)]
            : null;
    }

    /// <summary>Shows that there is no solution, if there is none even when no faults exclude each other.</summary>
    public void RuleOut(FaultBounds bounds, WorkMeter work)
    {
        var span = new RowEchelon(Width, work);
        foreach (var column in Columns)
            span.Add(column.Effect);
        var rest = span.Reduce(Target);
        if (rest.IsZero ? HasObservables && !span.RowsFrom(Detectors).Any() : rest.First < Detectors)
            bounds.Raise(double.PositiveInfinity);
    }

    private void AddColumns(
        List<FaultColumn> columns, NoiseSource source, int channel, Func<SparseBits, bool> isNew, WorkMeter work)
    {
        for (var outcome = 0; outcome < source.Model.Outcomes.Length; outcome++)
        {
            var effect = source.EffectOf(outcome);
            work.Add(64 + 8 * effect.Size);
            if (!isNew(effect))
                continue;
            var rows = effect.ToArray();
            var detectors = rows[^1] < Detectors ? rows : Array.FindAll(rows, row => row < Detectors);
            work.Add(8 * rows.Length);
            columns.Add(new(effect, detectors, channel, new(source.Label, outcome)));
        }
    }

    private ImmutableArray<int[]> Transpose()
    {
        var counts = new int[Width];
        foreach (var column in Columns)
        {
            foreach (var row in column.Effect)
                counts[row]++;
        }
        var lists = Array.ConvertAll(counts, count => new int[count]);
        for (var column = Columns.Length - 1; column >= 0; column--)
        {
            foreach (var row in Columns[column].Effect)
                lists[row][--counts[row]] = column;
        }
        return [.. lists];
    }
}

/// <summary>One effect that a single fault can have, with a fault that has it.</summary>
/// <param name="Channel">Columns with the same one exclude each other, but for <see cref="CheckMatrix.Unrestricted"/>.</param>
internal readonly record struct FaultColumn(SparseBits Effect, int[] Detectors, int Channel, FaultId Fault);
