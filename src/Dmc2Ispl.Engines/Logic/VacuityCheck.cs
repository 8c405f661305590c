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
    private readonly Lazy<StateSet> atStart = new(model.Space.Initial), anywhere = new(model.Space.Reachable);

    // An `all` makes many premises of one piece of text. It is usual for some of them to be empty, so one that holds clears them
    // all.
    private readonly Dictionary<TextSpan, Diagnostic?> found = [];

    public IEnumerable<Diagnostic> Remarks()
    {
        List<Diagnostic> warnings = [];
        foreach (var property in model.Network.Formulae)
        {
            if (property is Claim { Formula: Implies top } && !checker.HoldsForSomeInput(top.Left))
                warnings.Add(Warnings.VacuousImplication(top.Left.Span));
            else
                Visit(property.Formula, property is Claim ? atStart : anywhere, isAtStart: property is Claim);
        }
        return warnings.Concat(found.Values.OfType<Diagnostic>()).DistinctBy(remark => remark.Span);
    }

    // The set holds all configurations in which the formula is asked about.
    private void Visit(Formula formula, Lazy<StateSet> asked, bool isAtStart)
    {
        model.Space.Forest.Budget.Tick();
        if (formula is not Implies { Left: var premise } implies)
        {
            var staysHere = formula is Not or And or Or;
            foreach (var part in formula.Parts())
                Visit(part, staysHere ? asked : anywhere, staysHere && isAtStart);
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
        ReferenceEquals(set, model.Space.Initial) ? checker.AtStart(premise)
        : !premise.Atoms().Any(atom => model.MeaningOf(atom) is Deferred) ? checker.Among(set, premise)
        : premise is And and ? and.Operands.Aggregate(set, Cheaply)
        : set;

    public static bool IsConstant(Formula formula) =>
        formula.Atoms().All(atom => atom is BitAtom bits && !bits.Expression.Registers().Any());
}
