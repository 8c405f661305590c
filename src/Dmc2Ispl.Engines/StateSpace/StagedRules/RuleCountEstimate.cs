using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.StagedRules;

/// <summary>Tells from its text whether a step may have too many rules to list.</summary>
internal static class RuleCountEstimate
{
    // A table over so few variables is little larger than their symbolic rules, unless they are integers with very many values.
    private const int FewRegisters = 4, FewQubits = 11, TimesAsManyForFew = 128;

    public static bool MayBeWide(Step step, LevelTest[] open, ExplorationContext context)
    {
        var few = context.Forest.FewCases;
        // Symbolic rules have no guards, amounts or snapshots.
        if (open.Length == 0 || step.Instruction.Event is SendQubit || step.IsGuarded || !step.Snapshots.IsEmpty
            || step.Instruction.Event.Flatten().Any(e => e is AddToTally addition && context.Rewarded.Contains(addition.Tally)))
            return false;
        var registers = 0;
        var qubits = 0;
        var cases = 1.0;
        foreach (var look in open)
        {
            var variable = context.Layout.Variables[context.Layout.Coding[look.Level].Variable];
            qubits += variable is QubitVariable ? 1 : 0;
            if (variable is RegisterVariable register)
            {
                registers++;
                cases *= register.Range.Count;
            }
        }
        return few == 0 || qubits > FewQubits || HasManyOutcomes(step, context)
            || (registers > 2 && cases > (registers > FewRegisters ? few : few * TimesAsManyForFew));
    }

    /// <summary>Whether it is a macro that leaves many outcomes in its registers, or in draws.</summary>
    public static bool HasManyOutcomes(Step step, ExplorationContext context)
    {
        if (step.Instruction.Event is not MacroCall call)
            return false;
        var kept = call.Flatten().Where(e => e is not Assign).Select(e => e.Target()).OfType<AgentRegister>().Distinct().Count();
        return Math.Pow(2, Math.Max(kept, context.DrawsAt(step.Actor).Count())) > context.Forest.FewCases;
    }
}
