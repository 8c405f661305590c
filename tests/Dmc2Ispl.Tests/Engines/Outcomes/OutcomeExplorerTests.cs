using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Engines.Circuits;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Engines.Outcomes;

public class OutcomeExplorerTests
{
    public static TheoryData<string> Families =>
        ["ghz", "election", "swap", "nested-swap", "line", "tree", "grid", "ring", "sifting", "two-systems"];

    [Theory, MemberData(nameof(Families))]
    public void A_small_member_of_a_family_agrees_with_the_full_method(string family) =>
        Agrees(Pipeline.Bind(new Scrambled(1).Network(family, family is "grid" ? 1 : family is "sifting" ? 2 : 4)))
            .Should().BeTrue();

    [Theory, MemberData(nameof(Families))]
    public void A_large_member_has_the_expected_verdicts(string family)
    {
        var network = Pipeline.Bind(new Scrambled(2).Network(family, family is "grid" ? 8 : 40));

        var model = OutcomeExplorer.Explore(network, new()).Value;

        model.Verdicts().Should().Equal(network.Properties.Cast<Claim>().Select(claim => claim.Expected));
    }

    [Fact]
    public void Counts_are_exact_where_every_outcome_is_kept()
    {
        BigInteger? Count(string family) =>
            OutcomeExplorer.Explore(Pipeline.Bind(new Scrambled(3).Network(family, 50)), new()).Value.Count;

        Count("ghz").Should().Be(BigInteger.Pow(3, 50) - BigInteger.Pow(2, 49));
        Count("election").Should().Be(BigInteger.Pow(2, 50) + (50 * BigInteger.Pow(2, 49)) - 1);
    }

    [Theory]
    [InlineData("Paper")]
    [InlineData("Full")]
    [InlineData("Loopless")]
    [InlineData("RichRisky")]
    public void Random_networks_agree_with_the_full_method(string dialect)
    {
        var (wanted, agreed) = (Trials.Count(20), 0);
        for (var seed = 0; agreed < wanted && seed < 20 * wanted; seed++)
        {
            var text = RandomNetwork.Generate(seed, Enum.Parse<Dialect>(dialect)).Text;
            var failure = Record.Exception(() => agreed += Agrees(WithoutOthers(Pipeline.Bind(text))) ? 1 : 0);
            Assert.True(failure is null, $"seed {seed}: {failure}\n{text}");
        }
        agreed.Should().Be(wanted);
    }

    [Theory]
    [InlineData("A: {}, {}, {}, do { while 1 { x := 0; } }; true;", "DMC1201")]
    [InlineData("A: {}, {}, {}, {}; 1, 2: |00>; {1 = 2};", "DMC1202")]
    [InlineData("A: {}, {}, {}, {flip(x)}; Pmax=? [F {x = 0}];", "DMC1203")]
    public void It_says_why_it_cannot_take_a_file(string text, string code)
    {
        var (model, diagnostics) = OutcomeExplorer.Explore(Pipeline.Bind(text), new());

        model.Should().BeNull();
        diagnostics.Select(diagnostic => diagnostic.Code).Should().Equal(code);
    }

    [Theory]
    [InlineData("A: {1}, {}, {}, {Mz(1, s), Ry(1, 1/100000)}; 1: |0>; true;", "DMC0355")]
    [InlineData("A: {1}, {}, {}, {Ry(1, 1/10000)}; 1: |0>; AG {1 = |0>};", "DMC0353")]
    [InlineData("A: {}, {}, {}, {}; 1, 2: |00> + 0.0001*|11>; true;", "DMC0352")]
    public void Rounding_changes_no_verdict_in_silence(string text, string code)
    {
        var (model, diagnostics) = OutcomeExplorer.Explore(Pipeline.Bind(text), new());
        model.Verdicts().Should().ContainSingle();

        diagnostics.Concat(model.LateWarnings).Select(diagnostic => diagnostic.Code).Distinct().Should().Equal(code);
    }

    [Fact]
    public void It_stops_where_every_outcome_leaves_another_state()
    {
        var network = Pipeline.Bind("""
            A: {1}, {}, {}, do { for i in 1..30 { flip(x); Rz(1, x*sqrt(i + 0.5)); H(1); } Mz(1, r); };
            1: |+>; AF {r = 0};
            """);
        var budget = new Budget(new Dictionary<Limit, long> { [Limit.Substates] = 1000 });

        var stop = Assert.Throws<LimitException>(() => OutcomeExplorer.Explore(network, budget)).Diagnostic;

        stop.Code.Should().Be(Limit.Substates.Code);
        stop.Span.Should().NotBeNull();
    }

    [Theory]
    [InlineData("impossible-branch")]
    [InlineData("magnified-rounding")]
    public void A_case_aimed_at_its_shortcuts_is_true(string name) =>
        OutcomeExplorer.Explore(Pipeline.Bind(Repository.Read($"tests/cases/wrong/{name}.dmc")), new()).Value.Verdicts()
            .Should().Equal(true);

    [Theory]
    [InlineData("X(2);", "")]
    [InlineData("Prep(2, |1>);", "")]
    [InlineData("H(2); Mz(2, r);", "")]
    [InlineData("qc!(C, 2);", "qc?(A, 2); X(2);")]
    public void A_branch_that_no_run_takes_leaves_the_qubits_of_others_alone(string first, string second) =>
        Agrees(Pipeline.Bind($$"""
            A: {1, 2, 3}, {}, {}, do {
              flip(a); c!(B, a); if a { qc!(B, 2); } Mp(Z(1), Z(3), c); c!(C, c); if !c { {{first}} }
            };
            C: {}, {}, {}, do { c?(A, d); if !d { {{second}} } };
            B: {4}, {}, {}, do { c?(A, b); if b { qc?(A, 2); En(2, 4); } };
            1, 3, 4: |010> + |101>; 2: |0>;
            AG {1, 3, 4 = init(1, 3, 4)};
            """)).Should().BeTrue();

    [Theory]
    [InlineData("2e-8", 1)]
    [InlineData("2e-4", 2)]
    [InlineData("1e-2", 4)]
    public void Dropped_qubits_do_not_magnify_rounding(string angle, int times) =>
        OutcomeExplorer.Explore(Pipeline.Bind($$"""
            A: {1, 2, 11..14}, {}, {}, do {
              for i in 1..{{times}} {
                Ry(1, {{angle}}); Ry(1, 1); CNOT(1, 2); Ry(2, 1); Ry(2, -1); CNOT(1, 2); Ry(1, -1); CNOT(1, 10 + i);
                Ry(1, 1); CNOT(2, 1); CNOT(2, 1); Ry(1, -1);
              }
            };
            1: |0>; 2: ?; 11..14: |0000>;
            AF AG {2 = init(2)};
            """), new()).Value.Verdicts().Should().Equal(true);

    [Fact]
    public void It_stops_where_an_unlikely_outcome_has_magnified_rounding()
    {
        var network = Pipeline.Bind("""
            A: {1, 2, 3}, {}, {}, do {
              Ry(1, 2e-8); Ry(1, 1); CNOT(1, 3); Ry(3, 1); Ry(3, -1); CNOT(1, 3); Ry(1, -1); Mz(1, r); if r { X(3); X(3); }
            };
            1, 2: |00>; 3: ?;
            AF AG {3 = init(3)};
            """);

        Assert.Throws<LimitException>(() => OutcomeExplorer.Explore(network, new()).Value.Verdicts())
            .Diagnostic.Code.Should().Be("DMC1204");
    }

    private static Network WithoutOthers(Network network) => network with
    {
        Properties =
            [.. network.Properties.OfType<Claim>().Where(claim => !claim.Formula.Atoms().Any(atom => atom is SameStateAtom))],
    };

    // False if the network is not one to compare on. The two models share only what the agents observe.
    private static bool Agrees(Network network) => OutcomeExplorer.WhyNot(network) is null && DeepStack.Run(() =>
    {
        var (full, flow) = (Explorer.Explore(network, new()), OutcomeExplorer.Explore(network, new()));
        if (full.Value?.Count > 20_000)
            return false;
        flow.Diagnostics.Where(each => each.IsError).Select(each => (each.Code, each.Span))
            .Should().Equal(full.Diagnostics.Where(each => each.IsError).Select(each => (each.Code, each.Span)));
        if (full.Value is null)
            return true;
        (flow.Value.Count ?? full.Value.Count).Should().Be(full.Value.Count);
        var (plain, checker) = (new FormulaChecker(full.Value), new FormulaChecker(flow.Value));
        foreach (var claim in network.Formulae)
        {
            checker.Holds(claim.Formula).Should().Be(plain.Holds(claim.Formula), claim.Text);
            FindingText.Lines(flow.Value, new Explainer(flow.Value, checker).Explain(claim.Formula)).Should().NotBeEmpty();
            foreach (var formula in claim.Formula.Atoms().Prepend(claim.Formula))
            {
                foreach (var side in new[] { formula, new Not(formula) { Span = default } })
                {
                    var expected = Views(full.Value, plain.Satisfying(side));
                    Assert.True(Views(flow.Value, checker.Satisfying(side)).SetEquals(expected), claim.Text);
                }
            }
        }
        return true;
    });

    private static HashSet<string> Views(Model model, StateSet set)
    {
        var observed = model.Network.Agents.SelectMany(agent => model.Layout.ObservedBy(agent.Id))
            .OrderBy(id => model.Layout[id].ToString(), StringComparer.Ordinal).ToList();
        return [.. set.States().Select(configuration => string.Join(',', observed.Select(id => configuration[id.Value])))];
    }
}
