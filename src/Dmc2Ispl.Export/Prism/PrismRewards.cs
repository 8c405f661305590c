using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Prism;

/// <summary>A reward structure for each tally that <c>Rmin</c> or <c>Rmax</c> asks about, and for <c>time</c>.</summary>
internal sealed class PrismRewards(Model model)
{
    private readonly Dictionary<string, List<(string Action, PrismTerm Guard, double Amount)>> items = [];

    /// <summary>One query for each structure.</summary>
    public ImmutableArray<RewardQuery> Asked { get; } =
        [.. model.Network.Properties.OfType<RewardQuery>().DistinctBy(query => query.Tally)];

    /// <summary>A tally's name may be no identifier of PRISM's, so its number stands for it.</summary>
    public static string NameOf(RewardQuery query) => query.Tally is { } tally ? $"\"tally{tally.Value + 1}\"" : "\"time\"";

    public void Add(RewardQuery query, string action, PrismTerm guard, double amount)
    {
        items.TryAdd(NameOf(query), []);
        items[NameOf(query)].Add((action, guard, amount));
    }

    public void Write(PrismPrinter output)
    {
        foreach (var query in Asked)
        {
            output.Line();
            output.Comment(query.Tally is { } tally ? $"The tally {model.Network.Tallies[tally.Value]}." : "The ticks.");
            output.Line($"rewards {NameOf(query)}");
            output.Indent = 2;
            foreach (var (action, guard, amount) in items.GetValueOrDefault(NameOf(query)) ?? [("idle", PrismTerm.True, 0)])
                output.Write($"[{action}] ").Write(guard).Line(FormattableString.Invariant($" : {amount:R};"));
            output.Indent = 0;
            output.Line("endrewards");
        }
    }
}
