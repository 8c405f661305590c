using Dmc2Ispl.Models;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Exploration;

/// <summary>What comes to light while steps are worked out: errors, warnings, and limits that are passed.</summary>
internal sealed class Remarks(Setting setting)
{
    private const double SuspiciousChance = 1e-8;

    private readonly Dictionary<Step, int> substatesMade = [];
    private readonly HashSet<string> reported = [];

    public List<Fault> Faults { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    public Drift Drift { get; } = new();

    /// <summary>Those listed, and the parts of those in bulk.</summary>
    public long RuleCount { get; private set; }

    /// <summary>Does some work on a step, and takes note of what its effect has met with.</summary>
    /// <param name="work">Gives the number of rules that it has made.</param>
    public void Observe(Step step, StepEffect effect, Func<int> work)
    {
        var (budget, span, substates) = (setting.Budget, step.Instruction.Span, setting.Engine.SubstateCount);
        try
        {
            budget.Tick();
            RuleCount += work();
            budget.Require(
                Limit.Rules, RuleCount,
                "Exploring finds too many cases of the steps, likely from many values of integers or many quantum states");
            if (step.Instruction.InLoop && setting.Engine.SubstateCount > substates)
            {
                substatesMade[step] = substatesMade.GetValueOrDefault(step) + setting.Engine.SubstateCount - substates;
                budget.Require(
                    Limit.LoopSubstates, substatesMade[step],
                    $"Exploring finds that {step.Instruction.Text} keeps making new quantum states, likely by an odd angle");
            }
        }
        catch (LimitException limit)
        {
            throw limit.At(span);
        }
        if (effect.LeastChance < SuspiciousChance)
            Warn(Text.Warnings.UnlikelyOutcome(span, effect.LeastChance));
        if (effect.Quantum.Discarded is var (discarded, others))
            Warn(Notes.PrepDiscards(span, discarded.Value, ModelPrinter.Qubits(others)));
        Drift.Add(step, effect.Quantum.Swallowed);
    }

    /// <summary>With free coins an error may turn out to be impossible, so then none can stand for another.</summary>
    public void Report(Fault fault)
    {
        if (setting.Skeleton is not null || IsNew(fault.Diagnostic))
            Faults.Add(fault);
    }

    private void Warn(Diagnostic warning)
    {
        if (IsNew(warning))
            Warnings.Add(warning);
    }

    // Once for each place in the file, however many combinations of values or turns of a `for` meet it.
    private bool IsNew(Diagnostic diagnostic) => reported.Add($"{diagnostic.Code} {diagnostic.Span?.Start}");
}
