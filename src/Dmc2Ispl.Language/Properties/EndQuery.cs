using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Properties;

/// <summary>
/// A question about the one distribution of a network's ends. Its formulae hold only atoms about registers, <c>{done}</c>,
/// <c>{deadlock}</c>, <c>{A has q}</c> and connectives; that of <see cref="FaultsFor"/> may also be about qubits.
/// </summary>
/// <param name="Given">The condition, if it has one.</param>
internal sealed record EndQuery(Question Question, Formula? Given, Expectation? Expected, string Text, TextSpan Span)
    : Property(Text, Span)
{
    /// <summary>How closely its value is known, and so how closely it must meet <see cref="Expected"/>.</summary>
    public double Tolerance => Question switch
    {
        AttackQuestion { Kept.IsEmpty: false } => 1e-5,
        GuessOf or EntropyOf or AttackQuestion or AttackByPlayers => 1e-6,
        _ => 1e-9,
    };

    public bool MentionsTime => Expressions().SelectMany(each => each.Registers()).Any(register => register is ElapsedTime);

    /// <summary>Those of its atoms about registers, and what it takes the mean of.</summary>
    public IEnumerable<Expression> Expressions() =>
        Atoms().OfType<BitAtom>().Select(atom => atom.Expression).Concat(Question is MeanOf mean ? [mean.Value] : []);

    private Formula? Goal => Question switch
    {
        ChanceOf chance => chance.Formula,
        AttackBy attack => attack.Goal,
        AttackByPlayers attack => attack.Goal,
        FaultsFor faults => faults.Goal,
        _ => null,
    };

    public IEnumerable<Atom> Atoms() => new[] { Goal, Given }.SelectMany(each => each?.Atoms() ?? []);
}

internal abstract record Question;

/// <summary><c>P=? [f]</c></summary>
internal sealed record ChanceOf(Formula Formula) : Question;

/// <summary><c>Faults=? [f]</c>. A <c>given</c> is part of the goal, so the query has no condition of its own.</summary>
internal sealed record FaultsFor(Formula Goal) : Question;

/// <summary><c>Mean=? [e]</c></summary>
internal sealed record MeanOf(Expression Value) : Question;

/// <summary><c>Mean=? [name]</c>, for a tally.</summary>
internal sealed record MeanOfTally(TallyId Tally) : Question;

/// <summary><c>Fidelity=? [{1, 2 = ghz}]</c></summary>
internal sealed record FidelityTo(ImmutableArray<QubitId> Qubits, StateLiteral State) : Question;

/// <summary><c>Fidelity=? [{3 = init(1)}]</c></summary>
internal sealed record FidelityToInitial(ImmutableArray<QubitId> Qubits, ImmutableArray<QubitId> Initial) : Question;

/// <summary><c>Guess=? [Eve, key[1..n]]</c>. A single agent is a group with her name.</summary>
internal sealed record GuessOf(Group Guessers, ImmutableArray<Expression> Secrets) : Question;

/// <summary><c>Entropy=? [Eve, key[1..n]]</c>, where she acts as written.</summary>
internal sealed record EntropyOf(Group Observers, ImmutableArray<Expression> Secrets) : Question;

/// <summary>A question about the best that an agent can do when she is replaced by any strategy.</summary>
internal abstract record AttackQuestion(AgentId Attacker) : Question
{
    /// <summary>Whether she is free of the order of her written messages.</summary>
    public bool IsRushing { get; init; }

    /// <summary>What follows <c>keeping</c>. Empty if any strategy is allowed.</summary>
    public ImmutableArray<Expression> Kept { get; init; } = [];

    /// <summary>What it reads at the end, apart from its formulae.</summary>
    public virtual IEnumerable<Expression> Values => Kept;
}

/// <summary><c>Attack=? [Eve, f]</c></summary>
internal sealed record AttackBy(AgentId Attacker, Formula Goal) : AttackQuestion(Attacker);

/// <summary><c>Attack=? [entangled G, f]</c>, or with <c>classical</c>.</summary>
internal sealed record AttackByPlayers(Group Players, bool AreEntangled, Formula Goal) : Question;

/// <summary><c>Entropy=? [Eve, key[1..n] keeping x, y]</c></summary>
internal record LeastEntropyOf(AgentId Attacker, ImmutableArray<Expression> Secrets) : AttackQuestion(Attacker)
{
    public override IEnumerable<Expression> Values => Secrets.Concat(Kept);
}

/// <summary><c>KeyRate=? [Eve, a, b keeping x, y]</c></summary>
/// <param name="Estimates">The <c>b</c>: what the other party has, and corrects into the secrets.</param>
internal sealed record KeyRateOf(AgentId Attacker, ImmutableArray<Expression> Secrets, ImmutableArray<Expression> Estimates)
    : LeastEntropyOf(Attacker, Secrets)
{
    public override IEnumerable<Expression> Values => base.Values.Concat(Estimates);
}
