using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Time;

/// <summary>Where time meets the engines that were built for other questions.</summary>
public sealed class TimedCornerTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    // The control is held by nobody, is spent, or has come back from the attacker.
    [Theory]
    [InlineData("1", "", "c?(E, m);", "c!(A, 0);", "|01>")]
    [InlineData("1, 2", "", "X(2); c?(E, m);", "c!(A, 0);", "|00>")]
    [InlineData("1", "2", "qc?(E, 2);", "X(2); qc!(A, 2);", "|00>")]
    public void An_attack_keeps_the_qubits_that_only_a_tick_still_uses(
        string held, string hers, string before, string written, string state)
    {
        var printed = here.Feed(
            $$"""
            A: {{{held}}}, {}, {}, do { {{before}} wait(1); Mz(1, r); };
            E: {{{hers}}}, {}, {}, do { {{written}} };
            1, 2: {{state}};
            tick { CNOT(2, 1); }
            Attack=? [E, {r = 1}] expect 1;
            Attack=? [rushing E, {r = 1}] expect 1;
            """,
            "check", "-");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
        printed.Output.Should().Contain("1 as written").And.NotContain("0 as written");
    }

    [Fact]
    public void An_attacker_keeps_her_half_of_a_pair_that_a_tick_passes_on()
    {
        var printed = here.Feed(
            """
            A: {1}, {}, {}, do { c?(E, g); wait(1); Mz(1, r); };
            E: {3}, {}, {}, do { Mz(3, m); c!(A, m); };
            1: |0>; 2, 3: ghz;
            tick { CNOT(2, 1); }
            Attack=? [E, {g = r}] expect 1;
            """,
            "check", "-");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
    }

    [Theory]
    [InlineData("Rmin", true)]
    [InlineData("Rmax", false)]
    public void A_least_mean_over_loops_names_the_engines_of_prism_that_get_it_right(string query, bool isNamed) => here
        .Feed(
            $"A: {{}}, {{}}, {{}}, do {{ x := 0; while !x {{ choose(x); }} wait(3); }}; {query}=? [time];", "-", "--to", "prism")
        .Output.Contains("Use -explicit or -exact", StringComparison.Ordinal).Should().Be(isNamed);

    [Theory]
    [InlineData("")]
    [InlineData("rushing")]
    public void An_attack_gives_no_value_where_a_tick_leaks_to_the_attacker(string manner)
    {
        var printed = here.Feed(
            $$"""
            A: {1}, {}, {k}, do { cX(1, k); wait(1); c?(E, g); };
            E: {2}, {}, {}, do { wait(1); Mz(2, m); c!(A, m); };
            1, 2: |00>;
            tick { CNOT(1, 2); }
            Attack=? [{{manner}} E, {g = k}];
            """,
            "check", "-");

        printed.Status.Should().Be(3);
        printed.Error.Should().Contain("DMC1960").And.Contain("qubit 2, which E holds");
    }

    [Theory]
    [InlineData("{time > 2000000000}] expect 0", 0)]
    [InlineData("{time <= 2000000000}] expect inf", 0)]
    [InlineData("{time <= 2500000000}]", 3)]
    public void Faults_does_not_take_a_late_time_for_an_earlier_one(string question, int status) => here
        .Feed("A: {}, {}, {}, do { for i in 1..3 { wait(10^9); } }; Faults=? [" + question + ";", "check", "-")
        .Status.Should().Be(status);

    [Fact]
    public void A_long_wait_under_a_formula_meets_the_limit_on_work()
    {
        var printed = here.Feed("A: {}, {}, {}, do { wait(10^9); }; AF {done};", "check", "-", "--max-work", "1");

        printed.Status.Should().Be(3);
        printed.Error.Should().Contain("a wait of over").And.Contain("--max-work");
    }
}
