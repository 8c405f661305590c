using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Ispl;

/// <summary>Where an encoding keeps the model's variables.</summary>
internal interface IStorage
{
    /// <summary>
    /// That a variable has one of the values, which ascend. They are some but not all of its reachable ones, except for a flag: a
    /// reader wants to see that tested even where the answer is always the same.
    /// </summary>
    IsplExpression Test(VariableId variable, IReadOnlyList<int> values);

    /// <summary>The variable of one of the <see cref="IsplIntegers.InArithmetic"/>.</summary>
    IsplVariable IntegerOf(VariableId register);
}

/// <summary>The propositions, groups and formulae, which both encodings write alike.</summary>
internal sealed class IsplSpecification
{
    private readonly Model model;
    private readonly IStorage storage;
    private readonly ImmutableArray<string> agentNames;
    private readonly IsplExpression tautology;
    private readonly NameScope groupNames = IsplNames.NewScope();
    private readonly Dictionary<Group, IsplWord> groups = [];
    private readonly Dictionary<Proposition, IsplWord> propositions = [], ofFairness = [];
    private readonly List<IsplLine> evaluation = [];
    private readonly List<IsplLine> groupLines = [];
    private readonly List<IsplLine> fairness = [];
    private readonly List<IsplLine> formulae = [];
    private readonly FairSteps? fairSteps;
    private bool isInFairness;

    /// <param name="anyVariable">ISPL says "true" by comparing a variable with itself.</param>
    /// <param name="wantedGroups">Groups to declare even if no claim names them.</param>
    public IsplSpecification(
        Model model, IStorage storage, ImmutableArray<string> agentNames, IsplVariable anyVariable,
        IEnumerable<Group> wantedGroups)
    {
        (this.model, this.storage, this.agentNames) = (model, storage, agentNames);
        tautology = new IsplComparison(new IsplReference(anyVariable), "=", new IsplReference(anyVariable));
        foreach (var group in wantedGroups.Where(group => !group.Members.IsEmpty))
            NameOf(group);
        fairSteps = model.Network.Fairness.Any(each => each.Recurring is null) ? new(model) : null;
        var number = 0;
        foreach (var property in model.Network.Properties)
        {
            if (property is not Claim claim)
            {
                formulae.Add(new CommentLine($"Left out, as ISPL has no probabilities: {property.Text}"));
                continue;
            }
            formulae.Add(new CommentLine($"{++number}. {claim.Text}{(claim.Expected ? "" : " expect false")}"));
            formulae.Add(new FormulaLine(Translate(claim.Formula)));
        }
        if (number == 0)
        {
            formulae.Add(new CommentLine("The network has no formula, and MCMAS demands one. This one is always true."));
            formulae.Add(new FormulaLine(Constant(true)));
        }
        WriteFairness();
    }

    public IsplFile Complete(IEnumerable<string> heading, IEnumerable<IsplAgent> agents, IsplExpression initial) =>
        new(heading, agents, evaluation, Printable(initial), groupLines, fairness, formulae);

    // MCMAS keeps the unfair states in a proposition that it has met in this section, so the section gets its own.
    private void WriteFairness()
    {
        isInFairness = true;
        foreach (var recurring in model.Network.Fairness.Select(each => each.Recurring).OfType<Formula>())
        {
            fairness.Add(new CommentLine($"fair {FormulaPrinter.Print(model.Network, recurring)}"));
            fairness.Add(new FormulaLine(Translate(recurring)));
        }
        foreach (var constraint in fairSteps?.Constraints() ?? [])
            fairness.Add(new FormulaLine(NameOf(constraint)));
    }

    // Only X can tell whether an agent does take the step of an empty `while`, since it changes nothing. A premise makes her.
    // That costs MCMAS dearly, so it stands only where the verdict turns on it.
    private IsplExpression TranslateLinear(OnAllRuns claim)
    {
        if (fairSteps is null || !fairSteps.NeedsSpinning(claim))
            return Translate(claim.Path);
        var stays = fairSteps.LeftByAnyMove().Select(NameOf)
            .Select(at => new IsplInfix("->", [at, new IsplPrefix("X", at)]));
        var spins = IsplExpression.Any(IsplExpression.Not(NameOf(fairSteps.Spinning)), IsplExpression.All(stays));
        return new IsplInfix("->", [new IsplPrefix("G", new IsplPrefix("F", spins)), Translate(claim.Path)]);
    }

    // MCMAS lets a step to a configuration without fair runs refute A(f U g). Its AF and E(f U g) leave those out.
    private IsplExpression TranslateAmongFair(Until until)
    {
        model.Space.Forest.Budget.Require(
            Limit.Rules, (long)Math.Min(WrittenSize(until), 1e18), "Beside `fair`, MCMAS needs each g of A(f U g) three times");
        var (left, right) = (Translate(until.Left), Translate(until.Right));
        var neither = IsplExpression.Not(IsplExpression.Any(left, right));
        var breaksOff = new IsplCall("E", IsplExpression.Not(right), " U ", neither);
        return IsplExpression.All(new IsplPrefix("AF", right), IsplExpression.Not(breaksOff));

        static double WrittenSize(Formula formula) => formula is Until { OnAllPaths: true } inner
            ? WrittenSize(inner.Left) + (3 * WrittenSize(inner.Right))
            : 1 + formula.Parts().Sum(WrittenSize);
    }

    private IsplExpression Translate(Formula formula) => formula switch
    {
        Truth truth => Constant(truth.Value),
        Atom atom => NameOf(atom),
        Not not => IsplExpression.Not(Translate(not.Operand)),
        And and => and.Operands.IsEmpty ? Constant(true) : IsplExpression.All(and.Operands.Select(Translate)),
        Or or => or.Operands.IsEmpty ? Constant(false) : IsplExpression.Any(or.Operands.Select(Translate)),
        Implies implies => new IsplInfix("->", [Translate(implies.Left), Translate(implies.Right)]),
        Temporal temporal => new IsplPrefix(temporal.Operator.ToString(), Translate(temporal.Operand)),
        Until { OnAllPaths: true } until when model.Network.Fairness.Any(each => each.Recurring is not null) =>
            TranslateAmongFair(until),
        Until until => new IsplCall(until.OnAllPaths ? "A" : "E", Translate(until.Left), " U ", Translate(until.Right)),
        OnAllRuns linear => new IsplPrefix("LTL", TranslateLinear(linear)),
        PathPrefix prefix => new IsplPrefix(prefix.Operator.ToString(), Translate(prefix.Operand)),
        PathUntil until => new IsplInfix("U", [Translate(until.Left), Translate(until.Right)]),
        Knows knows => new IsplCall("K", new IsplWord(agentNames[knows.Agent.Value]), ", ", Translate(knows.Operand)),
        GroupKnows knows => new IsplCall(knows.Operator.ToString(), NameOf(knows.Group), ", ", Translate(knows.Operand)),
        _ => throw new UnreachableException($"Unhandled formula {formula}"),
    };

    private IsplWord Constant(bool value) =>
        NameOf(value ? new Proposition("true", Condition.True) : new("false", Condition.False));

    private IsplWord NameOf(Atom atom)
    {
        try
        {
            return NameOf(Proposition.Of(atom, model));
        }
        catch (LimitException limit)
        {
            throw limit.At(atom.Span);
        }
    }

    private IsplWord NameOf(Proposition meant)
    {
        var (known, letter) = isInFairness ? (ofFairness, 'f') : (propositions, 'p');
        if (known.TryGetValue(meant, out var name))
            return name;
        name = known[meant] = new($"{letter}{known.Count + 1}");
        evaluation.Add(new CommentLine(meant.Text));
        evaluation.Add(new PropositionLine(name.Text, Printable(Translate(meant.Condition))));
        return name;
    }

    private IsplExpression Translate(Condition condition) => condition switch
    {
        OneOf test => Translate(test),
        Negation negation => IsplExpression.Not(Translate(negation.Operand)),
        AllOf all => IsplExpression.All(all.Operands.Select(Translate)),
        AnyOf any => IsplExpression.Any(any.Operands.Select(Translate)),
        ArithmeticCondition arithmetic when IsplSums.IsLong(arithmetic) =>
            IsplExpression.All(Translate(arithmetic.IsDefined()), new IsplSums(arithmetic, storage.IntegerOf).Calculate()),
        ArithmeticCondition arithmetic => Translate(SetCondition.Of(arithmetic, model)),
        OddParity parity when IsplParities.IsLong(parity) => IsplParities.Calculate(parity, storage.IntegerOf),
        OddParity parity => IsplParities.Spell(parity.Operands.Select(Translate)),
        _ => throw new UnreachableException($"Unhandled condition {condition}"),
    };

    private IsplExpression Translate(OneOf test)
    {
        if (model.Layout[test.Variable] is FlagVariable)
            return storage.Test(test.Variable, test.Values);
        var reachable = model.Space.Values[test.Variable.Value];
        var values = test.Values.RemoveAll(value => reachable.BinarySearch(value) < 0);
        if (values.IsEmpty || values.Length == reachable.Length)
            return values.IsEmpty ? IsplExpression.False : IsplExpression.True;

        // "Entangled" names no system, so it can only be said as "none of the others".
        return model.Layout[test.Variable] is QubitVariable && model.Factors.FactorAt(test.Variable, values[0]) is null
            ? IsplExpression.Not(storage.Test(test.Variable, [.. reachable.Except(values)]))
            : storage.Test(test.Variable, values);
    }

    private IsplExpression Printable(IsplExpression condition) =>
        ReferenceEquals(condition, IsplExpression.True) ? tautology
        : ReferenceEquals(condition, IsplExpression.False) ? IsplExpression.Not(tautology)
        : condition;

    private IsplWord NameOf(Group group)
    {
        if (groups.TryGetValue(group, out var name))
            return name;
        name = groups[group] = new(groupNames.Take(group.Name));
        groupLines.Add(new GroupLine(name.Text, [.. group.Members.Distinct().Select(member => agentNames[member.Value])]));
        return name;
    }
}
