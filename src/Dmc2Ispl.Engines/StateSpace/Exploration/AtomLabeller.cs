using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>Says what each atom means in terms of the variables, so that no back end needs a vector.</summary>
internal sealed class AtomLabeller(Model model, QubitLabeller qubits, List<Diagnostic> warnings)
{
    private readonly VariableLayout layout = model.Layout;
    private readonly ConfigurationSpace space = model.Space;

    private Condition Deadlock => field ??= new AllOf(
    [
        new Negation(model.Done),
        .. model.Steps.Where(step => step is { Partner: null, IsGuarded: false }).GroupBy(step => step.Actor.Agent).Select(own =>
            new Negation(new OneOf(layout.PlaceOf(own.Key), [.. own.Select(step => step.Actor.Place).Order()]))),
        .. model.Steps.Where(step => step.Partner is not null || step.IsGuarded).Select(step => new Negation(model.Awaits(step))),
    ]);

    public Condition Label(Atom atom) => atom switch
    {
        BitAtom { Expression: var expression } when IsArithmetic(expression) => new ArithmeticCondition(expression, layout),
        BitAtom { Expression: var expression } => new AllOf(
        [
            .. expression.Registers().Distinct().Select(bit => new OneOf(layout.Of(((AgentRegister)bit).Id), [0, 1])),
            IsOne(expression),
        ]),
        HasAtom has => FlagIn(layout.FlagOf(has.Agent, has.Qubit), FlagVariable.Held, FlagVariable.Known),
        KnownStateAtom known => FlagIn(layout.FlagOf(known.Agent, known.Qubit), FlagVariable.Known),
        DoneAtom => model.Done,
        DeadlockAtom => Deadlock,
        InitAtom or StateAtom or SameStateAtom => Compare(atom),
        _ => throw new UnreachableException($"Unhandled atom {atom}"),
    };

    private bool IsArithmetic(Expression expression) => expression is Total or Binary or FunctionCall
        || (expression is Register register && model.Network.RangeOf(register) != ValueRange.Bit)
        || expression.Operands().Any(IsArithmetic);

    private Condition Compare(Atom atom)
    {
        var (equal, nearlyEqual, nearlyProduct) = qubits.Label(atom);
        if (nearlyEqual is not null && !space.Where(space.Reachable, new AllOf([nearlyEqual, new Negation(equal)])).IsEmpty)
            warnings.Add(Warnings.NearlyEqualSides(atom.Span));
        else if (nearlyProduct)
            warnings.Add(Warnings.NearlyProductSide(atom.Span));
        return equal;
    }

    private Condition IsOne(Expression expression)
    {
        switch (expression)
        {
            case Literal constant:
                return constant.Value == 1 ? Condition.True : Condition.False;
            case AgentRegister bit:
                return new OneOf(layout.Of(bit.Id), [1]);
            case BitProduct product:
                return new AllOf([.. product.Factors.Select(IsOne)]);
            case BitSum sum:
                ImmutableArray<Condition> terms = [.. sum.Terms.Where(term => term is not Literal).Select(IsOne)];
                var odd = terms switch { [] => Condition.False, [var only] => only, _ => new OddParity(terms) };
                var isInverted = sum.Terms.Count(term => term is Literal { Value: 1 }) % 2 == 1;
                return !isInverted ? odd : odd is Negation negation ? negation.Operand : new Negation(odd);
            default:
                throw new UnreachableException($"Unhandled expression {expression}");
        }
    }

    private static Condition FlagIn(VariableId? flag, params ImmutableArray<int> values) =>
        flag is { } variable ? new OneOf(variable, values) : Condition.False;
}
