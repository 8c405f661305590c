using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Properties;

internal abstract record Formula
{
    public required TextSpan Span { get; init; }

    public ImmutableArray<Formula> Parts() => this switch
    {
        Not not => [not.Operand],
        And and => and.Operands,
        Or or => or.Operands,
        Implies implies => [implies.Left, implies.Right],
        Temporal temporal => [temporal.Operand],
        Until until => [until.Left, until.Right],
        OnAllRuns linear => [linear.Path],
        PathPrefix prefix => [prefix.Operand],
        PathUntil until => [until.Left, until.Right],
        Knows knows => [knows.Operand],
        GroupKnows knows => [knows.Operand],
        _ => [],
    };

    /// <summary>Whether it takes a run, and not only a configuration, to decide it.</summary>
    public bool IsAboutOneRun() =>
        this is PathPrefix or PathUntil || (this is Not or And or Or or Implies && Parts().Any(part => part.IsAboutOneRun()));

    /// <summary>From left to right.</summary>
    public IEnumerable<Atom> Atoms()
    {
        var pending = new Stack<Formula>([this]);
        while (pending.TryPop(out var formula))
        {
            if (formula is Atom atom)
                yield return atom;
            foreach (var part in formula.Parts().Reverse())
                pending.Push(part);
        }
    }
}

internal sealed record Truth(bool Value) : Formula;

internal sealed record Not(Formula Operand) : Formula;

/// <summary>A chain of <c>and</c>, or an <c>all</c>. True with no operand.</summary>
internal sealed record And(ImmutableArray<Formula> Operands) : Formula;

/// <summary>A chain of <c>or</c>, or an <c>any</c>. False with no operand.</summary>
internal sealed record Or(ImmutableArray<Formula> Operands) : Formula;

internal sealed record Implies(Formula Left, Formula Right) : Formula;

internal enum TemporalOperator { AX, EX, AF, EF, AG, EG }

internal sealed record Temporal(TemporalOperator Operator, Formula Operand) : Formula;

/// <summary><c>A(f U g)</c> on all paths, otherwise <c>E(f U g)</c>.</summary>
internal sealed record Until(bool OnAllPaths, Formula Left, Formula Right) : Formula;

/// <summary>
/// <c>LTL f</c>, which is always a whole claim. Only inside it are there <see cref="PathPrefix"/> and <see cref="PathUntil"/>,
/// with nothing but connectives around them. It holds no <see cref="Temporal"/> or <see cref="Until"/>.
/// </summary>
internal sealed record OnAllRuns(Formula Path) : Formula;

internal enum PathOperator { X, F, G }

internal sealed record PathPrefix(PathOperator Operator, Formula Operand) : Formula;

/// <summary><c>(f U g)</c></summary>
internal sealed record PathUntil(Formula Left, Formula Right) : Formula;

internal sealed record Knows(AgentId Agent, Formula Operand) : Formula;

internal enum GroupOperator { GK, DK, GCK }

/// <summary>The group has at least one member.</summary>
internal sealed record GroupKnows(GroupOperator Operator, Group Group, Formula Operand) : Formula;

/// <summary>What stands between braces. For qubits, <c>!=</c> is a <see cref="Not"/> around the atom with <c>=</c>.</summary>
internal abstract record Atom : Formula
{
    /// <summary>This atom in DMC, braces included, on one line and with indices worked out.</summary>
    public required string Text { get; init; }
}

/// <summary>All its registers are defined, and it is 1.</summary>
internal sealed record BitAtom(Expression Expression) : Atom;

/// <summary>
/// <c>{3, 4 = init(1, 2)}</c>. In this and the next two, the sides are of one size and neither repeats a qubit.
/// </summary>
internal sealed record InitAtom(ImmutableArray<QubitId> Qubits, ImmutableArray<QubitId> Initial) : Atom;

/// <summary><c>{3, 4 = 1, 2}</c></summary>
internal sealed record SameStateAtom(ImmutableArray<QubitId> Left, ImmutableArray<QubitId> Right) : Atom;

/// <summary><c>{3 = |+>}</c></summary>
internal sealed record StateAtom(ImmutableArray<QubitId> Qubits, StateLiteral State) : Atom;

/// <summary><c>{Alice has 3}</c></summary>
internal sealed record HasAtom(AgentId Agent, QubitId Qubit) : Atom;

/// <summary><c>{3}</c>, with the agent of the nearest <c>K</c>.</summary>
internal sealed record KnownStateAtom(AgentId Agent, QubitId Qubit) : Atom;

internal sealed record DoneAtom : Atom;

internal sealed record DeadlockAtom : Atom;
