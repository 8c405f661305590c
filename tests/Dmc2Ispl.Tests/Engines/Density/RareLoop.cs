using System.Globalization;
using System.Text;
using Dmc2Ispl.Core.Numerics;
using ExactDensity = Dmc2Ispl.Tests.Engines.Density.RareLoop.Number[];

namespace Dmc2Ispl.Tests.Engines.Density;

/// <summary>
/// A random loop that is left once in 10^8 to 10^18 rounds, as a file and as dense maps on density operators of 290 digits.
/// It shares no arithmetic with the density engine, and its angles are the exact decimals that the file has.
/// </summary>
internal sealed class RareLoop
{
    private static readonly Number Half = 0.5, I = new(0, 1);
    private static readonly Number[] Zero = [1, 0, 0, 0], One = [0, 0, 0, 1], Not = [0, 1, 1, 0], Z = [1, 0, 0, -1];

    private readonly Random random;
    private readonly int qubits, side;
    private readonly StringBuilder text = new();
    private readonly Func<ExactDensity, ExactDensity> prepare, body, stay, leave;

    public RareLoop(int seed)
    {
        random = new(seed);
        qubits = ((int[])[1, 1, 1, 1, 2, 2, 2, 2, 2, 3])[random.Next(10)];
        side = 1 << qubits;
        var digits = random.Next(8, 19);
        text.Append($"A: {{0..{qubits}}}, {{}}, {{}}, do {{ ");
        prepare = Steps(random.Next(4), digits);
        text.Append("g := 0; while !g { tally(t); ");
        body = Steps(random.Next(1, 6), digits);
        (stay, leave) = Exit(digits);
        text.Append($"}} Mz(1, m); }};\nfor q in 0..{qubits} {{ q: |0>; }}\n");
        text.Append("P=? [{done}]; P=? [{m = 1}]; Mean=? [t]; Fidelity=? [{1 = |1>}];");
    }

    public string Text => text.ToString();

    /// <summary>Those of the file's queries. The conditional ones have none if no run ends.</summary>
    public double?[] Values()
    {
        // Runs stop once in 10^80 rounds, so that what never leaves has a finite sum.
        var (size, going) = (side * side, 1 - (Number)1e-80);
        ExactDensity Unit(int index) => [.. Enumerable.Range(0, size).Select(each => (Number)(each == index ? 1 : 0))];
        var images = Enumerable.Range(0, size).Select(index => Mix(1, Unit(index), 0 - going, stay(body(Unit(index))))).ToArray();
        var solve = Factor([.. Enumerable.Range(0, size).Select(row => Array.ConvertAll(images, image => image[row]))]);
        var visits = solve(prepare(Unit(0)));
        var end = leave(body(visits));
        var (ending, one, rounds) = (Trace(end), Trace(Apply(One, 1, end)), Trace(leave(body(solve(visits)))));
        return ending < 1e-50
            ? [0, 0, null, null]
            : [ending, one < 1e-50 ? 0 : one, rounds / ending, one < 1e-50 ? 0 : one / ending];
    }

    // Gauss's method, with the largest pivot of each column.
    private static Func<ExactDensity, ExactDensity> Factor(Number[][] rows)
    {
        var order = Enumerable.Range(0, rows.Length).ToArray();
        for (var k = 0; k < rows.Length; k++)
        {
            var best = Enumerable.Range(k, rows.Length - k).MaxBy(row => rows[row][k].Size);
            (rows[k], rows[best]) = (rows[best], rows[k]);
            (order[k], order[best]) = (order[best], order[k]);
            foreach (var row in rows.Skip(k + 1).Where(row => row[k].Size > 0))
            {
                row[k] /= rows[k][k];
                for (var j = k + 1; j < rows.Length; j++)
                    row[j] -= row[k] * rows[k][j];
            }
        }
        return start =>
        {
            var x = Array.ConvertAll(order, index => start[index]);
            for (var i = 0; i < x.Length; i++)
                x[i] = Enumerable.Range(0, i).Aggregate(x[i], (sum, j) => sum - (rows[i][j] * x[j]));
            for (var i = x.Length - 1; i >= 0; i--)
                x[i] = Enumerable.Range(i + 1, x.Length - i - 1)
                    .Aggregate(x[i], (sum, j) => sum - (rows[i][j] * x[j])) / rows[i][i];
            return x;
        };
    }

    private static ExactDensity Mix(Number a, ExactDensity x, Number b, ExactDensity y) =>
        [.. x.Zip(y, (p, q) => (a * p) + (b * q))];

    private static Number Tenth(int digits) => Enumerable.Range(0, digits).Aggregate((Number)1, (x, _) => x / 10);

    private static Number Root(Number x) =>
        Enumerable.Range(0, 6).Aggregate((Number)Math.Sqrt(x.Real.Rounded), (root, _) => Half * (root + (x / root)));

    private static Number[] Rotation(char axis, Number angle)
    {
        Number turn = 1, term = 1;
        for (var k = 1; term.Size > 1e-280; k++)
            turn += term *= I * angle * Half / k;
        Number cos = new(turn.Real, 0), sin = new(turn.Imaginary, 0);
        return axis switch
        {
            'x' => [cos, 0 - (I * sin), 0 - (I * sin), cos],
            'y' => [cos, 0 - sin, sin, cos],
            _ => [turn.Conjugate, 0, 0, turn],
        };
    }

    private double Trace(ExactDensity rho) =>
        Enumerable.Range(0, side).Aggregate((Number)0, (sum, i) => sum + rho[(i * side) + i]).Real.Rounded;

    // KρK†. An index has the row's bits above the column's.
    private ExactDensity Apply(Number[] k, int qubit, ExactDensity rho, int control = 0)
    {
        var (bit, mask) = (1 << (qubit - 1), control == 0 ? 0 : 1 << (control - 1));
        return Multiply(Multiply(rho, k, bit * side, mask * side), Array.ConvertAll(k, each => each.Conjugate), bit, mask);

        static ExactDensity Multiply(ExactDensity x, Number[] m, int bit, int mask) =>
        [
            .. x.Select((each, i) => (i & mask) != mask ? each
                : (i & bit) == 0 ? (m[0] * each) + (m[1] * x[i | bit])
                : (m[2] * x[i ^ bit]) + (m[3] * each)),
        ];
    }

    private Func<ExactDensity, ExactDensity> Steps(int count, int digits)
    {
        var steps = Enumerable.Range(0, count).Select(_ => Step(digits)).ToList();
        return rho => steps.Aggregate(rho, (state, step) => step(state));
    }

    private Func<ExactDensity, ExactDensity> Step(int digits)
    {
        var (q, axis, tenths) = (random.Next(1, qubits + 1), "xyz"[random.Next(3)], random.Next(1, 31));
        var (other, rate, root) = ((q % qubits) + 1, random.Next(2) == 0 ? 1 : digits + random.Next(-1, 2), Root(Half));
        var chance = Tenth(rate);
        switch (random.Next(12))
        {
            case 0 or 1:
                return Gate($"H({q})", [root, root, root, 0 - root]);
            case 2:
                return Gate($"T({q})", [1, 0, 0, root + (I * root)]);
            case 3:
                return Gate($"X({q})", Not);
            case 4 or 5 when other != q:
                return Gate($"CNOT({other}, {q})", Not, other);
            case 6:
                return Gate($"R{axis}({q}, 1e-{digits / 2})", Rotation(axis, Tenth(digits / 2)));
            case 7:
                text.Append($"Dephase({q}, 1e-{rate}); ");
                return rho => Mix(1 - chance, rho, chance, Apply(Z, q, rho));
            case 8:
                text.Append($"Damp({q}, 1e-{rate}); ");
                Number[] keep = [1, 0, 0, Root(1 - chance)];
                return rho => Mix(1, Apply(keep, q, rho), chance, Apply([0, 1, 0, 0], q, rho));
            default:
                return Gate($"R{axis}({q}, {tenths}/10)", Rotation(axis, (Number)tenths / 10));
        }

        Func<ExactDensity, ExactDensity> Gate(string name, Number[] matrix, int control = 0)
        {
            text.Append(CultureInfo.InvariantCulture, $"{name}; ");
            return rho => Apply(matrix, q, rho, control);
        }
    }

    // By a coin, by a seldom look at a qubit, or by a weak measurement of it through qubit 0, in one of three bases.
    private (Func<ExactDensity, ExactDensity> Stay, Func<ExactDensity, ExactDensity> Leave) Exit(int digits)
    {
        var (q, p, kind) = (random.Next(1, qubits + 1), Tenth(digits), random.Next(5));
        var turn = Rotation('y', Tenth(digits / 2));
        text.Append(kind switch
        {
            0 => $"flip(g, 1e-{digits}); ",
            1 => $"flip(look, 1e-{digits}); if look {{ Mz({q}, g); }} ",
            2 => $"ctrl({q}, Rx(0, 1e-{digits / 2})); Mz(0, g); ",
            3 => $"H(0); ctrl({q}, Rz(0, 1e-{digits / 2})); H(0); Mz(0, g); ",
            _ => $"Reset(0); Ry(0, 0.3); ctrl({q}, Ry(0, 1e-{digits / 2})); Ry(0, -0.3); Mz(0, g); ",
        });
        return kind switch
        {
            0 => (rho => Mix(1 - p, rho, 0, rho), rho => Mix(p, rho, 0, rho)),
            1 => (rho => Mix(1 - p, rho, p, Apply(Zero, q, rho)), rho => Mix(0, rho, p, Apply(One, q, rho))),
            _ => (rho => Apply([1, 0, 0, turn[0]], q, rho), rho => Apply([0, 0, 0, turn[2]], q, rho)),
        };
    }

    internal readonly record struct Number(BigFloat Real, BigFloat Imaginary)
    {
        public Number Conjugate => new(Real, 0 - Imaginary);

        public double Size => Math.Abs(Real.Rounded) + Math.Abs(Imaginary.Rounded);

        public static implicit operator Number(double value) => new(value, 0);

        public static Number operator +(Number a, Number b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

        public static Number operator -(Number a, Number b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

        public static Number operator *(Number a, Number b) =>
            new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

        public static Number operator /(Number a, Number b) =>
            a * b.Conjugate * new Number(1 / (b * b.Conjugate).Real, 0);
    }
}
