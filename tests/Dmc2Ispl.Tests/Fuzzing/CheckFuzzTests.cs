using System.Text.Json;
using Dmc2Ispl.Tests.Support;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Fuzzing;

/// <summary>Damaged files through the whole of <c>check</c>: explanations, end queries, notes, and both methods.</summary>
public sealed class CheckFuzzTests(ITestOutputHelper output) : IDisposable
{
    private const string InternalError = "DMC0710";

    // Under the small limits a run takes milliseconds, so only a hang gets this far.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Workspace here = new();

    [Fact]
    public void Every_input_ends_in_results_or_a_diagnostic_and_the_methods_agree()
    {
        var (inputs, answered, measured, compared) = (Fuzz.Inputs / 4, 0, 0, 0);

        var failures = Fuzz.Failures(inputs, output, bytes =>
        {
            if (Check(bytes, "full") is not { } full)
                return;
            answered++;
            measured += full.Exists(result => result.TryGetProperty("value", out _)) ? 1 : 0;
            if (!full.Exists(result => result.TryGetProperty("holds", out _)) || Check(bytes, "flow") is not { } flow)
                return;
            compared++;
            Verdicts(flow).Should().Equal(Verdicts(full), "the flow method must give the verdicts of the full one");
        });

        output.WriteLine($"{inputs} inputs: {answered} answered, {measured} with end queries, {compared} by both methods.");
        failures.Should().BeEmpty();
        Math.Min(measured, compared).Should().BeGreaterThan(inputs / 100,
            "the inputs must reach the end queries and both methods");
    }

    public void Dispose() => here.Dispose();

    private static IEnumerable<bool?> Verdicts(List<JsonElement> results) =>
        results.Select(result => result.TryGetProperty("holds", out var holds) ? holds.GetBoolean() : (bool?)null);

    /// <summary>Null after an error or at a limit.</summary>
    private List<JsonElement> Check(byte[] bytes, string method)
    {
        using var patience = new CancellationTokenSource(Patience);
        string[] arguments =
        [
            "check", "-", "--explain", "--method", method,
            .. Fuzz.SmallLimits.SelectMany(limit => new[] { limit.Key.Option, $"{limit.Value}" }),
        ];
        var json = Run([.. arguments, "--json"]);
        if (json.Status >= 2)
            return null;
        Run(arguments).Status.Should().Be(json.Status);
        return [.. json.Json.Single().GetProperty("formulae").EnumerateArray()];

        Printed Run(string[] all)
        {
            var printed = here.Run(
                host => host with { OpenInput = () => new MemoryStream(bytes), Cancellation = patience.Token }, all);
            patience.IsCancellationRequested.Should().BeFalse("no input may hang the method {0}", method);
            printed.Status.Should().BeInRange(0, 3);
            (printed.Error + printed.Output).Should().NotContain(InternalError, "the method {0} must not crash", method);
            if (printed.Status >= 2)
                printed.Error.Should().Contain("error DMC");
            return printed;
        }
    }
}
