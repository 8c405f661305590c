using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.StagedRules;

/// <summary>
/// A long expression, worked out as its registers come. Its state stands in a branch like a macro's own register.
/// </summary>
internal sealed record StagedExpression(VariableId Slot, PartialEvaluator Partial);

/// <summary>One event of a wide step. It happens only if its guard, where it has one, has that value.</summary>
/// <param name="Index">Its position in <see cref="Footprint.Flatten"/> of the step.</param>
/// <param name="Verdict">For an <c>if</c>, the guard of the events inside it.</param>
internal sealed record StagedEvent(Event Event, int Index, FactorAssignment? Guard, VariableId? Verdict)
{
    /// <summary>For each of its expressions; null for a short one.</summary>
    public StagedExpression?[] Sums { get; } = new StagedExpression?[Event.Expressions().Length];
}

/// <summary>One stage of a wide step: it looks at one more variable, or does one event.</summary>
/// <param name="Depth">Where the variable stands among the levels that are still unseen.</param>
internal sealed record StepStage(int Level, int Depth, StagedEvent? Staged)
{
    /// <summary>The sums that then take a register's value.</summary>
    public List<(StagedExpression Sum, Register Register)> Feeds { get; } = [];
}

/// <summary>
/// A wide step as a row of stages. Each variable is looked at just before its first use and let go after its last, and a register
/// goes into all long expressions that will want it at once. So little has to be kept from one stage to the next.
/// </summary>
internal sealed class StagePlan
{
    private const int MostRegistersKept = 3;

    private readonly ExplorationContext context;
    private readonly VariableLayout layout;
    private readonly List<int> unseen;
    private readonly Dictionary<VariableId, int> lastUse = [];

    // The stage after which each register has its present value.
    private readonly Dictionary<VariableId, int> settled = [];
    private readonly ILookup<int, VariableId> drawsByEvent;
    private int slotCount;

    /// <param name="known">The places, and what the qubit names stand for.</param>
    /// <param name="levels">All that the step looks at, ascending.</param>
    public StagePlan(ExplorationContext context, Step step, ImmutableArray<FactorAssignment> known, ImmutableArray<int> levels)
    {
        this.context = context;
        layout = context.Layout;
        Step = step;
        Known = known;
        Levels = levels;
        unseen = [.. levels];
        var e = step.Instruction.Event;
        slotCount = e.Registers().OfType<LocalRegister>().Select(local => local.Index + 1).DefaultIfEmpty().Max();
        drawsByEvent = context.DrawsAt(step.Actor).ToLookup(draw => layout[draw] is EventDraw own ? own.Index : -1);
        foreach (var (variable, value) in known)
            See(variable, layout.Coding.Find(variable.Value, value).Level);
        foreach (var draw in step.Positions.SelectMany(context.DrawsAt).Where(draw => layout[draw] is StepDraw))
            See(draw);
        AddAll(step.Copies.CastArray<Event>(), Add(e, 0, null), null);
        if (e is Test)
            lastUse[layout.PlaceOf(step.Actor.Agent)] = Stages.Count - 1;
    }

    public Step Step { get; }

    public ImmutableArray<FactorAssignment> Known { get; }

    public ImmutableArray<int> Levels { get; }

    public List<StepStage> Stages { get; } = [];

    /// <summary>Whether no later stage mentions a variable.</summary>
    public bool IsOver(VariableId variable, int stage) => lastUse.GetValueOrDefault(variable) <= stage;

    public VariableId VariableOf(Register register) =>
        register is LocalRegister local ? StepBranch.Local(local.Index) : layout.Of(((AgentRegister)register).Id);

    // Gives the index of the next event.
    private int Add(Event e, int index, FactorAssignment? guard)
    {
        if (e is MacroCall call)
            return AddAll(call.Events, index + 1, guard);
        var staged = new StagedEvent(e, index, guard, e is Conditional ? StepBranch.Local(slotCount++) : null);
        var read = e.Expressions().SelectMany(expression => expression.Registers()).Select(VariableOf);
        var shared = e.Expressions().SelectMany(SharedRegisters.Of).Select(VariableOf);
        foreach (var variable in shared.Concat(read.OrderBy(variable => variable.Value)))
            See(variable);
        List<VariableId> used = [.. e is Conditional ? [] : Touched(e), .. drawsByEvent[index]];
        var target = (e is Send ? context.EventAt(Step.Partner!.Value) : e).Target();
        if (target is not null)
            used.Add(VariableOf(target));
        foreach (var variable in used.OrderBy(variable => variable.Value))
            See(variable);

        foreach (var (i, expression) in e.Expressions().Index())
        {
            if (expression.Registers().Distinct().Count() > MostRegistersKept)
                used.Add((staged.Sums[i] = Begin(expression)).Slot);
            else
                used.AddRange(expression.Registers().Select(VariableOf));
        }
        if (guard is { } own)
            used.Add(own.Variable);
        used.ForEach(variable => lastUse[variable] = Stages.Count);
        if (target is not null)
            settled[VariableOf(target)] = Stages.Count;
        Stages.Add(new(-1, -1, staged));
        if (e is not Conditional conditional)
            return index + 1;
        index = AddAll(conditional.Then, index + 1, new(staged.Verdict!.Value, 1));
        return AddAll(conditional.Else, index, new(staged.Verdict.Value, 0));
    }

    private int AddAll(ImmutableArray<Event> events, int index, FactorAssignment? guard) =>
        events.Aggregate(index, (next, e) => Add(e, next, guard));

    private IEnumerable<VariableId> Touched(Event e)
    {
        foreach (var operand in e.Qubits())
        {
            if (Resolve(operand) is not { } qubit)
                continue;
            if (layout.FlagOf(Step.Actor.Agent, qubit) is { } flag)
                yield return flag;
            if (context.Abstraction is null)
                yield return layout.Of(qubit);
        }
    }

    private QubitId? Resolve(QubitOperand operand) => operand is NamedQubit { Name: var name }
        ? layout.QubitAt(name, Known.First(each => each.Variable == layout.Of(name)).Value)
        : ((NumberedQubit)operand).Qubit;

    // A macro's own register that nothing has set is undefined from the first stage on.
    private StagedExpression Begin(Expression expression)
    {
        int StageOf(Register register) => settled.GetValueOrDefault(VariableOf(register));

        var sum = new StagedExpression(
            StepBranch.Local(slotCount++), new(expression, context.Network, register => StageOf(register)));
        foreach (var register in sum.Partial.Registers)
            Stages[StageOf(register)].Feeds.Add((sum, register));
        return sum;
    }

    private void See(VariableId variable)
    {
        if (variable.Value >= 0)
            See(variable, layout.Coding.LevelOf(variable.Value));
    }

    private void See(VariableId variable, int level)
    {
        if (unseen.BinarySearch(level) is not (>= 0 and var depth))
            return;
        unseen.RemoveAt(depth);
        lastUse[variable] = settled[variable] = Stages.Count;
        Stages.Add(new(level, depth, null));
    }
}
