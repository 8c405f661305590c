using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>Answers <c>Guess</c> and <c>Attack</c>.</summary>
internal sealed class SecrecySolver(Network network, Budget budget)
{
    public Result<EndAnswer> Solve(EndQuery query) => DeepStack.Run(() =>
    {
        try
        {
            return query.Question switch
            {
                GuessOf guess => new GuessSolver(network, budget).Solve(guess, query.Given, query.Span),
                AttackBy attack => Attack(attack, query),
                _ => throw new UnreachableException($"{query.Question} is not about secrecy"),
            };
        }
        catch (LimitException limit)
        {
            throw limit.At(query.Span);
        }
    });

    private Result<EndAnswer> Attack(AttackBy attack, EndQuery query)
    {
        var result = new AttackSolver(network, attack, query.Span, budget).Solve();
        return result.Value is { } answer
            ? result with { Value =
                answer with { Baseline = WrittenValue.Of(network, [attack.Attacker], attack.Goal, query, budget) } }
            : result;
    }
}
