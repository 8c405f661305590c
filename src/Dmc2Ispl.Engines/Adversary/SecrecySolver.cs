using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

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
        return result.Value is { } answer && AsWritten(attack, query) is { } chance
            ? result with { Value = answer with { Baseline = new(chance, "asWritten", "as written") } }
            : result;
    }

    // Null if she overwrites an input that the goal reads, for then it is another goal, or if the value is past a limit.
    private double? AsWritten(AttackBy attack, EndQuery query)
    {
        HashSet<Register> mentioned = [.. attack.Goal.Atoms().OfType<BitAtom>().SelectMany(atom => atom.Expression.Registers())];
        var events = network[attack.Attacker].Instructions.SelectMany(each => each.Event.Flatten());
        if (events.Any(e => e.Target() is { } set && mentioned.Contains(set)))
            return null;
        try
        {
            return new EndSolver(network, budget).Solve(query with { Question = new ChanceOf(attack.Goal) }).Value?.Value;
        }
        catch (LimitException)
        {
            return null;
        }
    }
}
