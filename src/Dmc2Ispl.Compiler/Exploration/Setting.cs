using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Exploration;

/// <summary>What stays the same while a network is explored.</summary>
/// <param name="Skeleton">Null unless the qubits are left out.</param>
internal sealed record Setting(Layout Layout, FactorValues Factors, QuantumEngine Engine, Forest Forest, ISkeleton? Skeleton)
{
    private readonly List<Update> updates = [];
    private readonly ILookup<Position, VariableId>? draws = Skeleton?.Draws.Where(draw => draw is not InputDraw)
        .ToLookup(draw => draw is StepDraw step ? step.At : ((EventDraw)draw).At, Layout.Of);

    public Network Network => Layout.Network;

    public Budget Budget => Forest.Budget;

    // Work space for making a rule, of which there may be millions.
    public List<Assignment> Old { get; } = [];

    public List<Assignment> Made { get; } = [];

    public List<Change> Changes { get; } = [];

    public Event EventAt(Position at) => Network[at.Agent].Instructions[at.Place].Event;

    public IEnumerable<VariableId> DrawsAt(Position at) => draws?[at] ?? [];

    /// <summary>The values that some tests of levels stand for, by ascending variable.</summary>
    public ImmutableArray<Assignment> Decode(ImmutableArray<Look> looks)
    {
        var values = ImmutableArray.CreateRange(looks, (look, coding) =>
            new Assignment(new(coding[look.Level].Variable), coding.ValueAt(look.Level, look.Value)!.Value), Layout.Coding);
        return Layout.Coding.IsPlain ? values : values.Sort((a, b) => a.Variable.Value - b.Variable.Value);
    }

    public ImmutableArray<Assignment> Decode(ImmutableArray<int> levels, ImmutableArray<int> digits) =>
        Decode([.. levels.Select((level, i) => new Look(level, digits[i]))]);

    /// <summary>Adds some changes to each rule in a node of <see cref="RuleSets"/>.</summary>
    public int Join(ReadOnlySpan<Change> changes, int rules)
    {
        var ascending = Change.Updates(changes, Layout.Coding, backwards: false, updates);
        for (var i = ascending.Length - 1; i >= 0; i--)
            rules = Forest.Rules.With(ascending[i], rules);
        return rules;
    }

    /// <summary>Of what a branch has done before an error, only its draws count.</summary>
    public Change BeforeFault(Assignment from, Branch branch)
    {
        var drawn = Layout[from.Variable] is DrawVariable ? branch.Get(from.Variable) : null;
        return new(from.Variable, from.Value, drawn ?? from.Value, Access.Read);
    }
}
