using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Tells the user whose file the full method cannot finish what keeps it from the flow method.</summary>
internal static class FlowAdvice
{
    // The limits that listing the substates can cause.
    private static readonly Limit[] Avoidable = [Limit.EntangledQubits, Limit.Substates, Limit.Rules, Limit.Memory];

    /// <summary>The same limit if the flow method can take the file, or has nothing to offer.</summary>
    public static LimitException AddTo(LimitException limit, Network network)
    {
        var diagnostic = limit.Diagnostic;
        if (network.InitialStates.IsEmpty || network.FirstTimed is not null
            || !Avoidable.Any(each => each.Code == diagnostic.Code)
            || Obstacles(network).ToList() is not [_, ..] obstacles)
        {
            return limit;
        }
        var advice = "The flow method lists no substates and may get further. It would take this file without "
            + $"{string.Join(", and without ", obstacles)}.";
        return new(diagnostic with { Hint = $"{diagnostic.Hint} {advice}".TrimStart() });
    }

    private static IEnumerable<string> Obstacles(Network network)
    {
        var source = network.Source;
        if (network.Agents.SelectMany(agent => agent.Instructions).FirstOrDefault(each => each.InLoop) is { } loop)
            yield return $"`while` (first on line {source.LineOf(loop.Span.Start)})";
        if (network.Properties.OfType<ReachabilityQuery>().FirstOrDefault() is { } query)
            yield return $"Pmin and Pmax (first on line {source.LineOf(query.Span.Start)})";
        if (network.Properties.OfType<RewardQuery>().FirstOrDefault() is { } reward)
            yield return $"Rmin and Rmax (first on line {source.LineOf(reward.Span.Start)})";
        if (network.ModelAtoms.OfType<SameStateAtom>().FirstOrDefault() is { } atom)
            yield return $"atoms that compare two lists of qubits (first on line {source.LineOf(atom.Span.Start)})";
    }
}
