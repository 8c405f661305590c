using System.Globalization;
using System.Text;
using Dmc2Ispl.Binding;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Exploration;
using Dmc2Ispl.Ispl;
using Dmc2Ispl.Models;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Text;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Fuzzing;

/// <summary>DMC2ISPL_FUZZ sets the number of inputs, for a longer run than the usual one.</summary>
public class FuzzTests(ITestOutputHelper output)
{
    private static readonly int Inputs =
        int.Parse(Environment.GetEnvironmentVariable("DMC2ISPL_FUZZ") ?? "1500", CultureInfo.InvariantCulture);

    private static readonly Dictionary<Limit, long> SmallLimits = new()
    {
        [Limit.Events] = 300,
        [Limit.EntangledQubits] = 8,
        [Limit.Substates] = 200,
        [Limit.LoopSubstates] = 30,
        [Limit.Rules] = 1000,
    };

    private readonly Mutator mutator = new();

    [Fact]
    public void Every_input_ends_in_a_result_or_a_diagnostic()
    {
        var compiled = 0;

        var failures = Failures(Inputs, bytes =>
        {
            if (Compile(bytes) is not { } model)
                return;
            foreach (var encoding in Enum.GetValues<IsplEncoding>())
                IsplWriter.Write(model, encoding, TextWriter.Null, new Budget(SmallLimits));
            compiled++;
        });

        output.WriteLine($"{Inputs} inputs, of which {compiled} compiled.");
        failures.Should().BeEmpty();
        compiled.Should().BeInRange(Inputs / 20, Inputs / 2, "the inputs must reach both the errors and the later stages");
    }

    [McmasFact]
    public void MCMAS_reads_what_compiles_and_counts_the_same_states()
    {
        var read = 0;

        var failures = Failures(Math.Max(100, Inputs / 100), bytes =>
        {
            if (Compile(bytes) is not { } model || model.Space.Reachable.Count() > 200)
                return;
            var encoding = read++ % 2 == 0 ? IsplEncoding.Agents : IsplEncoding.Compact;
            RealMcmas.Run(model, encoding).States.Should().Be($"{model.Space.Reachable.Count()}");
        });

        output.WriteLine($"MCMAS read {read} models.");
        failures.Should().BeEmpty();
        read.Should().BePositive();
    }

    /// <summary>Null after an error, which must print.</summary>
    private static Model Compile(byte[] bytes)
    {
        var budget = new Budget(SmallLimits);
        var source = ValueOf(SourceDecoder.Decode("fuzz.dmc", bytes), null);
        var network = source is null ? null : ValueOf(FrontEnd.Load(source, budget), source);
        return network is null ? null : ValueOf(Explorer.Explore(network, budget), source);
    }

    private static T ValueOf<T>(Result<T> result, SourceText source)
        where T : class
    {
        Assert.Equal(result.Diagnostics.Any(diagnostic => diagnostic.Severity != Severity.Warning), result.Value is null);
        foreach (var diagnostic in result.Diagnostics)
        {
            Assert.DoesNotContain(
                "``", diagnostic.Message.Replace("```", "", StringComparison.Ordinal), StringComparison.Ordinal);
            DiagnosticPrinter.Write(TextWriter.Null, diagnostic, "fuzz.dmc", source, colour: false);
        }
        return result.Value;
    }

    private List<string> Failures(int inputs, Action<byte[]> run) => DeepStack.Run(() =>
    {
        List<string> failures = [];
        for (var seed = 0; seed < inputs && failures.Count < 10; seed++)
        {
            var bytes = mutator.Input(seed);
            var failure = Record.Exception(() => run(bytes));
            if (failure is null or LimitException)
                continue;
            failures.Add($"seed {seed}: {failure.Message}");
            output.WriteLine($"seed {seed}: {failure}\n{Encoding.UTF8.GetString(bytes)}");
        }
        return failures;
    });
}
