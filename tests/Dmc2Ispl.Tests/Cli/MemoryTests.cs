using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

/// <summary>Memory is measured for a whole process, so each of these runs in its own.</summary>
public class MemoryTests : CommandTest
{
    [ShellFact]
    public void A_comparison_of_two_wide_integers_stops_at_the_limit() => ShouldFail(
        Check(File.ReadAllText(Repository.PathOf("tests/cases/wrong/wide-compare.dmc"))), "Raise it with --max-memory",
        status: 3);

    [ShellFact]
    public void One_allocation_past_the_limit_names_the_option() =>
        ShouldFail(Check($"-- {new string('x', 30 << 20)}\nA: {{}}, {{}}, {{}}, {{}};"), "Raise it with --max-memory", status: 3);

    private Printed Check(string source) => Here.Shell($"dmc2ispl check {Here.Write("in.dmc", source)} --max-memory 30");
}
