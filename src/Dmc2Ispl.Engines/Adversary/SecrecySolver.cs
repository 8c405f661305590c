using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary.Trees;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>Answers <c>Guess</c>, <c>Entropy</c>, <c>Attack</c> and <c>KeyRate</c>.</summary>
internal sealed class SecrecySolver(Network network, Budget budget)
{
    // What the rushing form of a plain query may cost: millions of steps, and numbers in its program.
    private const long TrialWork = 1_000, TrialSize = 4_000_000;

    public Result<EndAnswer> Solve(EndQuery query) => DeepStack.Run(() =>
    {
        try
        {
            return query.Question switch
            {
                GuessOf guess => new GuessSolver(network, budget).Solve(guess, query.Given, query.Span),
                EntropyOf entropy => new EntropySolver(network, budget).Solve(entropy, query),
                AttackQuestion attack => Attack(attack, query),
                _ => throw new UnreachableException($"{query.Question} is not about secrecy"),
            };
        }
        catch (LimitException limit)
        {
            throw limit.At(query.Span);
        }
    });

    // The goal of an Attack that has no condition and keeps nothing.
    private static Formula? FreeGoal(EndQuery query) =>
        query is { Question: AttackBy { Kept: [] } attack, Given: null } ? attack.Goal : null;

    private Result<EndAnswer> Attack(AttackQuestion attack, EndQuery query)
    {
        var result = Optimum(attack, query, budget);
        if (result.Value is not { } answer)
            return result;
        if (attack is AttackBy { Goal: var goal })
            answer = answer with { Baseline = WrittenValue.Of(network, [attack.Attacker], goal, query, budget) };
        if (!attack.IsRushing && RushingRemark(attack, query, answer) is { } remark)
            answer = answer with { Remarks = answer.Remarks.Insert(0, remark) };
        return result with { Value = answer };
    }

    // The circuit of one fixed order splits into independent rounds, so it is used wherever it can be.
    private Result<EndAnswer> Optimum(AttackQuestion attack, EndQuery query, Budget allowed)
    {
        if (FreeGoal(query) is not { } goal || network.FirstTimed is not null)
            return new GameTreeSolver(network, query, allowed).Solve();
        if (!attack.IsRushing)
            return new AttackSolver(network, (AttackBy)attack, query.Span, allowed).Solve();
        var order = new RushingOrder(network, attack.Attacker, allowed);
        var isEager = order.IsEagerFor(goal);
        return isEager && order.Best(goal) is { } ordered
            ? new AttackSolver(ordered, (AttackBy)attack, query.Span, allowed).Solve()
            : new GameTreeSolver(network, query, allowed).Solve(isEager);
    }

    private ValueRemark? RushingRemark(AttackQuestion attack, EndQuery query, EndAnswer plain)
    {
        var (order, name) = (new RushingOrder(network, attack.Attacker, budget), network[attack.Attacker].Name);
        var (lower, upper) = plain.Bounds!.Value;
        var isSettled = attack is AttackBy
            ? plain.Value == 1
                || (FreeGoal(query) is { } goal && order.IsEagerFor(goal) && ReferenceEquals(order.Best(goal), network))
            : !order.MayReceiveEarlier();
        if (isSettled)
            return null;
        if (Rushing(attack with { IsRushing = true }, query) is not { Bounds: var (least, most) } rushing)
        {
            return order.MayReceiveEarlier()
                ? new(
                    "rushingUnknown", $"{name} may be able to receive earlier than written, and a rushing {name} is not covered")
                : null;
        }
        // With statistics to keep, only one side of each value is proved.
        var margin = attack.Kept.IsEmpty ? 0 : query.Tolerance / 10;
        return (attack is AttackBy ? least > upper + margin : most < lower - margin)
            ? new("rushing", $"for a rushing {name}", rushing.Value)
            : null;
    }

    private EndAnswer? Rushing(AttackQuestion attack, EndQuery query)
    {
        try
        {
            var small = budget.Another((Limit.Work, TrialWork), (Limit.Program, TrialSize));
            return Optimum(attack, query with { Question = attack }, small).Value;
        }
        catch (LimitException)
        {
            return null;
        }
    }
}
