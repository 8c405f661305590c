using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Time;

/// <summary>
/// A strongly connected set of nodes of a <see cref="PauliSystem"/>, numbered from 0. The identity carries the whole trace, so it
/// stands where the solvers expect the diagonal.
/// </summary>
internal sealed class PauliCycle : ICycle
{
    private readonly CycleArc[][] arcs;
    private readonly bool[] isIdentity;

    /// <param name="placeOf">The index of a node among the members, or -1.</param>
    public PauliCycle(PauliSystem system, ReadOnlySpan<int> members, Func<int, int> placeOf, WorkCounter work)
    {
        work.Reserve(members.Length, 256L * members.Length);
        arcs = new CycleArc[members.Length][];
        isIdentity = new bool[members.Length];
        Rarity = work.Risks.Rarity;
        List<CycleArc> inside = [];
        for (var index = 0; index < members.Length; index++)
        {
            var (isExit, leak, spill) = (false, ExtendedComplex.Zero, ExtendedComplex.Zero);
            inside.Clear();
            foreach (var number in system.ArcsOf(members[index]))
            {
                work.SpendEntries(1);
                var (_, target, _, weight) = system.Arc(number);
                if (placeOf(target) is >= 0 and var place)
                {
                    inside.Add(new(place, new(0, 0, weight)));
                    continue;
                }
                isExit = true;
                leak += system.IsIdentity(target) ? weight : ExtendedComplex.Zero;
                spill += weight * (1 + Math.ScaleB(RowInterner.Hash([target + 1]), -64));
            }
            arcs[index] = [.. inside];
            isIdentity[index] = system.IsIdentity(members[index]);
            if (!isExit)
                continue;
            ExitNodes.Add(index);
            Outflows.Add((leak, spill));
        }
    }

    public int Count => arcs.Length;

    public List<int> ExitNodes { get; } = [];

    public List<(ExtendedComplex Leak, ExtendedComplex Spill)> Outflows { get; } = [];

    public List<int> DeadEnds { get; } = [];

    public bool KeepsCoherence => isIdentity.Contains(false);

    public double Rarity { get; }

    /// <summary>The members come with their successors mostly before them.</summary>
    public int[] Order => field ??= [.. Enumerable.Range(0, Count).Reverse()];

    public bool IsDiagonal(int node) => isIdentity[node];

    public ReadOnlySpan<CycleArc> ArcsOf(int node) => arcs[node];
}
