using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Binding;

public class BinderTests
{
    private const string Others = "Bob: {}, {}, {}, {}; 1..3: ?; const n = 3;";

    public static TheoryData<string> Valid =>
        KnownCase.Paths("core", "extended", "graphix", "probability", "variables", "noise", "secrecy", "large");

    [Theory, MemberData(nameof(Valid))]
    public void A_known_case_loads_with_no_diagnostic(string path)
    {
        var result = Loading.Load(Repository.Read(path));

        result.Diagnostics.Should().BeEmpty();
        result.Value.Properties.Should().HaveSameCount(KnownCase.At(path).Results);
    }

    [Fact]
    public void A_list_runs_from_right_to_left() => Pipeline.Bind(Repository.Read("tests/cases/core/qtp.dmc")).Events()
        .Should().Equal("CZ(1 2)", "M(1 0 - - s1)", "M(2 0 - - s2)", "c!(Bob s1)", "c!(Bob s2)");

    [Theory]
    [InlineData("Me(2*n - 5, -pi/4, a, a + 1, s[n - 1][-1])", "M(1 -0.7854 a +(a 1) s[2][-1])")]
    [InlineData("Mz(n / 3 * 3, s)", "M(3 - - - s)")]
    [InlineData("Rz(1, 1 + 2*3 - 8/4/2 - -1)", "Rz(1 7)")]
    [InlineData("Rx(1, sqrt(4) * cos(0) + sin(pi/2))", "Rx(1 3)")]
    [InlineData("CCX(1..n)", "CCX(1 2 3)")]
    [InlineData("x := !a * b + 1 = b", ":=(x +(+(*(+(a 1) b) 1) b 1))")]
    [InlineData("x := a != b", ":=(x +(a b))")]
    [InlineData("x := 1 + 1", ":=(x 0)")]
    [InlineData("x := (n - 2) * (n = 3) * a", ":=(x *(1 1 a))")]
    [InlineData("x := -1 + 2", ":=(x 1)")]
    [InlineData("x := sum(i in 1..0, s[i])", ":=(x 0)")]
    [InlineData("flip(x)", "flip(x 0.5)")]
    [InlineData("flip(x, 1/n)", "flip(x 0.3333)")]
    [InlineData("Prep(1, (0.6*|0> - (0, 0.8)*|1>)/2)", "Prep(1 kets(0(0.3 0) 1(-0 -0.4)))")]
    [InlineData("Prep(1, |+> + |-> + |+>)", "Prep(1 kets(+(2 0) -(1 0)))")]
    [InlineData("Prep(1, ?)", "Prep(1 ?1)")]
    [InlineData("qc?(Bob, it)", "qc?(Bob it)")]
    [InlineData("if n > 3 { X(1); } else if n >= 3 { Y(1); } else { Z(1); }", "Y(1)")]
    [InlineData("if n - 2 + 1 = 2 { X(1); } else { Z(1); }", "X(1)")]
    [InlineData("if (n = 3) + (n > 0) { X(1); } else { Z(1); }", "Z(1)")]
    [InlineData("if !(n = 3) * (n > 0) { X(99); } for i in 2..1 { X(99); } H(1)", "H(1)")]
    public void Binds_a_statement(string statement, string expected) =>
        Pipeline.Bind($"Alice: {{1..3}}, {{}}, {{a, b}}, do {{ {statement}; }}; {Others}").Events().Should().Equal(expected);

    [Theory]
    [InlineData("!{a} and AF {b} or {a} -> {b} -> false", "->(or(and(not(a) AF(b)) a) ->(b false))")]
    [InlineData("A({a} U E(true U {done})) and {deadlock}", "and(AU(a EU(true DONE)) DEADLOCK)")]
    [InlineData("K(Bob, K(Alice, GK(G, {1})) and {2})", "K(Bob and(K(Alice GK(G known(Alice 1))) known(Bob 2)))")]
    [InlineData("{3, 1 = init(1..2)}", "init(3,1 1,2)")]
    [InlineData("{n != 1}", "not(same(3 1))")]
    [InlineData("{1, 2 = |-->}", "state(1,2 kets(--(1 0)))")]
    [InlineData("{1..n = ghz}", "state(1,2,3 kets(000(0.7071 0) 111(0.7071 0)))")]
    [InlineData("{Bob has n - 1}", "has(Bob 2)")]
    [InlineData("{c!=Alice.a}", "+(c a)")]
    [InlineData("{1 + a = 0}", "+(+(1 a) 0 1)")]
    [InlineData("{sum(i in 1..0, s[i]) = 0}", "+(0 0 1)")]
    [InlineData("all(i in 1..2, any(j in i..1, {Alice has j}))", "and(or(has(Alice 1)) or())")]
    public void Binds_a_formula(string formula, string expected)
    {
        var network = Pipeline.Bind($"{formula}; G = {{Alice, Bob}}; Alice: {{}}, {{}}, {{a, b, c}}, {{}}; {Others}");

        network.Show(network.Formulae.Single().Formula).Should().Be(expected);
    }

    [Fact]
    public void Tests_lead_to_their_branches_and_loops_lead_back()
    {
        var network = Pipeline.Bind("""
            A: {1}, {}, {a, b}, do {
              while a { if b { X(1); } else if !b { } else { choose(a); } }
              while 0 { }
              H(1);
            };
            1: ?;
            """);

        network.Events().Should().Equal("test(a 5)", "test(b 3)", "X(1)", "test(+(b 1) 4)", "choose(a)", "test(0 6)", "H(1)");
        network.Agents[0].Instructions.Select(step => step.Next).Should().Equal(1, 2, 0, 0, 0, 5, 7);
        network.Agents[0].Instructions.Select(step => step.InLoop).Should().Equal(true, true, true, true, true, true, false);
    }

    [Fact]
    public void Each_call_of_a_macro_has_local_bits_of_its_own() => Pipeline.Bind("""
        J(p, q, angle, t) = {cX(q, s), Me(p, -angle, t, -, s), En(p, q)};
        Twice(q[1..3], out) = do { J(q[1], q[2], 1, -); Mz(q[1], s); J(q[2], q[3], 2, s + 1); out := s; };
        A: {1..3}, {}, {}, {Twice(1..3, s)};
        1..3: ?;
        """).Events().Should().Equal(
        "Twice(CZ(1 2) M(1 -1 - - #0) cX(2 #0) M(1 - - - #1) CZ(2 3) M(2 -2 +(#1 1) - #2) cX(3 #2) :=(s #1))");

    [Fact]
    public void No_word_is_reserved()
    {
        var network = Pipeline.Bind("""
            if: {1}, {}, {if, else, do, pi, and, has, done}, do {
              if if { else := pi; } else if (else) { Rz(1, pi); }
              while := do; K(1, for); H(1); h(1);
            };
            K(a, true) = {Mz(a, true)};
            H(all) = {X(all)};
            for = {if};
            const const = 1;
            const: ?;
            GK(for, {if has const} and {if.and = has} and {done} and {Done});
            """);

        network.Events().Should().Equal(
            "test(if 2)", ":=(else pi)", "test(else 4)", "Rz(1 3.1416)", ":=(while do)", "K(M(1 - - - for))", "H(X(1))", "H(1)");
        network.Show(network.Formulae.First().Formula).Should().Be("GK(for and(has(if 1) +(and has 1) done DONE))");
    }

    [Fact]
    public void A_bit_hides_a_constant_only_where_a_bit_can_stand()
    {
        var result = Loading.Load("""
            const k = 2;
            A: {1, 2}, {}, {}, do { Mz(k, k); if k = 1 { Rz(1, k); } cX(k, k + 1); };
            B: {}, {}, {}, do { if k = 2 { s[k] := 1; } };
            1, 2: ?;
            {k = 0} and {A has k};
            for i in 1..1 { const k = 1; {k = 2}; }
            """);
        var network = result.Value;

        result.Diagnostics.Select(diagnostic => diagnostic.Code).Should().Equal("DMC0253");
        network.Events().Should().Equal("M(2 - - - k)", "test(+(k 1 1) 3)", "Rz(1 2)", "cX(2 +(k 1))");
        network.Agents[0].Instructions[^1].Text.Should().Be("cX(k, k + 1)");
        network.Events(1).Should().Equal(":=(s[2] 1)");
        network.Formulae.Select(property => network.Show(property.Formula)).Should().Equal("and(+(k 0 1) has(A 2))", "same(1 2)");
    }

    [Fact]
    public void A_local_bit_may_have_the_name_of_a_constant()
    {
        var result = Loading.Load("const t = 0.5; M(q) = {cX(q, t), Me(q, t, -, -, t)}; A: {1}, {}, {}, {M(1)}; 1: ?;");

        result.Diagnostics.Should().ContainSingle().Which.Code.Should().Be("DMC0272");
        result.Value.Events().Should().Equal("M(M(1 0.5 - - #0) cX(1 #0))");
    }

    [Fact]
    public void A_constant_hides_ghz_as_a_factor_but_not_as_a_state() =>
        Pipeline.Bind("const ghz = 0.5; A: {1}, {}, {}, {Prep(1, ghz), Prep(1, ghz*|0> + |1>)}; 1: ?;").Events()
            .Should().Equal("Prep(1 kets(0(0.5 0) 1(1 0)))", "Prep(1 kets(0(0.7071 0) 1(0.7071 0)))");

    [Fact]
    public void A_bit_that_starts_with_a_digit_can_follow_its_agent()
    {
        var network = Pipeline.Bind("A: {}, {}, {2nd}, {}; P[1]: {}, {}, {1_}, {}; {A.2nd = P[1].1_};");

        network.Show(network.Formulae.First().Formula).Should().Be("+(2nd 1_ 1)");
    }

    [Fact]
    public void A_bound_on_a_probability_may_exceed_one() => Pipeline.Bind("const n = 8; Pmax=? [F true] expect <= n/4;")
        .Properties[0].As<ReachabilityQuery>().Expected.Should().Be(new Expectation(ExpectedRelation.AtMost, 2));

    [Fact]
    public void Labels_have_their_indices_worked_out()
    {
        var network = Pipeline.Bind("""
            const n = 2;
            for i in 1..n {
              const q = 2*i;
              P[i]: {q}, {}, {}, do { Me(q, i*pi/n, -- the angle
                                         -, -, s[i + 1]); };
              q: ?;
              AF K(P[i], {q != |->}) expect false;
            }
            Pmin=? [F {sum(i in 2..n + 1, s[i])}] expect >= 1/4;
            """);

        network.Agents[1].Instructions[0].Text.Should().Be("Me(4, 2*pi/2, -, -, s[3])");
        network.Properties.Select(property => property.Text).Should().Equal(
            "AF K(P[1], {2 != |->})", "AF K(P[2], {4 != |->})", "Pmin=? [F {sum(i in 2..n + 1, s[i])}]");
        network.Properties[0].As<Claim>().Expected.Should().BeFalse();
        network.Properties[2].As<ReachabilityQuery>().Expected.Should().Be(new Expectation(ExpectedRelation.AtLeast, 0.25));
        network.Formulae.ElementAt(2).Formula.As<Atom>().Text.Should().Be("{sum(i in 2..3, s[i])}");
    }

    [Fact]
    public void A_known_qubit_is_held()
    {
        var agent = Pipeline.Bind("A: {1, 2}, {2, 3}, {}, {}; 1..3: ?;").Agents[0];

        agent.Held.Select(qubit => qubit.Value).Should().Equal(1, 2, 3);
        agent.Known.Select(qubit => qubit.Value).Should().Equal(2, 3);
    }

    [Fact]
    public void With_a_test_anywhere_only_the_explorer_judges_bits_and_holders()
    {
        var network = Pipeline.Bind("A: {}, {}, {}, {cX(1, never), c?(B, x)}; B: {1}, {}, {}, do { while 1 { } }; 1: ?;");

        network.Registers.Select(bit => bit.Name).Should().Equal("x", "never");
    }

    [Theory]
    [InlineData("5", 5)]
    [InlineData("2*m + 1", 3)]
    public void A_define_overrides_a_constant(string value, int agents) =>
        Loading.Load("for i in 1..n { P[i]: {}, {}, {}, {}; } const n = 2; const m = 1;", ("n", value))
            .Value.Agents.Should().HaveCount(agents);

    [Fact]
    public void A_define_that_must_be_whole_is_blamed_once() =>
        Loading.Load("const n = 2; A: {1..n}, {}, {a[n]}, {H(n)}; 1..n: ghz; AF {a[n]};", ("n", "2.5"))
            .Diagnostics.Should().ContainSingle().Which.Hint.Should().Contain("-D n=2.5");

    [Fact]
    public void A_parameter_may_be_a_state() => Pipeline.Bind("Reset(s) = {Prep(1, s)}; A: {1}, {}, {}, {Reset(|1>)}; 1: ?;")
        .Events().Should().Equal("Reset(Prep(1 kets(1(1 0))))");

    [Theory]
    [InlineData("hop", "1", "DMC0111", "`hops`")]
    [InlineData("hops", "", "DMC0112", "number")]
    [InlineData("hops", "0,5", "DMC0112", "decimal point")]
    [InlineData("hops", "1/0", "DMC0112", "number")]
    [InlineData("hops", "hops + 1", "DMC0112", "number")]
    [InlineData("hops", "1; AF true", "DMC0112", "number")]
    [InlineData("hops", "(0,000000000000000000000000000000000000000000000000000000000000000000000000005)", "DMC0112", "point")]
    public void A_bad_define_is_one_error(string name, string value, string code, string hint)
    {
        var error = Loading.Load("const hops = 2; A: {}, {}, {a[1..hops]}, {};", (name, value)).Diagnostics.Single();

        (error.Code, error.Span).Should().Be((code, null));
        error.Hint.Should().Contain(hint);
    }
}
