using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// For each <c>choose</c>, keeps the short rules that fit all that a policy picks: a constant, or a register with one.
/// </summary>
internal sealed class ChoiceRuleFinder(Model model)
{
    private readonly OrderedDictionary<Step, List<ChoiceRule>> fitting = [];

    public ImmutableArray<ChoiceRule> Picks =>
        [.. fitting.Select(each => each.Value.FirstOrDefault(new ChoiceRule(each.Key, null, null)))];

    /// <param name="configuration">What has been forgotten in it is past its variable's values.</param>
    public void Observe(Rule choice, int[] configuration)
    {
        var step = choice.Step;
        if (!fitting.TryGetValue(step, out var picks))
        {
            var ownFirst = model.Network.Registers.OrderBy(register => register.Owner != step.Actor.Agent);
            var byRegister = ownFirst.Select(register => Fit(register.Id)).OfType<ChoiceRule>();
            fitting[step] = picks = [Fit(null)!, .. byRegister.OrderBy(pick => !pick.IsOnBits && pick.Value != 0)];
        }
        picks.RemoveAll(pick => pick != Fit(pick.Register));

        ChoiceRule? Fit(RegisterId? register)
        {
            model.Space.Forest.Budget.Tick();
            if (register is not { } id)
                return new(step, choice.Outcome, null);
            var variable = (RegisterVariable)model.Layout[model.Layout.Of(id)];
            var value = configuration[model.Layout.Of(id).Value];
            if (value >= variable.Undefined)
                return null;
            return variable.Range == ValueRange.Bit && model.Network.RangeOf(step.Instruction.Event.Target()!) == ValueRange.Bit
                ? new(step, choice.Outcome ^ value, id) { IsOnBits = true }
                : new(step, (long)choice.Outcome - variable.NumberAt(value), id);
        }
    }
}
