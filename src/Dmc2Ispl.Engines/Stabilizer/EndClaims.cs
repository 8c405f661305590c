using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Stabilizer.Execution;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Stabilizer;

/// <summary>That every end, or some end, gives a formula of atoms and connectives this value.</summary>
internal sealed record EndRequirement(bool OfEveryEnd, Formula Formula, bool Value)
{
    /// <summary>Requirements that all hold exactly where the claim does, or null if it is about more than the ends.</summary>
    public static List<EndRequirement>? Of(Formula claim, bool value = true)
    {
        if (claim is Not not)
            return Of(not.Operand, !value);
        if ((claim is And && value) || (claim is Or && !value))
        {
            var parts = claim.Parts().Select(part => Of(part, value)).ToList();
            return parts.Contains(null) ? null : [.. parts.SelectMany(part => part!)];
        }
        // Every run ends. So `G f` is f at the end if f is true until then, and `F f` is if it is false until then.
        return claim is Temporal { Operator: var op, Operand: var f } && IsPropositional(f) && op switch
        {
            TemporalOperator.AG or TemporalOperator.EG => BeforeTheEnd(f) == true,
            TemporalOperator.AF or TemporalOperator.EF => BeforeTheEnd(f) == false,
            _ => false,
        }
            ? [new(op is TemporalOperator.AG or TemporalOperator.AF == value, f, value)]
            : null;
    }

    /// <summary>Its value in every configuration that has a step, if <c>{done}</c> and <c>{deadlock}</c> settle that.</summary>
    public static bool? BeforeTheEnd(Formula formula) => formula switch
    {
        DoneAtom or DeadlockAtom => false,
        Not not => !BeforeTheEnd(not.Operand),
        And and => and.Operands.Aggregate((bool?)true, (all, operand) => all & BeforeTheEnd(operand)),
        Or or => or.Operands.Aggregate((bool?)false, (any, operand) => any | BeforeTheEnd(operand)),
        Implies implies => !BeforeTheEnd(implies.Left) | BeforeTheEnd(implies.Right),
        _ => null,
    };

    private static bool IsPropositional(Formula formula) => formula is Not or And or Or or Implies
        ? formula.Parts().All(IsPropositional)
        : formula is Truth or BitAtom or StateAtom or InitAtom or HasAtom or DoneAtom or DeadlockAtom;
}

/// <summary>Decides one formula that is about the ends of a network.</summary>
internal sealed class EndClaims
{
    private const int MostInputs = 64;

    private readonly List<EndSignals> cases;
    private readonly List<EndRequirement> requirements;
    private readonly List<List<Signal>> sought;

    public EndClaims(StabilizerNetwork network, Formula claim)
    {
        cases = network.Ask();
        requirements = EndRequirement.Of(claim)!;
        // For each requirement and case, the runs that break it if it is of every end, and otherwise those that meet it.
        sought = requirements.ConvertAll(each => cases.ConvertAll(end =>
            end.Network.And(
                end.End.Assumed, end.Network.Xor(end.Truth(each.Formula), Signal.Of(each.OfEveryEnd == each.Value)))));
    }

    /// <summary>The first requirement that fails, with inputs for which it does if it is not of every end.</summary>
    public (int Index, double[] Inputs)? Failure()
    {
        foreach (var (index, requirement) in requirements.Index())
        {
            if (Exists(index, []) == requirement.OfEveryEnd)
                return (index, []);
            foreach (var (count, inputs) in requirement.OfEveryEnd ? [] : Inputs().Index())
            {
                if (count == MostInputs)
                    throw new StabilizerDecline($"it would have to find a run for more than {MostInputs} values of the inputs");
                if (inputs.Length > 0 && !Exists(index, inputs))
                    return (index, inputs);
            }
        }
        return null;
    }

    /// <summary>It tries only the first few.</summary>
    public bool HoldsForSomeInput() => Inputs().Take(MostInputs).Any(inputs =>
        inputs.Length > 0 && requirements.Index().All(each => Exists(each.Index, inputs) != each.Item.OfEveryEnd));

    /// <summary>The premises of implications that no end makes true, and that are false before the end.</summary>
    public IEnumerable<TextSpan> EmptyPremises()
    {
        // An `all` makes many premises of one piece of text, and one that holds clears them all.
        Dictionary<TextSpan, bool> holds = [];
        foreach (var requirement in requirements)
            Visit(requirement.Formula, cases.ConvertAll(end => end.End.Assumed), isAtEnd: false);
        return holds.Where(each => !each.Value).Select(each => each.Key);

        void Visit(Formula formula, List<Signal> asked, bool isAtEnd)
        {
            if (formula is not Implies { Left: var premise } implies)
            {
                foreach (var part in formula.Parts())
                    Visit(part, asked, isAtEnd);
                return;
            }
            var holding = cases.Select((end, i) => end.Network.And(asked[i], end.Truth(premise))).ToList();
            isAtEnd |= EndRequirement.BeforeTheEnd(premise) == false;
            if (isAtEnd && !holds.GetValueOrDefault(premise.Span) && !IsConstant(premise)
                && !(holds[premise.Span] = cases.Where((end, i) => end.Allows(holding[i])).Any()))
            {
                return;
            }
            Visit(implies.Right, holding, isAtEnd);
        }

        static bool IsConstant(Formula formula) =>
            formula.Atoms().All(atom => atom is BitAtom bits && !bits.Expression.Registers().Any());
    }

    /// <summary>Sentences on why it holds or fails.</summary>
    public (bool Holds, List<string> Sentences) Explain(EndExamples examples)
    {
        var failure = Failure();
        var (index, inputs) = failure ?? (requirements.FindIndex(each => !each.OfEveryEnd), []);
        if (index < 0)
            return (true, ["Every run ends, and each end is as the formula asks."]);
        if (failure is not null && !requirements[index].OfEveryEnd)
            return (false, [examples.NoEnd(requirements[index], cases[0], inputs)]);
        var found = Enumerable.Range(0, cases.Count).First(i => cases[i].Allows(sought[index][i]));
        return (failure is null, examples.SomeEnd(requirements[index], cases[found], sought[index][found]));
    }

    private bool Exists(int requirement, double[] inputs) => cases.Index().Any(each =>
    {
        var (end, network) = (each.Item, each.Item.Network);
        var equal = inputs.Select((value, i) => network.Compute([end.End.Choices[i].Value], one => one[0] == value ? 1 : 0));
        return end.Allows(network.And(sought[requirement][each.Index], network.All(equal)));
    });

    // Every case has the inputs first among its choices, and in one order.
    private IEnumerable<double[]> Inputs()
    {
        var values = cases[0].End.Choices.Where(each => each.At is null).Select(each => cases[0].Network.ValuesOf(each.Value))
            .ToList();
        var path = values.ConvertAll(each => (Taken: 0, Count: each.Length));
        do
        {
            path.AddRange(values.Skip(path.Count).Select(each => (0, each.Length)));
            yield return [.. path.Select((each, i) => values[i][each.Taken])];
        }
        while (CaseSplit.Advance(path));
    }
}
