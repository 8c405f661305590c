using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// A part of a verdict which says that, to the end of every run, some agents do not know a fact about variables.
/// </summary>
/// <param name="Premises">What the formula assumes there, in a form that can be asked at the end.</param>
internal sealed record IgnoranceClaim(Group Agents, Formula Fact, ImmutableList<Formula> Premises, Formula Where)
{
    /// <summary>Those that follow from the formula's being true, or false. Where that is not plain, there is none.</summary>
    /// <param name="isExpected">Whether the author wants this verdict.</param>
    /// <param name="isSet">Whether any event sets the register.</param>
    public static IEnumerable<IgnoranceClaim> In(
        Network network, Formula formula, bool holds, bool isExpected, Func<Register, bool> isSet)
    {
        return Walk(formula, holds, [], Tense.Start);

        IEnumerable<IgnoranceClaim> Walk(Formula part, bool isTrue, ImmutableList<Formula> premises, Tense time)
        {
            switch (part, isTrue)
            {
                case (Not not, _):
                    return Walk(not.Operand, !isTrue, premises, time);
                case (Temporal { Operator: TemporalOperator.AG }, true) or (Temporal { Operator: TemporalOperator.EF }, false):
                    return Walk(part.Parts()[0], isTrue, premises, Tense.End);
                case (OnAllRuns linear, true):
                    return Walk(linear.Path, true, premises, time);
                case (PathPrefix { Operator: PathOperator.G }, true) or (PathPrefix { Operator: PathOperator.F }, false):
                    return Walk(part.Parts()[0], isTrue, premises, Tense.End);
                case (Temporal { Operator: TemporalOperator.AF }, true) or (Temporal { Operator: TemporalOperator.EG }, false):
                    return Walk(part.Parts()[0], isTrue, premises, Tense.Sometime);
                // "In some run she never knows" is a claim of secrecy only from one who wants it so.
                case (Temporal { Operator: TemporalOperator.EG }, true) or (Temporal { Operator: TemporalOperator.AF }, false)
                    when isExpected:
                    return Walk(part.Parts()[0], isTrue, premises, Tense.End);
                case (Until { OnAllPaths: false, Left: Truth { Value: true } } until, false):
                    return Walk(until.Right, false, premises, Tense.End);
                case (Until { OnAllPaths: true, Right: DoneAtom } until, true):
                    return Walk(until.Left, true, premises, Tense.End);
                case (And, true) or (Or or Implies, false):
                    var all = Sides(part, isTrue);
                    var when = all.Any(side => side is (DoneAtom, true)) ? Tense.End : time;
                    return all.SelectMany(side => Walk(side.Part, side.IsTrue, premises, when));
                case (And, false) or (Or or Implies, true):
                    var sides = Sides(part, isTrue).ToLookup(side => IsAboutTheEnd(side.Part));
                    if (sides[false].ToList() is not [var rest]
                        || (time != Tense.End && !sides[true].All(side => IsFixed(side.Part))))
                        return [];
                    var assumed = sides[true].SelectMany(side =>
                        Conjuncts.Parts(side.IsTrue ? new Not(side.Part) { Span = side.Part.Span } : side.Part));
                    return Walk(rest.Part, rest.IsTrue, premises.AddRange(assumed), time);
                case (_, false) when time == Tense.End && Knower(network, part) is { } agents
                    && IsAboutVariables(part.Parts()[0]):
                    return [new(agents, part.Parts()[0], premises, part)];
                default:
                    return [];
            }
        }

        // A premise at another time can be asked at the end only if it is about inputs that nothing sets.
        bool IsFixed(Formula premise) => IsAboutVariables(premise) && RegistersOf(premise).All(register =>
            register is AgentRegister { Id: var id } && network[id].IsInput && !isSet(register));
    }

    /// <summary>Each <c>K</c> or <c>DK</c> that the formula needs to be true somewhere, if it is to have this verdict.</summary>
    public static IEnumerable<(Group Agents, Formula Fact)> Wanted(Network network, Formula formula, bool isTrue)
    {
        var inner = Sides(formula, isTrue).SelectMany(side => Wanted(network, side.Part, side.IsTrue));
        return isTrue && Knower(network, formula) is { } agents ? inner.Prepend((agents, formula.Parts()[0])) : inner;
    }

    public static IEnumerable<Register> RegistersOf(Formula formula) =>
        formula.Atoms().OfType<BitAtom>().SelectMany(atom => atom.Expression.Registers());

    private static List<(Formula Part, bool IsTrue)> Sides(Formula formula, bool isTrue) =>
        [.. formula.Parts()
            .Select((part, index) => (part, formula is Not || (formula is Implies && index == 0) ? !isTrue : isTrue))];

    private static Group? Knower(Network network, Formula formula) => formula switch
    {
        Knows knows => new(network[knows.Agent].Name, [knows.Agent]),
        GroupKnows knows when knows.Operator == GroupOperator.DK || knows.Group.Members.Length == 1 => knows.Group,
        _ => null,
    };

    private static bool IsAboutVariables(Formula formula) =>
        IsAboutTheEnd(formula) && formula.Atoms().All(atom => atom is BitAtom) && RegistersOf(formula).Any();

    private static bool IsAboutTheEnd(Formula formula) => formula is BitAtom or DoneAtom or DeadlockAtom or HasAtom
        || (formula is Truth or Not or And or Or or Implies && formula.Parts().All(IsAboutTheEnd));

    private enum Tense { Start, Sometime, End }
}
