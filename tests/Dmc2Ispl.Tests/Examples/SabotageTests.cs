using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Examples;

/// <summary>The examples' formulae are not vacuous: they notice a missing step, and they accept a cure.</summary>
public sealed class SabotageTests : IDisposable
{
    private readonly Workspace here = new();

    /// <summary>
    /// An example, part of a formula that must notice, and the pieces of text to take out, or to swap at a <c>=></c>.
    /// </summary>
    public static TheoryData<string, string, string[]> Removals => new()
    {
        { "anonymous-broadcast", "{heard[i] = message}", ["cZ(i, sends[i]);"] },
        { "anonymous-broadcast", "Guess=? [Board", ["Me(i, 0, -, -, s); => s := sends[i];"] },
        { "dining-cryptographers", "GCK(Table, {payer = 0})", ["announce( => c!("] },
        { "dining-cryptographers", "Guess=? [Diner[1]", ["flip(right); => right := 0;"] },
        { "repeat-until-success", "AF {done}", ["fair {again = 0};"] },
        { "b92-loss", "KeyRate=?", ["loss = 0.5 => loss = 0.75"] },
        { "bb84", "{spy = 0} -> AF", ["basisB*pi/2 => 0"] },
        { "bb84", "K(Eve, {key = 0})", ["basisA*pi/2 + "] },
        { "bb84-key-rate", "Entropy=? [rushing Eve", ["flip(x); => x := 0;"] },
        { "bb84-rounds", "Pmax=? [F {alarm = 1}]", ["if spy { Read(1, e, guess); }"] },
        { "bb84-threshold", "given {spying = 0}", ["if basis { H(i); } Mz => Mz"] },
        { "bit-commitment", "P=? [", ["if committed { H(i); } "] },
        { "blind-computation", "{result != input}", ["first := first + r[1];"] },
        { "blind-computation", "{guess = input}", [" + 2*r[1]"] },
        { "blind-computation", "{guess = result}", ["result := result + r[2];"] },
        { "chsh-classical", "Pmax=? [F {a + b = x * y}]", ["c!(Referee, 1);", "c?(Alice, aliceReady); c?(Bob, bobReady);"] },
        { "chsh-quantum", "Pmin=? [F {a + b = x * y}]", ["x*pi/2 => 0"] },
        { "coin-flipping", "{accepts = 1} and {Alice.coin", ["CNOT(2, 4); CNOT(1, 3); "] },
        { "coin-flipping", "Attack=? [rushing Alice", ["count(q in 1..4, wrong[q]) = 0 => 1"] },
        { "distillation", "given {keep = 1}", ["CNOT(kept, spent); "] },
        { "distributed-cnot", "AF ({done} and", ["cZ(1, z);"] },
        { "distributed-cnot", "AF ({done} and", ["cX(3, x);"] },
        { "entanglement-swapping", "AF AG", ["cZ(4, z);"] },
        { "five-qubit-code", "AF ({done} and", ["s[(q - 1) mod 5] and "] },
        { "five-qubit-code", "AF K(Bob, {where = q})", ["cZ(q, z and where = q);"] },
        { "flag-qubit", "Faults=? [{heeds}", ["X(6); X(7); => X(1);"] },
        { "game-values", "[entangled Players", ["(node + apart) mod n => node"] },
        { "key-distribution", "K(Alice, {keyA = keyB}) and", ["c?(Bob, heardB), ", "c!(Alice, basisB), "] },
        { "leader-election", "Pmin=? [F {leads[4] = 1}]", ["n: w => n: |1000> + |0100> + |0010>"] },
        { "leader-election", "{count(i in 1..n, leads[i]) = 1}", ["n: w => n: ghz"] },
        { "lossy-link", "AG ({done} -> {delivered = n})", ["delivered := delivered + 1; "] },
        { "magic-distillation", "Faults=?", ["if backwards { S(0); }"] },
        { "magic-distillation", "Fidelity=?", ["count(b in 1..4, => count(b in 1..3,"] },
        { "magic-square", "AF {a[j] = b[i]}", ["2, 4: ghz => 2, 4: |00>"] },
        { "magic-square", "AF {sum(j in 0..2, a[j]) = 0}", ["Y(q), "] },
        { "noisy-teleportation", "{3 = init(1)}", ["cZ(3, z);"] },
        { "quantum-money", "Attack=?", ["if basis { H(q); }"] },
        { "quantum-one-time-pad", "{thrifty = 0}", ["cZ(1, z);"] },
        { "remote-state-preparation", "AF AG {2 = 3}", ["cZ(2, z);"] },
        { "repeat-until-success", "{1 = init(1)}", ["Z(1);"] },
        { "repeater-chain", "AF AG", ["cZ(2*n, z);"] },
        { "repeater-chain", "AF AG", ["x + "] },
        { "repeater-cutoff", "Mean=? [time]", ["wait(1); "] },
        { "repeater-key-rate", "{key[1] != key[2]}", ["key[i] := key[i] + parity;"] },
        { "secret-sharing", "DK(AllBut[i]", [" + pad"] },
        { "shor-code", "AF ({done} and", ["cX(1, u and v);"] },
        { "shor-code", "AF ({done} and", ["cX(3*b - 2, p[b] and r[b]);"] },
        { "six-state-key-rate", "KeyRate=?", ["if x = 2 { S(1); }", "if y = 2 { Sdg(1); }"] },
        { "steane-code", "AF ({done} and", ["cX(q, count(i in 0..2, 2^i * a[i]) = q);"] },
        { "superdense-coding", "AF ({r1 = m1}", ["cX(1, m2), "] },
        {
            "surface-code", "Faults=?",
            ["for r in i - 1..i { for c in j - 1..j { => for c in j - 1..j { for r in i - 1..i {"]
        },
        { "surface-code", "Guess=?", ["c!(Decoder, z[rounds + 1][a][b]); => c!(Decoder, 0);"] },
        { "switch", "{i, j = ghz}", ["cZ(i, z);"] },
        { "teleportation", "AF {3 = init(1)}", ["cZ(3, x1), "] },
    };

    /// <summary>A mistake, and the cure that the tutorial gives for it, as pairs of old and new text.</summary>
    public static TheoryData<string, string[]> Cures => new()
    {
        {
            "early-basis",
            [
                "c!(Eve, basis); c!(Bob, basis);", "c?(Bob, arrived); c!(Eve, basis); c!(Bob, basis);",
                "c?(Alice, b); qc?(Eve, 1);", "qc?(Eve, 1); c!(Alice, 1); c?(Alice, b);",
                "c?(Alice, e);", "choose(e);",
                "qc!(Bob, 1);", "qc!(Bob, 1); c?(Alice, late);",
            ]
        },
        {
            "reading-the-data",
            ["Mz(1, a); Mz(2, b);", "CNOT(1, 2); CNOT(1, 3); Mz(2, b);", "a != b and a != c", "b and c"]
        },
        { "stale-retry", ["while odd { ", "while odd { Prep(1, 2, |++>); "] },
    };

    [Theory, MemberData(nameof(Removals))]
    public void A_formula_notices_a_missing_step(string name, string formula, string[] steps)
    {
        var text = steps.Select(step => step.Split(" => "))
            .Aggregate(Repository.Read($"examples/{name}.dmc"), (rest, edit) => Replace(rest, edit[0], string.Concat(edit[1..])));
        foreach (var circuit in Repository.Files("examples", "*.qasm"))
            here.Copy(circuit);

        var printed = here.Feed(text, "check", "-", "--json");

        printed.Status.Should().Be(1, printed.Error);
        printed.Json[0].GetProperty("formulae").EnumerateArray()
            .Where(result => !result.GetProperty("asExpected").GetBoolean())
            .Select(result => result.GetProperty("text").GetString())
            .Should().Contain(failed => failed.Contains(formula));
    }

    [Theory, MemberData(nameof(Cures))]
    public void A_mistake_fails_until_it_is_cured(string name, string[] edits)
    {
        var wrong = Repository.Read($"examples/mistakes/{name}.dmc");
        var cured = edits.Chunk(2).Aggregate(wrong, (text, edit) => Replace(text, edit[0], edit[1]));

        here.Feed(wrong, "check", "-", "--strict").Status.Should().Be(1);
        here.Feed(cured, "check", "-", "--strict").Status.Should().Be(0);
    }

    [Fact]
    public void No_example_is_left_out()
    {
        Removals.Select(row => $"examples/{row[0]}.dmc").Distinct().Should().BeEquivalentTo(ExampleTests.Correct);
        Cures.Select(row => $"examples/mistakes/{row[0]}.dmc").Should().BeEquivalentTo(ExampleTests.Mistakes);
    }

    public void Dispose() => here.Dispose();

    private static string Replace(string text, string old, string replacement)
    {
        text.Should().Contain(old);
        return text.Replace(old, replacement, StringComparison.Ordinal);
    }
}
