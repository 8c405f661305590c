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
    public double Tolerance => Question is GuessOf or AttackBy ? 1e-6 : 1e-9;

    public bool MentionsTime => Expressions().SelectMany(each => each.Registers()).Any(register => register is ElapsedTime);

    /// <summary>Those of its atoms about registers, and what it takes the mean of.</summary>
    public IEnumerable<Expression> Expressions() =>
        Atoms().OfType<BitAtom>().Select(atom => atom.Expression).Concat(Question is MeanOf mean ? [mean.Value] : []);

    public IEnumerable<Atom> Atoms() =>
        new[] { (Question as ChanceOf)?.Formula, (Question as AttackBy)?.Goal, (Question as FaultsFor)?.Goal, Given }
            .SelectMany(each => each?.Atoms() ?? []);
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

/// <summary><c>Attack=? [Eve, f]</c></summary>
internal sealed record AttackBy(AgentId Attacker, Formula Goal) : Question;
