using System.Numerics;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>
/// A Bloom filter of the sets of detectors that at most one fault flips. A set's hash is the exclusive or of a random word for
/// each member (Zobrist), so one look-up can rule out the whole last level of a search.
/// </summary>
internal sealed class SyndromeFilter
{
    private readonly ulong[] words;

    public SyndromeFilter(IReadOnlyCollection<ulong> hashes)
    {
        words = new ulong[BitOperations.RoundUpToPowerOf2((uint)hashes.Count + 1)];
        foreach (var hash in hashes.Append(0UL))
            words[hash & (ulong)(words.Length - 1)] |= BitsOf(hash);
    }

    public bool MayContain(ulong hash) => (BitsOf(hash) & ~words[hash & (ulong)(words.Length - 1)]) == 0;

    private static ulong BitsOf(ulong hash) => 1UL << (int)(hash >> 58) | 1UL << (int)(hash >> 52) | 1UL << (int)(hash >> 46);
}
