using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Export.Prism;

/// <summary>The queries in PRISM's language, and the labels that they and the other formulae are made of.</summary>
internal sealed class PrismQueries
{
    private const int LongestComment = 200;

    private readonly Model model;
    private readonly FormulaChecker checker;
    private readonly OrderedDictionary<Proposition, PrismWord> atoms = [], checkedParts = [];
    private readonly List<(ModelProperty Query, PrismTerm Target)> queries = [];

    public PrismQueries(Model model, FormulaChecker checker)
    {
        (this.model, this.checker) = (model, checker);
        foreach (var property in model.Network.Formulae)
        {
            foreach (var atom in property.Formula.Atoms())
                Translate(atom);
            if (property is ReachabilityQuery query)
                queries.Add((query, Translate(query.Formula)));
            else if (property is RewardQuery)
                queries.Add((property, new PrismWord("ended")));
        }
    }

    public void WriteLabels(PrismState state, PrismPrinter output)
    {
        foreach (var (labels, remark) in new[] { (atoms, ""), (checkedParts, ", as dmc2ispl's own checker finds it") })
        {
            if (labels.Count > 0)
                output.Line();
            foreach (var (proposition, label) in labels)
            {
                output.Comment(proposition.Text + remark);
                output.Write($"label {label.Text} = ").Write(state.Translate(Shorten(proposition.Condition))).Line(";");
            }
        }
    }

    /// <param name="prefix">What each query's line starts with.</param>
    public void WriteQueries(PrismInitialStates starts, PrismPrinter output, string prefix)
    {
        foreach (var (query, target) in queries)
        {
            // A run stops counting at the target, so no start beyond one that is in the target would be looked at.
            var (direction, letter, mayStopEarly) = query is RewardQuery reward
                ? (reward.Extreme, $"R{{{PrismRewards.NameOf(reward)}}}", !(model.Space.Initial & model.Space.Terminal).IsEmpty)
                : (((ReachabilityQuery)query).Extreme, "P", IsPartlyMetAtStart((ReachabilityQuery)query));
            var isFiltered = starts.AreDeclared || (starts.AreSeveral && mayStopEarly);
            var extreme = direction == Extreme.Min ? "min" : "max";
            output.Line();
            output.Comment($"Line {model.Network.Source.LineOf(query.Span.Start)}: {query.Text}");
            if (query is RewardQuery { Extreme: Extreme.Min } && model.Space.HasLoops)
                output.Comment("Use -explicit or -exact: the default engine's value is too low if a loop can be free of cost.");
            output.Write(prefix).Write(isFiltered ? $"filter({extreme}, " : "").Write($"{letter}{extreme}=? [ F ")
                .Write(target).Line(isFiltered ? " ], start);" : " ];");
        }
        var others = model.Network.Properties.Where(property => property is not (ReachabilityQuery or RewardQuery)).ToList();
        if (others.Count > 0)
            output.Line();
        foreach (var other in others)
            output.Comment($"Left out, as it is no Pmin or Pmax: {other.Text}");
    }

    private bool IsPartlyMetAtStart(ReachabilityQuery query) =>
        query.Extreme == Extreme.Min && checker.HoldsForSomeInput(query.Formula) && !checker.Holds(query.Formula);

    // About one register, its values say more plainly what is meant than a test that it is defined and then arithmetic.
    private Condition Shorten(Condition condition) =>
        condition.Variables().Distinct().ToList() is [var only] && model.Layout[only] is RegisterVariable
            ? SetCondition.Of(condition, model)
            : condition;

    private PrismTerm Translate(Formula formula) => formula switch
    {
        Truth truth => truth.Value ? PrismTerm.True : PrismTerm.False,
        Atom atom => Label(atoms, "p", Proposition.Of(atom, model)),
        Not not => PrismTerm.Not(Translate(not.Operand)),
        And and => PrismTerm.All(and.Operands.Select(Translate)),
        Or or => PrismTerm.Any(or.Operands.Select(Translate)),
        Implies implies => new PrismInfix("=>", [Translate(implies.Left), Translate(implies.Right)]),
        _ => Label(checkedParts, "c", new(FormulaPrinter.Print(model.Network, formula, LongestComment), Check(formula))),
    };

    private Condition Check(Formula formula)
    {
        try
        {
            return SetCondition.Of(checker.Satisfying(formula), model, "Writing this formula as a label for PRISM");
        }
        catch (LimitException limit)
        {
            throw limit.At(formula.Span);
        }
    }

    private static PrismWord Label(OrderedDictionary<Proposition, PrismWord> labels, string letter, Proposition proposition)
    {
        labels.TryAdd(proposition, new($"\"{letter}{labels.Count + 1}\""));
        return labels[proposition];
    }
}
