using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>Finds the implications that say nothing, because what stands before the arrow is never true.</summary>
internal sealed class VacuityCheck(Model model, FormulaChecker checker)
{
    // An `all` makes many premises of one piece of text. It is usual for some of them to be empty, so one that holds clears them
    // all.
    private readonly Dictionary<TextSpan, Diagnostic?> found = [];

    /// <summary>Claims and queries may range over different configurations, so each kind has its checker.</summary>
    public static IEnumerable<Diagnostic> Remarks(Model model, FormulaChecker checker) =>
        checker.All.IsEmpty ? [] : model.Network.Formulae
        .GroupBy(property => property is Claim ? checker : checker.ForQueries)
        .SelectMany(kind => new VacuityCheck(model, kind.Key).Remarks(kind));

    private IEnumerable<Diagnostic> Remarks(IEnumerable<ModelProperty> properties)
    {
        List<Diagnostic> warnings = [];
        foreach (var property in properties)
        {
            switch (property is Claim ? property.Formula : null)
            {
                case Implies top when !checker.HoldsForSomeInput(top.Left):
                    warnings.Add(Warnings.VacuousImplication(top.Left.Span));
                    break;
                case OnAllRuns { Path: Implies { Left: var premise } }
                    when premise.IsAboutOneRun() && (checker.Linear.Starts(premise, value: true) & checker.Initial).IsEmpty:
                    warnings.Add(Notes.PremiseOnNoRun(premise.Span));
                    break;
                default:
                    Visit(property.Formula, new(property is Claim ? checker.Initial : checker.All), isAtStart: property is Claim);
                    break;
            }
        }
        return warnings.Concat(found.Values.OfType<Diagnostic>()).DistinctBy(remark => remark.Span);
    }

    // The set holds all configurations in which the formula is asked about.
    private void Visit(Formula formula, Lazy<StateSet> asked, bool isAtStart)
    {
        model.Space.Forest.Budget.Tick();
        if (formula is not Implies { Left: var premise } implies || premise.IsAboutOneRun())
        {
            var staysHere = formula is Not or And or Or or Implies or OnAllRuns;
            foreach (var part in formula.Parts())
                Visit(part, staysHere ? asked : new(checker.All), staysHere && isAtStart);
            return;
        }
        var holding = new Lazy<StateSet>(() => Cheaply(asked.Value, premise));
        if (!found.TryGetValue(premise.Span, out var note) || note is not null)
        {
            // Below an empty premise all are empty, and one on constants alone is meant to be.
            if (holding.Value.IsEmpty && (asked.Value.IsEmpty || IsConstant(premise)))
                return;
            found[premise.Span] = holding.Value.IsEmpty ? Notes.EmptyPremise(premise.Span, isAtStart) : null;
        }
        Visit(premise, asked, isAtStart);
        Visit(implies.Right, holding, isAtStart);
    }

    // A deferred atom is too dear to work out twice, so a part with one counts as true.
    private StateSet Cheaply(StateSet set, Formula premise) =>
        ReferenceEquals(set, checker.Initial) ? checker.AtStart(premise)
        : !premise.Atoms().Any(atom => model.MeaningOf(atom) is Deferred) ? checker.Among(set, premise)
        : premise is And and ? and.Operands.Aggregate(set, Cheaply)
        : set;

    public static bool IsConstant(Formula formula) =>
        formula.Atoms().All(atom => atom is BitAtom bits && !bits.Expression.Registers().Any());
}
