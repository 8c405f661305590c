namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// For small networks, and for formulae. A qubit that is used round after round, or a running total, is next to everything and so
/// tells nothing about what belongs together. What does is the time: each use depends on the one before.
/// </summary>
internal static class HubVariables
{
    private const int MostNeighbours = 4;
    private const int MostNoticed = 32;
    private const int UsesKept = 2;

    /// <summary>
    /// Takes each hub out of all but its first clusters, and links the rest of each cluster to that of its previous use.
    /// </summary>
    /// <param name="clusters">The variables of each step, in time order.</param>
    public static List<int[]> Unravel(int count, List<int[]> clusters)
    {
        var isHub = Find(count, clusters);
        var uses = new int[count];
        var previous = new int[]?[count];
        List<int[]> result = [];
        foreach (var cluster in clusters)
        {
            int[] hubs = [.. cluster.Where(variable => isHub[variable])], rest = [.. cluster.Except(hubs)];
            result.Add([.. cluster.Where(variable => !isHub[variable] || uses[variable]++ < UsesKept)]);
            if (rest.Length == 0)
                continue;
            result.AddRange(
                hubs.Select(hub => previous[hub]).OfType<int[]>().Distinct().Select(before => before.Union(rest).ToArray()));
            foreach (var hub in hubs)
                previous[hub] = rest;
        }
        return result;
    }

    // One large step, such as a macro on many qubits, makes no hub: it takes many steps that each bring someone new.
    private static bool[] Find(int count, List<int[]> clusters)
    {
        var newcomers = new int[count];
        var met = new HashSet<int>?[count];
        foreach (var cluster in clusters)
        {
            foreach (var variable in cluster.Where(variable => newcomers[variable] <= MostNeighbours))
            {
                var known = met[variable] ??= [];
                var before = known.Count;
                known.UnionWith(cluster.Take(MostNoticed));
                newcomers[variable] += known.Count > before ? 1 : 0;
            }
        }
        return Array.ConvertAll(newcomers, number => number > MostNeighbours);
    }
}
