using System.Text;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Density;

/// <summary>The twin's random networks are too narrow to be held as vectors. These go in and out of that form.</summary>
public class LowRankMixturesTests
{
    private const int Qubits = 6;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 16)];

    [Theory, MemberData(nameof(Seeds))]
    public void A_wide_circuit_agrees_with_the_explorer(int seed)
    {
        var model = Pipeline.ModelOf(Circuit(new(seed)));
        var explored = model.Network.Properties.OfType<ReachabilityQuery>()
            .Select(query => new QuerySolver(model, new(model), new()).Solve(query).Probability);

        var walked = Solving.Values(model.Network).Select(each => each.Value);

        walked.Should().Equal(explored, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_long_run_of_gates_on_few_qubits_costs_what_their_vector_does()
    {
        var network = Solving.Bind("""
            const k = 5;
            Stir() = do { for l in 1..1000 { for q in 1..k { Ry(q, q + l mod 7); CNOT(q, q mod k + 1); } } };
            A: {1..k}, {}, {}, do { Stir(); inv(Stir()); Ry(1, pi/3); Mz(1, r); };
            for q in 1..k { q: |0>; }
            P=? [{r = 1}];
            """);

        // Tables all the way would take several times this.
        var budget = new Budget().Another((Limit.Work, 1000));
        var answer = new EndSolver(network, budget).Solve((EndQuery)network.Properties[0]).Value;

        answer.Value.Should().BeApproximately(0.25, 1e-10);
    }

    [Fact]
    public void An_error_behind_a_wide_state_has_its_run()
    {
        var network = Solving.Bind("""
            Stir() = do { for layer in 1..3 { for q in 1..9 { Ry(q, q + layer); CNOT(q, (q + layer - 1) mod 9 + 1); } } };
            A: {1..9}, {}, {}, do { Stir(); Mz(4, a); Stir(); Mz(7, b); if !a or b { z := 0; } y := z; };
            1..9: |000000000>;
            P=? [true];
            """);

        var error = new EndSolver(network, new()).Validate().Single();

        error.Notes.Should().ContainMatch("*: a = 1").And.ContainMatch("*: b = 0");
    }

    private static string Circuit(Random random)
    {
        var body = new StringBuilder("a := 0; b := 0;");
        for (var layer = 0; layer < 5; layer++)
        {
            for (var q = 1; q <= Qubits; q++)
                body.Append($"U({q}, {random.Next(1, 20)}/7, {random.Next(9)}/3, 1); CNOT({q}, {((q + layer) % Qubits) + 1});");
            var (one, other) = (random.Next(1, 4), random.Next(4, Qubits + 1));
            body.Append(random.Next(10) switch
            {
                0 => $"Mz({one}, a); cX({other}, a);",
                1 => $"Mp(X({one}), Y({other}), b);",
                2 => $"Damp({one}, 0.3);",
                3 => $"Depolarize({one}, {other}, 0.2);",
                4 => $"Reset({one});",
                5 => $"flip(a, 0.4); if a {{ Prep({one}, {other}, ghz); }}",
                6 => $"Me({one}, 0.4, a, b, b); Rz({other}, b*0.7);",
                7 => $"CNOT({one}, 7); H(7); CNOT(8, {other});",
                8 => $"flip(b); if b {{ SWAP({one}, {other}); }}",
                _ => $"flip(again); while again {{ Ry({one}, 1); again := 0; }}",
            });
        }
        var amplitudes = string.Join(", ", Enumerable.Range(0, 64).Select(_ => $"({1 - (2 * random.Next(2))}/8, 0)"));
        return $$"""
            A: {1..8}, {}, {}, do { {{body}} Mz(1, r); Mp(X(2), Z(5), s); };
            {{(random.Next(2) == 0 ? $"6..1 by -1: {{{amplitudes}}};" : "1..6: |0+0-10>;")}} 7, 8: ghz;
            P=? [{r = a}]; Pmax=? [F {done} and {r = a}];
            Mean=? [r*(s != b)]; Pmax=? [F {done} and {r = 1} and {s != b}];
            """;
    }
}
