using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Binding;

public class EventTests
{
    private const string Others = """
        Bob: {}, {}, {}, {}; Carol: {}, {}, {}, {}; All = {Carol, Alice, Bob}; Alone = {Alice}; 1..3: |000>;
        Pair(p, q, s) = do { S(p); if s { Rx(q, 1); T(q); } cZ(p, s); };
        Pick(q, out) = do { var k: 0..3; flip(k); if k = 0 { X(q); } else if q = 2 { Y(q); } else if k = 1 { out := 2*k; } };
        """;

    [Theory]
    [InlineData("U(1, 1, 2, 3); Phase(2, 1); Sdg(1); tdg(1)", "U(1 1 2 3)", "Phase(2 1)", "Sdg(1)", "Tdg(1)")]
    [InlineData("inv(U(1, 1, 2, 3)); inv(inv(T(1)))", "U(1 -1 -3 -2)", "T(1)")]
    [InlineData("ctrl(3, ctrl(1, inv(S(2)))); ctrl(1..2, Z(3)); ctrl(2..1, X(3))", "Sdg(3 1 2)", "Z(1 2 3)", "X(3)")]
    [InlineData("inv(Pair(1, 2, a))", "inv_Pair(cZ(1 a) if(a (Tdg(2) Rx(2 -1)) ()) Sdg(1))")]
    [InlineData("ctrl(3, Pair(1, 2, a))", "ctrl_Pair(S(3 1) if(a (Rx(3 2 1) T(3 2)) ()) if(a (Z(3 1)) ()))")]
    [InlineData("Mp(X(1), y(2..3), r)", "XYY(1 2 3 r)")]
    [InlineData("Reset(1); Prep(3, 1, |01>); Prep(1..3, w)", "Prep(1 kets(0(1 0)))", "Prep(3 1 kets(01(1 0)))", "Prep(1 2 3 w3)")]
    [InlineData("Prep(1, 2, sqrt(2)*w + |11>)", "Prep(1 2 kets(10(1 0) 01(1 0) 11(1 0)))")]
    [InlineData("Pauli(1, 0.5, a/2, 0); Depolarize(1, 2, 1)", "Pauli(1 0.5 Divide(a 2) 0)", "Depolarize(1 2 1)")]
    [InlineData("Dephase(1, 0.1); Damp(2, 0.2)", "Dephase(1 0.1)", "Damp(2 0.2)")]
    [InlineData("tally(t); tally(u[1 + 1], 2*a)", "tally(t 1)", "tally(u[2] Times(2 a))")]
    [InlineData("Pick(1, j)", "Pick(flip(#0 -) if(Equal(#0 0) (X(1)) (if(Equal(#0 1) (:=(j Times(2 #0))) ()))))")]
    [InlineData("Pick(2, j)", "Pick(flip(#0 -) if(Equal(#0 0) (X(2)) (Y(2))))")]
    [InlineData("c!(All, a, 2)", "c!(Carol a)", "c!(Carol 2)", "c!(Bob a)", "c!(Bob 2)")]
    [InlineData("c?(Bob, s[2..1 by -1], j); c!(Alone, a); c!(Bob, s[3..2])", "c?(Bob s[2])", "c?(Bob s[1])", "c?(Bob j)")]
    [InlineData("qc!(Bob, 1..2); qc?(Bob, it, 2)", "qc!(Bob 1)", "qc!(Bob 2)", "qc?(Bob it)", "qc?(Bob 2)")]
    public void Binds_an_event(string statements, params string[] expected)
    {
        var result = Loading.Load($"Alice: {{1..3}}, {{}}, {{a}}, do {{ var j: 0..6; {statements}; }}; {Others}");

        result.Diagnostics.Should().BeEmpty();
        result.Value.Events().Should().Equal(expected);
    }

    [Fact]
    public void The_values_of_a_message_keep_their_order_in_a_list() =>
        Pipeline.Bind($"Alice: {{}}, {{}}, {{a, b}}, {{c!(Bob, 1), c!(Bob, a, b)}}; {Others}").Events()
            .Should().Equal("c!(Bob a)", "c!(Bob b)", "c!(Bob 1)");

    [Fact]
    public void Each_message_has_a_label_of_its_own() => Pipeline
        .Bind($"Alice: {{1, 2}}, {{}}, {{s[1..2]}}, do {{ c!(All, !s[1]); c!(Bob, s[1..2]); qc!(Bob, 1..2); }}; {Others}")
        .Agents[0].Instructions.Select(step => step.Text)
        .Should().Equal("c!(Carol, !s[1])", "c!(Bob, !s[1])", "c!(Bob, s[1])", "c!(Bob, s[2])", "qc!(Bob, 1)", "qc!(Bob, 2)");

    [Fact]
    public void The_turns_of_a_loop_over_any_numbers_have_different_labels() =>
        Pipeline.Bind("A: {1}, {}, {}, do { for a in {0.25, -0.5} { Rz(1, 1-a); } }; 1: ?;")
            .Agents[0].Instructions.Select(step => step.Text).Should().Equal("Rz(1, 1-0.25)", "Rz(1, 1-(-0.5))");

    [Fact]
    public void A_procedure_is_its_steps_with_variables_that_her_calls_share()
    {
        var network = Pipeline.Bind("""
            Try(q, to, stop) = steps { var n: 0..3; z := 0; while !z * !stop { Look(q, z); Tell(to, z); } qc?(to, it); };
            Tell(to, bit) = steps { choose(z); c!(to, bit + z); };
            Look(q, out) = {Mz(q, out)};
            A: {1, 2}, {}, {z}, do { for i in 1..2 { Try(i, P[i], z + 1); } };
            for i in 1..2 { P[i]: {}, {}, {}, {Tell(A, 0)}; }
            1, 2: ?;
            {Try.z = A.Tell.z} and {P[2].Tell.z = z};
            """);

        network.Registers.Select(register => $"{network[register.Owner].Name}: {register.Name}")
            .Should().Equal("A: z", "A: Try.n", "A: Try.z", "A: Tell.z", "P[1]: Tell.z", "P[2]: Tell.z");
        network.QubitNames.Single().Name.Should().Be("Try.it");
        network.Events().Skip(6).Should().Equal(
            ":=(Try.z 0)", "test(*(+(Try.z 1) +(+(z 1) 1)) 11)", "Look(M(2 - - - Try.z))", "choose(Tell.z)",
            "c!(P[2] +(Try.z Tell.z))", "qc?(P[2] Try.it)");
        network.Agents[0].Instructions.Skip(6).Select(step => step.Text).Should().Equal(
            "z := 0", "while !z * !(z + 1)", "Look(2, z)", "choose(z)", "c!(P[2], z + z)", "qc?(P[2], it)");
        network.Agents[0].Instructions.Select(step => step.Next).Should().Equal(1, 2, 3, 4, 1, 6, 7, 8, 9, 10, 7, 12);
        network.Show(network.Formulae.Single().Formula).Should().Be("and(+(Try.z Tell.z 1) +(Tell.z z 1))");
    }

    [Fact]
    public void A_type_may_rest_on_the_arguments() => Pipeline.Bind("""
        Add(out, p, q) = do { out := p + q; };
        Keep(n, out) = steps { if n > 1 { var k: 0..n; } k := 1; if k { out := k + 1; } };
        A: {}, {}, {a, j: 0..3}, do { Add(x, a, a); Add(j, j, a); Add(j, 1, 1); };
        """).Events().Should().Equal("Add(:=(x +(a a)))", "Add(:=(j add(j a)))", "Add(:=(j 2))");

    [Fact]
    public void A_macro_that_nobody_calls_adds_no_tally() =>
        Pipeline.Bind("M() = {tally(t)}; A: {}, {}, {}, {tally(u)};").Tallies.Should().Equal("u");

    [Theory]
    [InlineData("P=? [{a} or !{done}]", "P(or(a not(DONE)))")]
    [InlineData("mean=? [t]", "Tally(t)")]
    [InlineData("Mean=? [k/2 + a]", "Mean(add(Divide(k 2) a))")]
    [InlineData("Fidelity=? [{1..3 = w}]", "Fidelity(1,2,3 w3)")]
    [InlineData("Fidelity=? [({3, 1 = init(1, 2)})]", "Initial(3,1 1,2)")]
    [InlineData("Guess=? [Eve, a + w, k + a]", "Guess(Eve(Eve) +(a w) add(k a))")]
    [InlineData("Guess=? [Both, A.s[1..2], P[1..2].x]", "Guess(Both(Eve A) s[1] s[2] x x)")]
    [InlineData("Attack=? [Eve, {a = s[1]} and {Eve has 1}]", "Attack(Eve and(+(a s[1] 1) has(Eve 1)))")]
    public void Binds_a_query(string query, string expected)
    {
        var network = Pipeline.Bind($$"""
            A: {}, {}, {s[1..2], w, k: 0..3}, {tally(t)}; Eve: {}, {}, {a}, {}; Both = {Eve, A}; 1..3: ?;
            for i in 1..2 { P[i]: {}, {}, {x}, {}; }
            {{query}};
            """);

        network.Show(network.Properties.Single().As<EndQuery>().Question).Should().Be(expected);
    }

    [Fact]
    public void A_query_has_its_condition_its_expectation_and_its_indices()
    {
        var network = Pipeline.Bind("""
            A: {}, {}, {k[1..2]: 0..9}, {};
            for i in 2..2 { Mean=? [k[i] given {k[i - 1] > i}] expect 4.5; }
            """);
        var query = network.Properties.Single().As<EndQuery>();

        query.Text.Should().Be("Mean=? [k[2] given {k[1] > 2}]");
        query.Expected.Should().Be(new Expectation(ExpectedRelation.Equal, 4.5));
        network.Show(query.Given).Should().Be("Greater(k[1] 2)");
    }
}
