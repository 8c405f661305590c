using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>What comes to light while steps are worked out: errors, warnings, and limits that are passed.</summary>
internal sealed class ExplorationLog(ExplorationContext context)
{
    private const double SuspiciousChance = 1e-8;

    private readonly Dictionary<Step, int> substatesMade = [];
    private readonly HashSet<string> reported = [];

    public List<StepFault> RunErrors { get; } = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    public RoundingDrift Drift { get; } = new();

    /// <summary>Those listed, and the parts of the symbolic ones.</summary>
    public long RuleCount { get; private set; }

    /// <summary>Does some work on a step, and takes note of what its effect has met with.</summary>
    /// <param name="work">Gives the number of rules that it has made.</param>
    public void Observe(Step step, StepEffect effect, Func<int> work)
    {
        var budget = context.Budget;
        var span = step.Instruction.Span;
        var substates = context.Engine.SubstateCount;
        try
        {
            budget.Tick();
            RuleCount += work();
            budget.Require(
                Limit.Rules, RuleCount,
                "Exploring finds too many cases of the steps, likely from many values of integers or many quantum states");
            if (step.Instruction.InLoop && context.Engine.SubstateCount > substates)
            {
                substatesMade[step] = substatesMade.GetValueOrDefault(step) + context.Engine.SubstateCount - substates;
                if (substatesMade[step] > budget[Limit.LoopSubstates])
                {
                    throw budget.Exceeded(
                        Limit.LoopSubstates,
                        $"Exploring finds that {step.Instruction.Text} keeps making new quantum states{LikelyCause(step)}");
                }
            }
        }
        catch (LimitException limit)
        {
            throw limit.At(span);
        }
        if (effect.LeastChance < SuspiciousChance)
            Warn(Warnings.UnlikelyOutcome(span, effect.LeastChance, KrausOperators.HasStatedChances(step.Instruction.Event)));
        if (effect.Quantum.Discarded is var (discarded, others))
            Warn(Notes.PrepDiscards(span, discarded.Value, ModelPrinter.Qubits(others)));
        Drift.Add(step, effect.Quantum.Swallowed);
    }

    /// <summary>With free coins an error may turn out to be impossible, so then none can stand for another.</summary>
    public void Report(StepFault fault)
    {
        if (context.Abstraction is not null || IsNew(fault.Diagnostic))
            RunErrors.Add(fault);
    }

    // Any event in a loop may be the one that moves the state on, so the others are looked at if this one explains nothing.
    private string LikelyCause(Step step)
    {
        var inLoops = context.Network.Agents.SelectMany(agent => agent.Instructions).Where(each => each.InLoop);
        var causes = inLoops.Prepend(step.Instruction).SelectMany(each => each.Event.Flatten())
            .Concat(context.Network.Tick.Events).Select(CauseIn).OfType<string>();
        return causes.FirstOrDefault() is { } cause ? $", likely {cause}" : "";
    }

    private static string? CauseIn(Event e) => e switch
    {
        ApplyChannel { Kind: ChannelKind.Damp } => "because damping changes the amplitudes a little more in each round",
        ApplyGate gate when gate.Angles.Any(MayBeOdd) => "by an odd angle",
        Measure { Angle: { } angle } when MayBeOdd(angle) => "by an odd angle",
        _ => null,
    };

    private static bool MayBeOdd(Expression angle) =>
        angle is not Literal { Value: var value } || Math.Abs(Math.IEEERemainder(value, Math.PI / 2)) > Tolerance.Equal;

    private void Warn(Diagnostic warning)
    {
        if (IsNew(warning))
            Diagnostics.Add(warning);
    }

    // Once for each place in the file, however many combinations of values or turns of a `for` meet it.
    private bool IsNew(Diagnostic diagnostic) => reported.Add($"{diagnostic.Code} {diagnostic.Span?.Start}");
}
