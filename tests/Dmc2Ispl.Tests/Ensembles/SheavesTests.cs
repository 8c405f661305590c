using System.Text;
using Dmc2Ispl.Tests.Twin.Ends;

namespace Dmc2Ispl.Tests.Ensembles;

/// <summary>The twin's random networks are too narrow to be held as vectors. These go in and out of that form.</summary>
public class SheavesTests
{
    private const int Qubits = 8;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory, MemberData(nameof(Seeds))]
    public void A_wide_circuit_agrees_with_the_twin(int seed)
    {
        var network = Solving.Bind(Circuit(new(seed)));
        var twin = new TwinEnds(network);

        foreach (var (query, value) in Solving.Values(network))
            value.Should().BeApproximately(twin.Answer(query)!.Value, 1e-9, query.Text);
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

        var error = new Dmc2Ispl.Ensembles.EndSolver(network, new()).Validate().Single();

        error.Notes.Should().ContainMatch("*: a = 1").And.ContainMatch("*: b = 0");
    }

    private static string Circuit(Random random)
    {
        var body = new StringBuilder("a := 0; b := 0; tally(t, 0);");
        for (var layer = 0; layer < 5; layer++)
        {
            for (var q = 1; q <= Qubits; q++)
                body.Append($"U({q}, {random.Next(1, 20)}/7, {random.Next(9)}/3, 1); CNOT({q}, {((q + layer) % Qubits) + 1});");
            var (one, other) = (random.Next(1, 5), random.Next(5, Qubits + 1));
            body.Append(random.Next(10) switch
            {
                0 => $"Mz({one}, a); cX({other}, a);",
                1 => $"Mp(X({one}), Y({other}), b); tally(t, b - 0.3);",
                2 => $"Damp({one}, 0.3);",
                3 => $"Depolarize({one}, {other}, 0.2);",
                4 => $"Reset({one});",
                5 => $"flip(a, 0.4); if a {{ Prep({one}, {other}, ghz); }}",
                6 => $"Me({one}, 0.4, a, b, b); Rz({other}, b*0.7);",
                7 => $"CNOT({one}, 9); H(9); CNOT(10, {other});",
                8 => $"flip(b); if b {{ SWAP({one}, {other}); tally(t, 2); }}",
                _ => $"flip(again); while again {{ Ry({one}, 1); again := 0; }}",
            });
        }
        var amplitudes = string.Join(", ", Enumerable.Range(0, 128).Select(_ => $"({1 - (2 * random.Next(2))}/sqrt(128), 0)"));
        return $$"""
            A: {1..10}, {}, {}, do { {{body}} Mz(1, r); };
            {{(random.Next(2) == 0 ? $"7..1 by -1: {{{amplitudes}}};" : "1..7: |0+00-10>;")}} 8: |0>; 9, 10: ghz;
            P=? [{r = a}]; Mean=? [t given {r = 0}]; Fidelity=? [{2, 5 = ghz} given {r = 1}]; Fidelity=? [{2..7 = w}];
            """;
    }
}
