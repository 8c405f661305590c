using System.Text.Json;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>A random file of end queries, each on a line of its own, that the command line can be asked about in parts.</summary>
internal sealed class QueryFile(string text)
{
    public Network Network { get; } = Pipeline.Bind(text);

    public List<EndQuery> Queries => [.. Network.Properties.Cast<EndQuery>()];

    /// <summary>Checks the file with these in place of its queries.</summary>
    public Printed Ask(params IEnumerable<string> queries)
    {
        var lines = text.Split('\n').Where(line => !line.Contains("=?", StringComparison.Ordinal));
        using var here = new Workspace();
        return here.Feed(string.Join('\n', lines.Concat(queries.Select(query => $"{query};"))), "check", "-", "--json");
    }

    /// <summary>The JSON of each query. The test fails unless all are answered.</summary>
    public List<JsonElement> Answers(params IReadOnlyList<string> queries)
    {
        var printed = Ask(queries);
        printed.Status.Should().Be(0, "{0} have values, but it printed {1}", string.Join("; ", queries), printed.Error);
        return [.. printed.Json.Single().GetProperty("formulae").EnumerateArray().Should().HaveSameCount(queries).And.Subject];
    }

    public void ShouldRefuse(EndQuery query)
    {
        var printed = Ask(query.Text);
        printed.Status.Should().Be(2, "{0} is an error, but it printed {1}", query.Text, printed.Output);
    }
}
