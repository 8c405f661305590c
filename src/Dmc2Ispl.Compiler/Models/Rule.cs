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

    public double Probability => probability;

    public void AddTo(Relation relation, bool backwards)
    {
        const int MostOnTheStack = 64;
        var updates = changes.Length <= MostOnTheStack ? stackalloc Update[changes.Length] : new Update[changes.Length];
        for (var i = 0; i < changes.Length; i++)
        {
            var (variable, from, to, _) = changes[i];
            updates[i] = backwards ? new(variable.Value, to, from) : new(variable.Value, from, to);
        }
        relation.Add(updates);
    }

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

    /// <summary>
    /// What it adds to a hash of the configuration, so that a long walk need not keep the configurations that it has seen.
    /// </summary>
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
internal readonly record struct Change(VariableId Variable, int From, int To, Access Access);

[Flags]
internal enum Access
{
    None = 0,
    Read = 1,
    Written = 2,
}
