using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Fuzzing;

/// <summary>Damaged files through the compiler, as far as ISPL.</summary>
public class FuzzTests(ITestOutputHelper output)
{
    [Fact]
    public void Every_input_ends_in_a_result_or_a_diagnostic()
    {
        var compiled = 0;

        var failures = Fuzz.Failures(Fuzz.Inputs, output, bytes =>
        {
            if (Compile(bytes) is not { } model)
                return;
            foreach (var encoding in Enum.GetValues<IsplEncoding>())
                IsplWriter.Write(model, encoding, TextWriter.Null, new Budget(Fuzz.SmallLimits));
            compiled++;
        });

        output.WriteLine($"{Fuzz.Inputs} inputs, of which {compiled} compiled.");
        failures.Should().BeEmpty();
        compiled.Should().BeInRange(Fuzz.Inputs / 20, Fuzz.Inputs / 2,
            "the inputs must reach both the errors and the later stages");
    }

    [McmasFact]
    public void MCMAS_reads_what_compiles_and_counts_the_same_states()
    {
        var read = 0;

        var failures = Fuzz.Failures(Math.Max(100, Fuzz.Inputs / 100), output, bytes =>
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
        var budget = new Budget(Fuzz.SmallLimits);
        var source = ValueOf(SourceDecoder.Decode("fuzz.dmc", bytes), null);
        var network = source is null ? null : ValueOf(FrontEnd.Load(source, budget), source);
        return network is null ? null : ValueOf(Explorer.Explore(network, budget), source);
    }

    private static T ValueOf<T>(Result<T> result, SourceText source)
        where T : class
    {
        Assert.Equal(result.Diagnostics.Any(diagnostic => diagnostic.IsError), result.Value is null);
        foreach (var diagnostic in result.Diagnostics)
        {
            Assert.DoesNotContain(
                "``", diagnostic.Message.Replace("```", "", StringComparison.Ordinal), StringComparison.Ordinal);
            DiagnosticPrinter.Write(TextWriter.Null, diagnostic, "fuzz.dmc", source, colour: false);
        }
        return result.Value;
    }
}
