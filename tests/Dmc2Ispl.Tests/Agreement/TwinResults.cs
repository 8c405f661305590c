using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator.Hazards;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>The twin's results for a file's properties, by their indices. A query that is an error is left out.</summary>
/// <param name="Values">The range of each query's value, with its tolerance.</param>
internal sealed record TwinResults(List<(int Index, bool Holds)> Verdicts, List<(int Index, double Least, double Most)> Values)
{
    /// <summary>Null if the network is too large for the twin, or if no query has a value.</summary>
    public static TwinResults? Of(SplitFile file)
    {
        var network = Pipeline.Bind(file.Text);
        var results = new TwinResults([], []);
        TwinChecker? checker = null;
        if (network.Formulae.Any())
        {
            if (TwinModel.Explore(network, Trials.MostConfigurations) is not { } model)
                return null;
            model.Faults.Should().BeEmpty("the file is meant to be valid");
            checker = new(model);
        }
        var ends = new TwinEnds(network);
        foreach (var (index, property) in network.Properties.Index())
        {
            if (property is Claim claim)
                results.Verdicts.Add((index, checker!.Holds(claim.Formula)));
            else if (property is EndQuery query && BoundsOf(ends, query) is var (least, most))
                results.Values.Add((index, least - Slack(query, least), most + Slack(query, most)));
        }
        return results.Values.Count > 0 ? results : null;
    }

    private static double Slack(EndQuery query, double value) => query.Tolerance * Math.Max(1, Math.Abs(value));

    private static (double Least, double Most)? BoundsOf(TwinEnds ends, EndQuery query) => query.Question is GuessOf
        ? ends.Guess(query) is var (lower, upper, _) ? (lower, upper) : null
        : ends.Answer(query) is { } value ? (value, value) : null;
}
