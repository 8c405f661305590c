using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Frontend.Qasm;

/// <summary>
/// A random classical program over four measured bits, as text and as C# that does the same. Its variables are <c>uint[3] u</c>,
/// <c>int[4] v</c> and <c>bit[3] r</c>, and it flips the three qubits of <c>t</c>.
/// </summary>
internal sealed class RandomProgram
{
    private readonly Dice dice;
    private readonly Func<State, Jump> body;
    private int loops;

    public RandomProgram(int seed)
    {
        dice = new(seed);
        (var text, body) = Block(3, 4);
        Text = Circuit.Version3 + $"""
            qubit[4] q; qubit[3] t; h q; bit[4] m = measure q; bit[3] r; uint[3] u; int[4] v;
            for int once in [0:0] {text}
            bit[3] uBits = bit[3](u); bit[4] vBits = bit[4](v); bit[3] tBits = measure t;
            """;
    }

    private enum Jump { None, Continue, Break }

    public string Text { get; }

    /// <summary>All the bits at the end, after these outcomes.</summary>
    public string Result(int outcomes)
    {
        var state = new State { M = outcomes };
        body(state);
        return Bits(state.M, 4) + Bits(state.R, 3) + Bits(state.U, 3) + Bits(state.V, 4) + Bits(state.T, 3);

        static string Bits(long value, int width) => string.Concat(Enumerable.Range(0, width).Select(i => (value >> i) & 1));
    }

    private static long Truth(bool value) => value ? 1 : 0;

    private (string, Func<State, Jump>) Block(int depth, int most)
    {
        var parts = Enumerable.Range(0, dice.Between(1, most)).Select(_ => Statement(depth)).ToList();
        return ($"{{ {string.Join(" ", parts.Select(part => part.Text))} }}",
            state => parts.Select(part => part.Run(state)).FirstOrDefault(jump => jump != Jump.None));
    }

    private (string Text, Func<State, Jump> Run) Statement(int depth)
    {
        var (text, value) = Number(2);
        var bit = dice.Between(0, 2);
        switch (dice.Between(0, depth == 0 ? 6 : 10))
        {
            case 0:
                return ($"u = {text};", Do(s => s.U = value(s) & 7));
            case 1:
                return ($"v += {text};", Do(s => s.V = (s.V + value(s)) << 60 >> 60));
            case 2:
                return ($"r[{bit}] = bool({text});", Do(s => s.R = (s.R & ~(1 << bit)) | (Truth(value(s) != 0) << bit)));
            case 3:
                return ($"{{ int k = {text} & 3; if (k != 3) x t[k]; }}", Do(s => s.T ^= (1 << (int)(value(s) & 3)) & 7));
            case 4:
                return ($"rx(pi * {text}) t[{bit}];", Do(s => s.T ^= (value(s) & 1) << bit));
            case 5:
                return dice.Chance(0.5)
                    ? ("r ^= measure t;", Do(s => s.R ^= s.T))
                    : ("u[0:2] = rotl(r, 1);", Do(s => s.U = ((s.R << 1) | (s.R >> 2)) & 7));
            case 6:
                var jump = dice.Pick(Jump.Break, Jump.Continue);
                return ($"if ({text} > 0) {(jump == Jump.Break ? "break" : "continue")};", s => value(s) > 0 ? jump : Jump.None);
            case 7:
                var (inner, round) = Block(depth - 1, 3);
                return ($"for int i{loops++} in [1:{text} & 3] {inner}", Do(s =>
                {
                    var left = value(s) & 3;
                    while (left > 0 && round(s) != Jump.Break)
                        left--;
                }));
            default:
                var ((yes, then), (no, otherwise)) = (Block(depth - 1, 3), Block(depth - 1, 2));
                return ($"if ({text} != 0) {yes} else {no}", s => value(s) != 0 ? then(s) : otherwise(s));
        }

        static Func<State, Jump> Do(Action<State> action) => state =>
        {
            action(state);
            return Jump.None;
        };
    }

    private (string Text, Func<State, long> Value) Number(int depth)
    {
        var (constant, bit) = (dice.Between(-3, 6), dice.Between(0, 3));
        if (depth == 0 || dice.Chance(0.25))
        {
            return dice.Pick<(string, Func<State, long>)>(
                ($"({constant})", _ => constant), ($"int(m[{bit}])", s => (s.M >> bit) & 1), ("int(u)", s => s.U),
                ("v", s => s.V),
                ("int(m)", s => s.M), ("(int[2](m[1:2]) + 0)", s => s.M << 61 >> 62), ("int(r)", s => s.R),
                ("int(popcount(m))", s => long.PopCount(s.M)));
        }
        var ((left, a), (right, b)) = (Number(depth - 1), Number(depth - 1));
        return dice.Pick<(string, Func<State, long>)>(
            ($"({left} + {right})", s => a(s) + b(s)), ($"({left} - {right})", s => a(s) - b(s)),
            ($"({left} * {right})", s => a(s) * b(s)), ($"int({left} / ({right} | 1))", s => a(s) / (b(s) | 1)),
            ($"({left} % 3)", s => a(s) % 3), ($"({left} ^ {right})", s => a(s) ^ b(s)),
            ($"({left} & {right})", s => a(s) & b(s)),
            ($"(~{left})", s => ~a(s)), ($"(-{left})", s => -a(s)), ($"({left} >> 1)", s => a(s) >> 1),
            ($"({left} << ({right} & 1))", s => a(s) << (int)(b(s) & 1)), ($"int({left} < {right})", s => Truth(a(s) < b(s))),
            ($"int({left} >= {right})", s => Truth(a(s) >= b(s))), ($"int({left} == {right})", s => Truth(a(s) == b(s))),
            ($"int({left} != 0 && 6 / {left} > {right})", s => Truth(a(s) != 0 && 6 / a(s) > b(s))),
            ($"int(!{left} || {right} > 1)", s => Truth(a(s) == 0 || b(s) > 1)));
    }

    private sealed class State
    {
        public long M { get; init; }

        public long U { get; set; }

        public long V { get; set; }

        public long R { get; set; }

        public long T { get; set; }
    }
}
