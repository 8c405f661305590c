using System.Text.RegularExpressions;

namespace Dmc2Ispl.Benchmarks;

/// <summary>Networks that run in time. The files state their own closed forms, where no result is given here.</summary>
internal static class TimeWorkloads
{
    public static ImmutableDictionary<string, Func<int, Workload>> Families { get; } = new Dictionary<string, Func<int, Workload>>
    {
        ["asap"] = Asap,
        ["policy"] = n => Of($"policy {n}", "large/policy", ("n", $"{n}")),
        ["cut-off"] = n => Of($"cut-off {n}", "time/cut-off", ("cutoff", $"{n}"), ("p", $"min(1/2, 5/{n})")),
        ["deadline"] = Deadline,
    }.ToImmutableDictionary();

    private static Workload Of(string name, string file, params (string Name, string Value)[] constants) => new(
        name,
        constants.Aggregate(
            File.ReadAllText(Bench.InRepository($"tests/cases/{file}.dmc")),
            (text, constant) =>
                Regex.Replace(text, $"const {constant.Name} = [^;]*;", $"const {constant.Name} = {constant.Value};")),
        null,
        []);

    private static Workload Deadline(int n)
    {
        var links = Of($"deadline {n}", "time/two-links", ("p", $"2/{n}"));
        return links with { Text = $"{links.Text}P=? [{{time <= {n}}}] expect (1 - q^{n})^2;\n" };
    }

    // The wait is the longest of n geometric ones, and each repeater keeps one qubit for the difference of her links' waits.
    private static Workload Asap(int n)
    {
        const double Failure = 0.5, Kept = 1 - (2 * 0.01);
        double[] chances = [.. Enumerable.Range(0, 80).Select(failures => (1 - Failure) * Math.Pow(Failure, failures))];
        var weights = chances;
        for (var link = 1; link < n; link++)
            weights = [.. chances.Select((p, t) => p * weights.Select((w, u) => w * Math.Pow(Kept, Math.Abs(t - u))).Sum())];
        double Over(int ticks) => Math.Pow(1 - Math.Pow(Failure, ticks), n);
        return Of($"asap {n}", "large/asap", ("n", $"{n}")) with
        {
            Results =
            [
                new("", Value: Enumerable.Range(0, 80).Sum(ticks => 1 - Over(ticks))),
                new("", Value: Over(5)),
                new("", Value: (1 + weights.Sum()) / 2),
            ],
        };
    }
}
