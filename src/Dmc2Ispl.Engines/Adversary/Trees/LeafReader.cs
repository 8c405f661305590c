using System.Diagnostics;
using System.Globalization;
using Dmc2Ispl.Engines.Adversary.Play;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Adversary.Trees;

/// <summary>What a query reads at one end. Each number stands for a list of values.</summary>
/// <param name="Statistic">The condition's truth, and the values that are kept.</param>
internal readonly record struct EndOutcome(bool IsGiven, bool IsWon, int Statistic, int Secret);

/// <summary>Reads an attack's formulae and values in the state at the end of a run.</summary>
internal sealed class LeafReader(Network network, AttackQuestion question, Formula? given)
{
    private readonly Dictionary<string, int> numbers = [];

    public IEnumerable<Atom> Atoms => new[] { (question as AttackBy)?.Goal, given }.SelectMany(formula => formula?.Atoms() ?? []);

    public HashSet<Register> Registers =>
        [.. Atoms.OfType<BitAtom>().Select(atom => atom.Expression).Concat(question.Values).SelectMany(each => each.Registers())];

    /// <summary>NaN if it has none.</summary>
    public static double ValueOf(Expression expression, RunState state) =>
        expression.Registers().All(register => state.Read(register) is not null)
            ? expression.Value(register => state.Read(register)!.Value)
            : double.NaN;

    public EndOutcome Read(RunState state)
    {
        var isGiven = given is null || IsTrue(given, state);
        return new(
            isGiven,
            isGiven && question is AttackBy attack && IsTrue(attack.Goal, state),
            (2 * NumberOf(question.Kept, state)) + (isGiven ? 1 : 0),
            isGiven && question is LeastEntropyOf entropy ? NumberOf(entropy.Secrets, state) : -1);
    }

    /// <summary>The same just for the same values.</summary>
    public int NumberOf(ImmutableArray<Expression> list, RunState state)
    {
        // Rounding must not part equal fractions, and from 13 digits on, dropping any would join whole numbers.
        var text = string.Join(' ', list.Select(each => ValueOf(each, state) + 0.0)
            .Select(value => value.ToString(Math.Abs(value) < 1e12 ? "G13" : "F0", CultureInfo.InvariantCulture)));
        return numbers.TryAdd(text, numbers.Count) ? numbers.Count - 1 : numbers[text];
    }

    private bool IsDone(RunState state) => network.Agents.All(agent => state.PointOf(agent.Id).Place == agent.End);

    private bool IsTrue(Formula formula, RunState state) => formula switch
    {
        Truth truth => truth.Value,
        Not not => !IsTrue(not.Operand, state),
        And and => and.Operands.All(operand => IsTrue(operand, state)),
        Or or => or.Operands.Any(operand => IsTrue(operand, state)),
        Implies implies => !IsTrue(implies.Left, state) || IsTrue(implies.Right, state),
        BitAtom atom => ValueOf(atom.Expression, state) == 1,
        HasAtom has => state.Holds(has.Agent, has.Qubit),
        DoneAtom => IsDone(state),
        DeadlockAtom => !IsDone(state),
        _ => throw new UnreachableException($"{formula} is not about the end"),
    };
}
