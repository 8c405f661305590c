using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

/// <summary>Absurd inputs are refused and large ordinary ones work, in a real process with a heap of 2 GB.</summary>
public class LimitTests : CommandTest
{
    [ShellFact]
    public void Nested_parentheses() =>
        Refused($"{Coin}{new string('(', 100_000)}true{new string(')', 100_000)};", "--max-nesting");

    [ShellFact]
    public void Nested_negations() => Refused($"{Coin}{new string('!', 200_000)}true;", "--max-nesting");

    [ShellFact]
    public void Macros_that_double() => Refused(
        "M0(q) = {H(q)};\nAlice: {1}, {}, {}, {M60(1)};\n1: ?;\n"
            + Join(60, i => $"M{i}(q) = {{M{i - 1}(q), M{i - 1}(q)}};", "\n"),
        "--max-events");

    [ShellFact]
    public void A_huge_for() => Refused("Alice: {1}, {}, {}, do { for i in 1..2000000000 { H(1); } };\n1: ?;", "--max-events");

    [ShellFact]
    public void Forty_entangled_qubits() => Refused("Alice: {1}, {}, {}, {};\n1..40: ?;", "--max-qubits");

    [ShellFact]
    public void A_vector_larger_than_the_heap() => Refused("Alice: {1}, {}, {}, {};\n1..28: ?;", "--max-memory");

    [ShellFact]
    public void A_loop_that_makes_new_states() => Refused(Endless, "--max-loop-substates");

    [ShellFact]
    public void A_binary_file()
    {
        var bytes = new byte[100_000];
        new Random(1).NextBytes(bytes);
        File.WriteAllBytes(Here.PathOf("in.dmc"), bytes);

        ShouldFail(Limited("dmc2ispl in.dmc"), "in.dmc: error DMC00");
    }

    [ShellFact]
    public void Five_thousand_events() =>
        Works($"Alice: {{1}}, {{}}, {{}}, {{{Join(5000, _ => "H(1)", ", ")}}};\n1: ?;\nAF AG {{1 = init(1)}};", 5001);

    [ShellFact]
    public void Five_thousand_atoms() => Works($"{Coin}EF ({Join(5000, _ => "{s = 0}", " and ")});", 3);

    [ShellFact]
    public void Two_thousand_qubits() =>
        Works("Alice: {1..2000}, {}, {}, {H(2000)};\nfor i in 1..2000 { i: |0>; }\nAF {2000 = |+>};", 2);

    [Theory]
    [InlineData("--max-nesting", 1)]
    [InlineData("--max-events", 3)]
    [InlineData("--max-qubits", 2)]
    [InlineData("--max-substates", 5)]
    [InlineData("--max-rules", 5)]
    public void An_option_sets_its_limit(string option, int tooLow)
    {
        ShouldFail(Here.Run("qtp.dmc", option, $"{tooLow}"), $"Raise it with {option}", status: 3);
        Here.Run("qtp.dmc", option, "9e18").Status.Should().Be(0);
    }

    private static string Join(int count, Func<int, string> item, string separator) =>
        string.Join(separator, Enumerable.Range(1, count).Select(item));

    private Printed Limited(string script) => Here.Shell($"export DOTNET_GCHeapHardLimit=0x80000000; {script}");

    private void Refused(string source, string option) =>
        ShouldFail(Limited($"dmc2ispl {Here.Write("in.dmc", source)}"), option, status: 3);

    private void Works(string source, int configurations)
    {
        Here.Write("in.dmc", source);

        var printed = Limited("dmc2ispl in.dmc -o out.ispl && dmc2ispl check in.dmc");

        printed.Status.Should().Be(0, printed.Error);
        printed.Output.Should().StartWith($"in.dmc: {configurations} configurations");
        Here.Read("out.ispl").Should().Contain("end Formulae");
    }
}
