using System.Runtime.InteropServices;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Models;

/// <summary>One step with one outcome.</summary>
/// <param name="changes">By ascending variable, the places included. It applies where every <c>From</c> matches.</param>
/// <param name="outcome">The bit measured, flipped, chosen or tested; in a macro, the index of the outcome; otherwise 0.</param>
internal sealed class Rule(Step step, ImmutableArray<Change> changes, int outcome, double probability)
{
    public Step Step => step;

    public ImmutableArray<Change> Changes => changes;

    public int Outcome => outcome;

    /// <summary>NaN if it rests on qubits that the model leaves out.</summary>
    public double Probability => probability;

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

        static ulong Mix(VariableId variable, int value) => Noise.Mix(((ulong)(uint)variable.Value << 32) | (uint)value);
    }

    public void Undo(Span<int> configuration)
    {
        foreach (var change in changes)
            configuration[change.Variable.Value] = change.From;
    }
}

/// <summary>
/// A rule states the old value even of what it only overwrites, so that it runs backwards too. Going forwards from reachable
/// configurations, it is enough to test what is <see cref="Access.Read"/> and to set what is <see cref="Access.Written"/>.
/// </summary>
internal readonly record struct Change(VariableId Variable, int From, int To, Access Access)
{
    /// <summary>
    /// What some changes do to the levels of the diagrams, ascending. It overwrites the list, and gives its contents.
    /// </summary>
    public static ReadOnlySpan<Update> Updates(ReadOnlySpan<Change> changes, Coding coding, bool backwards, List<Update> into)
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
internal enum Access
{
    None = 0,
    Read = 1,
    Written = 2,
}
