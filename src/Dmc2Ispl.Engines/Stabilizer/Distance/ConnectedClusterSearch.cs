using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>
/// An exhaustive search for a solution of each size in turn (Dumer, Kovalev and Pryadko, arXiv 1611.07164). A detector that is
/// not yet at its target is lit. Some further fault must flip it, so the search branches only on the faults at one lit detector,
/// the one with fewest. A fault that has been tried is left out of the later branches, so no set is met twice.
/// </summary>
internal sealed class ConnectedClusterSearch
{
    private readonly CheckMatrix matrix;
    private readonly WorkMeter work;
    private readonly int[][] detectorsOf;
    private readonly int[] observableColumns;
    private readonly int mostDetectors;
    private readonly bool startsDark;
    private readonly bool[] excluded;
    private readonly bool[] channelUsed;
    private readonly int[] choicesAt;
    private readonly int[] lit;
    private readonly int[] placeInLit;
    private readonly Stack<int> chosen = [];
    private readonly Stack<int> exclusions = [];
    private readonly ulong[] detectorHashes, columnHashes;
    private readonly SyndromeFilter singles;
    private ulong litHash;
    private int litCount;
    private bool wasCutShort;
    private double deadline;
    private ImmutableArray<FaultId>? found;

    public ConnectedClusterSearch(CheckMatrix matrix, WorkMeter work)
    {
        this.matrix = matrix;
        this.work = work;
        detectorsOf = [.. matrix.Columns.Select(column => column.Detectors)];
        observableColumns = [.. matrix.ColumnsAt.Skip(matrix.Detectors).SelectMany(columns => columns).Distinct()];
        mostDetectors = detectorsOf.Select(detectors => detectors.Length).DefaultIfEmpty().Max();
        excluded = new bool[detectorsOf.Length];
        channelUsed = new bool[matrix.Channels];
        choicesAt = [.. matrix.ColumnsAt.Select(columns => columns.Length)];
        lit = new int[matrix.Detectors];
        placeInLit = [.. Enumerable.Repeat(-1, matrix.Detectors)];
        detectorHashes = [.. Enumerable.Range(0, matrix.Detectors).Select(detector => SplitMix.Mix((ulong)detector))];
        columnHashes = Array.ConvertAll(detectorsOf, rows => rows.Aggregate(0UL, (hash, row) => hash ^ detectorHashes[row]));
        singles = new(columnHashes);
        Toggle([.. matrix.Target.ToArray().Where(row => row < matrix.Detectors)]);
        startsDark = litCount == 0;
    }

    /// <summary>
    /// Raises the lower bound until it meets the upper one or <paramref name="enough"/>, or the steps are used up.
    /// </summary>
    public void Improve(FaultBounds bounds, double enough, double mostSteps)
    {
        deadline = work.Steps + mostSteps;
        while (!bounds.IsExact && bounds.AtLeast < enough)
        {
            wasCutShort = false;
            Grow((int)bounds.AtLeast);
            bounds.Offer(found);
            if (found is not null || work.Steps > deadline)
                return;
            bounds.Raise(wasCutShort ? bounds.AtLeast + 1 : double.PositiveInfinity);
        }
    }

    private void Grow(int remaining)
    {
        if (litCount == 0)
        {
            found = matrix.Witness(chosen);
            work.Add(64 * chosen.Count);
            // Faults that together flip nothing are no part of a smallest solution.
            if (found is not null || startsDark && chosen.Count > 0)
                return;
        }
        if (remaining == 0)
        {
            wasCutShort = true;
            return;
        }
        if (remaining > 64)
            RuntimeHelpers.EnsureSufficientExecutionStack();
        var candidates = litCount == 0 ? observableColumns : matrix.ColumnsAt[ScarcestLit()];
        work.Spend(64 + ((remaining == 2 ? 2 : 16) * candidates.Length));
        var mark = exclusions.Count;
        foreach (var column in candidates)
        {
            if (excluded[column])
                continue;
            if (remaining == 2
                ? !singles.MayContain(litHash ^ columnHashes[column])
                : LitAfter(column) > (long)(remaining - 1) * mostDetectors)
            {
                wasCutShort = true;
                continue;
            }
            Exclude(column);
            Try(column, remaining - 1);
            if (found is not null || work.Steps > deadline)
                break;
        }
        while (exclusions.Count > mark)
            Readmit(exclusions.Pop());
    }

    private void Try(int column, int remaining)
    {
        var channel = matrix.Columns[column].Channel;
        var isRestricted = channel != CheckMatrix.Unrestricted;
        if (isRestricted && channelUsed[channel])
            return;
        if (isRestricted)
            channelUsed[channel] = true;
        chosen.Push(column);
        Toggle(detectorsOf[column]);
        Grow(remaining);
        Toggle(detectorsOf[column]);
        chosen.Pop();
        if (isRestricted)
            channelUsed[channel] = false;
    }

    private int ScarcestLit()
    {
        var best = lit[0];
        foreach (var detector in lit.AsSpan(0, litCount))
            best = choicesAt[detector] < choicesAt[best] ? detector : best;
        return best;
    }

    private int LitAfter(int column)
    {
        var count = litCount;
        foreach (var detector in detectorsOf[column])
            count += placeInLit[detector] < 0 ? 1 : -1;
        return count;
    }

    private void Toggle(int[] detectors)
    {
        foreach (var detector in detectors)
        {
            litHash ^= detectorHashes[detector];
            var place = placeInLit[detector];
            if (place < 0)
            {
                placeInLit[detector] = litCount;
                lit[litCount++] = detector;
                continue;
            }
            lit[place] = lit[--litCount];
            placeInLit[lit[place]] = place;
            placeInLit[detector] = -1;
        }
    }

    private void Exclude(int column)
    {
        excluded[column] = true;
        exclusions.Push(column);
        foreach (var detector in detectorsOf[column])
            choicesAt[detector]--;
    }

    private void Readmit(int column)
    {
        excluded[column] = false;
        foreach (var detector in detectorsOf[column])
            choicesAt[detector]++;
    }
}
