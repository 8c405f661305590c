using System.Runtime.InteropServices;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>One step with one outcome.</summary>
/// <param name="changes">By ascending variable, the places included. It applies where every <c>From</c> matches.</param>
/// <param name="outcome">The bit measured, flipped, chosen or tested; in a macro, the index of the outcome; otherwise 0.</param>
internal sealed class Rule(Step step, ImmutableArray<VariableChange> changes, int outcome, double probability)
{
    public Step Step => step;

    public ImmutableArray<VariableChange> Changes => changes;

    public int Outcome => outcome;

    /// <summary>NaN if it rests on qubits that the model leaves out.</summary>
    public double Probability => probability;

    /// <summary>What it adds to each tally that a <c>RewardQuery</c> asks about, on average. Null for nothing.</summary>
    public double[]? Amounts { get; init; }

    public bool AppliesTo(ReadOnlySpan<int> configuration)
    {
        foreach (var change in changes)
        {
            if (configuration[change.Variable.Value] != change.From)
                return false;
        }
        return true;
    }

    public bool LeadsTo(ReadOnlySpan<int> configuration)
    {
        foreach (var change in changes)
        {
            if (configuration[change.Variable.Value] != change.To)
                return false;
        }
        return true;
    }

    public void Apply(Span<int> configuration)
    {
        foreach (var change in changes)
            configuration[change.Variable.Value] = change.To;
    }

    /// <summary>What it adds to a hash of the configuration.</summary>
    public ulong HashChange()
    {
        ulong sum = 0;
        foreach (var change in changes)
            sum += Mix(change.Variable, change.To) - Mix(change.Variable, change.From);
        return sum;

        static ulong Mix(VariableId variable, int value) => SplitMix.Mix(((ulong)(uint)variable.Value << 32) | (uint)value);
    }

    public void Undo(Span<int> configuration)
    {
        foreach (var change in changes)
            configuration[change.Variable.Value] = change.From;
    }
}

/// <summary>
/// A rule states the old value even of what it only overwrites, so that it runs backwards too. Going forwards from reachable
/// configurations, it is enough to test what it reads and to set what it writes.
/// </summary>
internal readonly record struct VariableChange(VariableId Variable, int From, int To, VariableAccess Access)
{
    /// <summary>
    /// What some changes do to the levels of the diagrams, ascending. It overwrites the list, and gives its contents.
    /// </summary>
    public static ReadOnlySpan<LevelUpdate> Updates(
        ReadOnlySpan<VariableChange> changes, LevelEncoding coding, bool backwards, List<LevelUpdate> into)
    {
        into.Clear();
        foreach (var (variable, from, to, _) in changes)
            coding.Change(variable.Value, backwards ? to : from, backwards ? from : to, into);
        for (var i = 1; i < into.Count; i++)
        {
            if (into[i - 1].Level > into[i].Level)
                into.Sort((a, b) => a.Level - b.Level);
        }
        return CollectionsMarshal.AsSpan(into);
    }
}

[Flags]
internal enum VariableAccess
{
    None = 0,
    Read = 1,
    Written = 2,
}
