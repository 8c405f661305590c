using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Planning;

internal enum Method { Auto, Full, Flow }

/// <summary>
/// The ways to a model, in the order in which to try them. A guess at the cost picks the order, and may be wrong, so a way
/// that meets a limit gives over to the next.
/// </summary>
internal sealed class Methods(Network network, Budget budget, CheckOptions options)
{
    // Logarithms of the full method's cost: up to the first it takes milliseconds, and past the second no machine is enough.
    private const double Small = 10, Reach = 28;

    // A few rules can make a huge diagram, so a trial bounds that work too.
    private const int TicksPerRule = 100;

    private IEnumerator<Attempt>? attempts;
    private LimitException? firstLimit;

    /// <summary>The model by the next way that gives one.</summary>
    /// <exception cref="LimitException">No way is left. It is the first limit that the user has set, or can raise.</exception>
    public Result<Model> Next()
    {
        attempts ??= Attempts().GetEnumerator();
        while (attempts.MoveNext())
        {
            var (method, allowed) = attempts.Current;
            try
            {
                var result = method == Method.Flow
                    ? OutcomeExplorer.Explore(network, allowed)
                    : Explorer.Explore(network, allowed);
                allowed.MostTicks = long.MaxValue;
                return result;
            }
            catch (LimitException limit)
            {
                GiveUp(limit);
            }
        }
        throw options.Method == Method.Auto ? FlowAdvice.AddTo(firstLimit!, network) : firstLimit!;
    }

    /// <summary>The present way has met a limit, while exploring or later.</summary>
    public void GiveUp(LimitException limit) => firstLimit ??= attempts!.Current.Budget == budget ? limit : null;

    private IEnumerable<Attempt> Attempts()
    {
        Attempt full = new(Method.Full, budget), flow = new(Method.Flow, budget);
        if (options.Method != Method.Auto || OutcomeExplorer.WhyNot(network) is not null)
            return [options.Method == Method.Flow ? flow : full];
        var breadth = CostEstimate.OfFull(network);
        if (breadth > Reach)
            return [new(Method.Full, Trial()), flow, full];
        // Where the circuit is wide in itself, the flow method has as large a vector, and slower kernels.
        return breadth <= Small || options.NeedsCounts || CostEstimate.OfFlow(network, budget) >= breadth - 2
            ? [full, flow]
            : [new(
                Method.Flow, budget.Another((Limit.Substates, 50_000), (Limit.Work, 2_000), (Limit.Memory, 2_048))), full, flow];
    }

    // The guess counts gates that may entangle nothing. A network that stays small in spite of it fits within these limits.
    private Budget Trial()
    {
        var events = network.Agents.Sum(agent => (long)agent.End);
        var (qubits, cases) = options.NeedsCounts ? (21, 20_000) : (14, 1_000);
        var (substates, rules) = (cases + (4 * events), cases + (16 * events));
        var trial = budget.Another((Limit.EntangledQubits, qubits), (Limit.Substates, substates), (Limit.Rules, rules));
        trial.MostTicks = TicksPerRule * rules;
        return trial;
    }

    private sealed record Attempt(Method Method, Budget Budget);
}
