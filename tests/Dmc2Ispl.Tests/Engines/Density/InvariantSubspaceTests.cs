namespace Dmc2Ispl.Tests.Engines.Density;

public class InvariantSubspaceTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 30)];

    /// <summary>
    /// The way out is qubit 1 being 1, seen through a random basis that is entered and left with different roundings.
    /// </summary>
    [Theory, MemberData(nameof(Seeds))]
    public void What_never_leaves_a_loop_is_told_from_what_leaves_it_slowly(int seed)
    {
        var random = new Random(seed);
        var turns = Enumerable.Range(0, 4)
            .Select(i => (Gate: $"R{"xyz"[random.Next(3)]}", Qubit: 1 + (i % 2), Tenths: random.Next(1, 30))).ToList();
        var into = turns.Select(turn => $"{turn.Gate}({turn.Qubit}, {turn.Tenths}/10); CNOT({turn.Qubit}, {3 - turn.Qubit});");
        var back = turns.Select(turn =>
            $"CNOT({turn.Qubit}, {3 - turn.Qubit}); "
            + $"{turn.Gate}({turn.Qubit}, -{turn.Tenths}/30); {turn.Gate}({turn.Qubit}, -{turn.Tenths}/15);");
        var meanwhile =
            new[] { "", "Ry(2, 0.9);", "Damp(2, 0.3);", "Dephase(2, 0.2);", "X(2);", "Rz(1, 1); En(1, 2);" }[seed % 6];
        var digits = 1 + (seed / 6 * 2);

        var network = Solving.Bind($$"""
            const p = 1e-{{digits}};
            In() = do { {{string.Concat(into)}} };
            Out() = do { {{string.Concat(back.Reverse())}} };
            A: {1, 2}, {}, {}, do {
              Ry(1, 1); Ry(2, 2); In(); r := 0;
              while !r { Out(); {{meanwhile}} flip(look, p); if look { Mz(1, r); } In(); tally(rounds); }
            };
            1, 2: |00>;
            P=? [{done}] expect sin(1/2)^2;
            Mean=? [rounds] expect 1/p;
            """);

        // The angles are off by 1e-16 in each round.
        Solving.MeetsItsExpectations(network, Math.Max(1e-9, 4e-15 * Math.Pow(10, digits)));
    }
}
