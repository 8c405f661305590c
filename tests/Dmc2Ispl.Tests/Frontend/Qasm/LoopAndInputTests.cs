using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

/// <summary>Circuits with <c>while</c> and <c>input</c>, which only a call gives a meaning.</summary>
public sealed class LoopAndInputTests : IDisposable
{
    private readonly Workspace here = new();

    public static TheoryData<string> Cases =>
        [.. Repository.Files("tests/cases/circuits", "*.dmc").Select(Repository.PathOf)];

    public void Dispose() => here.Dispose();

    [Theory, MemberData(nameof(Cases))]
    public void A_case_is_as_its_file_says(string path) => here.Run("check", "--strict", path).Status.Should().Be(0);

    [Theory]
    [InlineData("input angle t; qubit q; rx(t) q;", "C(k*pi/3, 1);", "{k = 3} -> AF {1 = |1>}")]
    [InlineData("input int n; input bit[2] b; qubit q; for int i in [1:n] x q; if (b == 2) x q;", "C(k, 0, k > 1, 1);",
        "{k = 1} or {k = 2} -> AF {1 = |1>}")]
    [InlineData("input uint n; qubit[2] q; int k; k = n; x q[1/k];", "C(1, 1, 2); C(2, 1, 2);", "AF {1, 2 = |11>}")]
    [InlineData("input bool b; if (b) x $4; else x $2;", "C(1, 1, 2);", "AF {1, 2 = |01>}")]
    [InlineData("qubit q; bit m; while (true) { h q; m = measure q; if (m) break; }", "C(1, m);", "AG ({done} -> {1 = |1>})")]
    [InlineData("qubit q; bit m; int tries; while (!m) { tries += 1; h q; m = measure q; }", "C(1, m); C(2, n);",
        "Fidelity=? [{1, 2 = |11>}] expect 1")]
    [InlineData("def f(qubit a) -> bit { while (true) { h a; if (measure a) return 1; } } qubit q; bit m = f(q);", "C(1, m);",
        "P=? [{m}] expect 1")]
    [InlineData("input float t; qubit q; bit m; bit odd; while (!m) { odd = !odd; reset q; ry(t) q; m = measure q; }",
        "C(pi/2 + 0*k, 1, m, odd);", "P=? [{odd}] expect 2/3")]
    [InlineData("qubit q; bit m; uint[2] n; while (!m && n < 3) { n += 1; h q; m = measure q; }", "C(1, m);",
        "P=? [{m}] expect 7/8")]
    [InlineData("qubit q; bit m; bit[3] r; int n; while (!m && n < 3) { h q; m = measure q; r[n] = m; n += 1; }",
        "C(1, m, r[0..2]);", "P=? [{r[2]}] expect 1/8")]
    [InlineData("qubit q; bit[3] r; int n; while (n < 3) { h q; r[n] = measure q; if (r[n]) break; n += 1; }",
        "C(1, r[0..2]);", "P=? [{r[2]}] expect 1/8")]
    [InlineData("qubit q; bit m; int n; float t = pi; while (!m && n < 2) { t /= 2; ry(t) q; m = measure q; n += 1; }",
        "C(1, m);", "P=? [{m}] expect 1/2 + sin(pi/8)^2/2")]
    public void A_call_has_its_result(string circuit, string calls, string property)
    {
        var printed = Check(circuit, calls, $"{property};");

        (printed.Status, printed.Error).Should().Be((0, ""));
    }

    [Theory]
    [InlineData("input float t; qubit q;", "C(1);", "`C(t, q)`")]
    [InlineData("input uint[2] n; qubit q;", "C(4, 1);", "DMC1317")]
    [InlineData("input int n; qubit q;", "C(k/2, 1);", "cannot hold 0.5")]
    [InlineData("input int n; qubit[n] q;", "C(1, 1);", "DMC1316")]
    [InlineData("input int n; qubit[2] q; x q[n];", "C(k, 1, 2);", "DMC1307")]
    [InlineData("qubit q; bit[2] r; int n; while (!(measure q) && n < 3) { r[n] = 1; n += 1; }", "C(1, a, b);", "no index `2`")]
    [InlineData("qubit q; float t; while (measure q) { t += 1; rx(t) q; }", "C(1);", "A `float` that changes")]
    [InlineData("input float t; qubit q;", "C(1/k, 1);", "`1/k`")]
    [InlineData("qubit q; while (measure q) { }", "inv(C(1));", "C(1)")]
    public void A_mistake_is_an_error(string circuit, string calls, string words)
    {
        var printed = Check(circuit, calls, "");

        printed.Status.Should().Be(2);
        printed.Error.Should().Contain(words);
    }

    // A counter bounds each loop, so a `for` with a `break` means the same, and that is only unrolled.
    [Fact]
    public void A_random_while_ends_as_its_unrolled_form_does()
    {
        var loops = 0;
        for (var seed = 0; seed < Trials.Count(10); seed++)
        {
            var (looping, unrolled) = (Program(seed, asFor: false), Program(seed, asFor: true));
            var wanted = Simulator.Outcomes(Circuit.Valid(Circuit.Version3 + unrolled));
            var queries = wanted.Select(outcome => $"P=? [{Are(outcome.Key)}] expect {outcome.Value:F15};");

            Check(looping, "C(1, 2, m[0..2]);", string.Concat(queries)).Status.Should().Be(0, looping);
            loops += Circuit.Valid(Circuit.Version3 + looping).Events.Any(Dmc2Ispl.Frontend.Qasm.CircuitLoop.IsIn) ? 1 : 0;
        }
        loops.Should().BeGreaterThan(Trials.Count(10) / 3);
    }

    private static string Are(string bits) => string.Join(" and ", bits.Select((bit, i) => $"{{m[{i}] = {bit}}}"));

    private static string Program(int seed, bool asFor)
    {
        var (random, counters) = (new Random(seed), 0);
        return $"qubit[2] q; bit[3] c; uint[2] k; h q; c[0] = measure q[0]; {Loop(2)} {Block(1, false)} c[2] ^= k[0];";

        string Bit() => $"c[{random.Next(3)}]";

        string Test() =>
            random.Next(4) switch { 0 => Bit(), 1 => $"!{Bit()}", 2 => $"{Bit()} != {Bit()}", _ => $"k < 2 || {Bit()}" };

        string Block(int depth, bool inLoop) =>
            string.Join(' ', Enumerable.Range(0, 3).Select(_ => random.Next(depth > 0 ? 9 : 6) switch
        {
            0 or 1 => $"ry(1.1) q[0]; cx q[0], q[1]; {Bit()} = measure q[{random.Next(2)}];",
            2 => $"{Bit()} = {Bit()} ^ {Bit()};",
            3 => $"k += {Bit()};",
            4 => $"c[{{0, 1}}] = c[{{1, 0}}];",
            5 => inLoop ? $"if ({Test()}) {(random.Next(2) == 0 ? "break" : "continue")};" : "x q[0];",
            6 or 7 => $"if ({Test()}) {{ {Block(depth - 1, inLoop)} }} else {{ {Block(0, inLoop)} }}",
            _ => Loop(depth),
        }));

        string Loop(int depth)
        {
            var (n, test, body) = ($"n{counters++}", Test(), Block(depth - 1, true));

            // The gate does nothing, but its index is in range only in the rounds that are really run.
            var indexing = seed % 3 == 2 && depth == 2 ? $"id q[{n} / 2];" : "";
            return asFor
                ? $"for int {n} in [1:3] {{ if (!({test})) break; {body} }}"
                : $"int[4] {n}; while ({n} < 3 && ({test})) {{ {indexing} {n} += 1; {body} }}";
        }
    }

    private Printed Check(string circuit, string calls, string properties)
    {
        here.Write("c.qasm", Circuit.Version3 + circuit);
        return here.Run(
            "check", here.Write(
                "a.dmc", $"C = qasm \"c.qasm\"; A: {{1, 2}}, {{}}, {{k: 0..3}}, do {{ {calls} }}; 1, 2: |00>; {properties}"));
    }
}
