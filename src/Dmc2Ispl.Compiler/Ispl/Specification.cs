using System.Diagnostics;
using Dmc2Ispl.Emitting;
using Dmc2Ispl.Ispl.Tree;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Comparison = Dmc2Ispl.Ispl.Tree.Comparison;

namespace Dmc2Ispl.Ispl;

/// <summary>Where an encoding keeps the model's variables.</summary>
internal interface IStorage
{
    /// <summary>
    /// That a variable has one of the values, which ascend. They are some but not all of its reachable ones, except for a flag: a
    /// reader wants to see that tested even where the answer is always the same.
    /// </summary>
    IsplExpression Test(VariableId variable, IReadOnlyList<int> values);

    /// <summary>The variable of one of the <see cref="Integers.InArithmetic"/>.</summary>
    IsplVariable IntegerOf(VariableId register);
}

/// <summary>The propositions, groups and formulae, which both encodings write alike.</summary>
internal sealed class Specification
{
    private readonly Model model;
    private readonly IStorage storage;
    private readonly ImmutableArray<string> agentNames;
    private readonly IsplExpression tautology;
    private readonly NameScope groupNames = IsplNames.NewScope();
    private readonly Dictionary<Group, Word> groups = [];
    private readonly Dictionary<Proposition, Word> propositions = [];
    private readonly List<Line> evaluation = [];
    private readonly List<Line> groupLines = [];
    private readonly List<Line> formulae = [];

    /// <param name="anyVariable">ISPL says "true" by comparing a variable with itself.</param>
    /// <param name="wantedGroups">Groups to declare even if no claim names them.</param>
    public Specification(
        Model model, IStorage storage, ImmutableArray<string> agentNames, IsplVariable anyVariable,
        IEnumerable<Group> wantedGroups)
    {
        (this.model, this.storage, this.agentNames) = (model, storage, agentNames);
        tautology = new Comparison(new Reference(anyVariable), "=", new Reference(anyVariable));
        foreach (var group in wantedGroups.Where(group => !group.Members.IsEmpty))
            NameOf(group);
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
    }

    public IsplFile Complete(IEnumerable<string> heading, IEnumerable<IsplAgent> agents, IsplExpression initial) =>
        new(heading, agents, evaluation, Printable(initial), groupLines, formulae);

    private IsplExpression Translate(Formula formula) => formula switch
    {
        Truth truth => Constant(truth.Value),
        Atom atom => NameOf(atom),
        Not not => IsplExpression.Not(Translate(not.Operand)),
        And and => and.Operands.IsEmpty ? Constant(true) : IsplExpression.All(and.Operands.Select(Translate)),
        Or or => or.Operands.IsEmpty ? Constant(false) : IsplExpression.Any(or.Operands.Select(Translate)),
        Implies implies => new Chain("->", [Translate(implies.Left), Translate(implies.Right)]),
        Temporal temporal => new Prefixed(temporal.Operator.ToString(), Translate(temporal.Operand)),
        Until until => new Bracketed(until.OnAllPaths ? "A" : "E", Translate(until.Left), " U ", Translate(until.Right)),
        Knows knows => new Bracketed("K", new Word(agentNames[knows.Agent.Value]), ", ", Translate(knows.Operand)),
        GroupKnows knows => new Bracketed(knows.Operator.ToString(), NameOf(knows.Group), ", ", Translate(knows.Operand)),
        _ => throw new UnreachableException($"Unhandled formula {formula}"),
    };

    private Word Constant(bool value) => NameOf(value ? new Proposition("true", Condition.True) : new("false", Condition.False));

    private Word NameOf(Atom atom)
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

    private Word NameOf(Proposition meant)
    {
        if (propositions.TryGetValue(meant, out var name))
            return name;
        name = propositions[meant] = new($"p{propositions.Count + 1}");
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
        Arithmetic arithmetic when Sums.IsLong(arithmetic) =>
            IsplExpression.All(Translate(arithmetic.IsDefined()), new Sums(arithmetic, storage.IntegerOf).Calculate()),
        Arithmetic arithmetic => Translate(SetCondition.Of(arithmetic, model)),
        Parity parity when Parities.IsLong(parity) => Parities.Calculate(parity, storage.IntegerOf),
        Parity parity => Parities.Spell(parity.Operands.Select(Translate)),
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

    private Word NameOf(Group group)
    {
        if (groups.TryGetValue(group, out var name))
            return name;
        name = groups[group] = new(groupNames.Take(group.Name));
        groupLines.Add(new GroupLine(name.Text, [.. group.Members.Distinct().Select(member => agentNames[member.Value])]));
        return name;
    }
}
