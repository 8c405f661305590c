using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>What stays the same while a network is explored.</summary>
/// <param name="Abstraction">Null unless the qubits are left out.</param>
internal sealed record ExplorationContext(
    VariableLayout Layout, FactorValues Factors, PureStateSimulator Engine, Forest Forest, IClassicalAbstraction? Abstraction)
{
    private readonly List<LevelUpdate> updates = [];
    private readonly ILookup<ProgramPoint, VariableId>? draws = Abstraction?.Draws.Where(draw => draw is not InputDraw)
        .ToLookup(draw => draw is StepDraw step ? step.At : ((EventDraw)draw).At, Layout.Of);

    public Network Network => Layout.Network;

    public Budget Budget => Forest.Budget;

    /// <summary>The tallies whose amounts the rules keep.</summary>
    public HashSet<TallyId> Rewarded { get; } =
        [.. Layout.Network.Properties.OfType<RewardQuery>().Select(query => query.Tally).OfType<TallyId>()];

    // Work space for making a rule, of which there may be millions.
    public List<FactorAssignment> Old { get; } = [];

    public List<FactorAssignment> Made { get; } = [];

    public List<VariableChange> Changes { get; } = [];

    public Event EventAt(ProgramPoint at) => Network[at.Agent].Instructions[at.Place].Event;

    public IEnumerable<VariableId> DrawsAt(ProgramPoint at) => draws?[at] ?? [];

    /// <summary>The values that some tests of levels stand for, by ascending variable.</summary>
    public ImmutableArray<FactorAssignment> Decode(ImmutableArray<LevelTest> looks)
    {
        var values = ImmutableArray.CreateRange(looks, (look, coding) =>
            new FactorAssignment(new(coding[look.Level].Variable), coding.ValueAt(look.Level, look.Value)!.Value), Layout.Coding);
        return Layout.Coding.IsPlain ? values : values.Sort((a, b) => a.Variable.Value - b.Variable.Value);
    }

    public ImmutableArray<FactorAssignment> Decode(ImmutableArray<int> levels, ImmutableArray<int> digits) =>
        Decode([.. levels.Select((level, i) => new LevelTest(level, digits[i]))]);

    /// <summary>Adds some changes to each rule in a node of <see cref="RuleSets"/>.</summary>
    public int Join(ReadOnlySpan<VariableChange> changes, int rules)
    {
        var ascending = VariableChange.Updates(changes, Layout.Coding, backwards: false, updates);
        for (var i = ascending.Length - 1; i >= 0; i--)
            rules = Forest.Rules.With(ascending[i], rules);
        return rules;
    }

    /// <summary>Of what a branch has done before an error, only its draws count.</summary>
    public VariableChange BeforeFault(FactorAssignment from, StepBranch branch)
    {
        var drawn = Layout[from.Variable] is DrawVariable ? branch.Get(from.Variable) : null;
        return new(from.Variable, from.Value, drawn ?? from.Value, VariableAccess.Read);
    }
}
