using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Tests.Mathematics.Binary;

/// <summary>
/// The plain twin of <see cref="InverseTableau"/>: the destabilizers and stabilizers of Aaronson and Gottesman
/// (quant-ph/0406196), with a Boolean for each entry.
/// </summary>
internal sealed class PlainTableau
{
    private readonly int count;
    private readonly SignedPauli[] rows;

    public PlainTableau(int qubits)
    {
        count = qubits;
        rows = [.. Enumerable.Range(0, 2 * qubits).Select(row => Of([new(row % qubits, row < qubits, row >= qubits)]))];
    }

    public void Apply(CliffordGate gate, int a, int b = -1)
    {
        switch (gate)
        {
            case CliffordGate.H:
                foreach (var row in rows)
                {
                    row.IsNegative ^= row.X[a] && row.Z[a];
                    (row.X[a], row.Z[a]) = (row.Z[a], row.X[a]);
                }
                break;
            case CliffordGate.S:
                foreach (var row in rows)
                {
                    row.IsNegative ^= row.X[a] && row.Z[a];
                    row.Z[a] ^= row.X[a];
                }
                break;
            case CliffordGate.CX:
                foreach (var row in rows)
                {
                    row.IsNegative ^= row.X[a] && row.Z[b] && row.X[b] == row.Z[a];
                    row.X[b] ^= row.X[a];
                    row.Z[a] ^= row.Z[b];
                }
                break;
            case CliffordGate.CZ:
                Apply(CliffordGate.H, b);
                Apply(CliffordGate.CX, a, b);
                Apply(CliffordGate.H, b);
                break;
            default:
                foreach (var letter in gate switch { CliffordGate.Sdg => "SSS", CliffordGate.Z => "SS", _ => "HSSH" })
                    Apply(letter == 'S' ? CliffordGate.S : CliffordGate.H, a);
                break;
        }
    }

    public bool? Peek(IEnumerable<QubitPauli> product)
    {
        var measured = Of(product);
        if (rows.Skip(count).Any(measured.Anticommutes))
            return null;
        var total = Of([]);
        foreach (var row in Enumerable.Range(0, count).Where(row => measured.Anticommutes(rows[row])))
            total.Multiply(rows[count + row]);
        return total.IsNegative;
    }

    /// <param name="ifRandom">The result if it could go either way.</param>
    public bool Measure(IEnumerable<QubitPauli> product, bool ifRandom = false)
    {
        if (Peek(product) is { } certain)
            return certain;
        var measured = Of(product);
        var pivot = Array.FindLastIndex(rows, measured.Anticommutes);
        foreach (var row in rows.Where((row, index) => index != pivot && measured.Anticommutes(row)))
            row.Multiply(rows[pivot]);
        rows[pivot - count] = rows[pivot];
        rows[pivot] = measured;
        return measured.IsNegative = ifRandom;
    }

    private SignedPauli Of(IEnumerable<QubitPauli> product)
    {
        var row = new SignedPauli(new bool[count], new bool[count]);
        foreach (var (qubit, hasX, hasZ) in product)
        {
            row.X[qubit] = hasX;
            row.Z[qubit] = hasZ;
        }
        return row;
    }

    private sealed record SignedPauli(bool[] X, bool[] Z)
    {
        public bool IsNegative { get; set; }

        public bool Anticommutes(SignedPauli other) =>
            Enumerable.Range(0, X.Length).Count(i => (X[i] && other.Z[i]) ^ (Z[i] && other.X[i])) % 2 == 1;

        public void Multiply(SignedPauli other)
        {
            var power = IsNegative == other.IsNegative ? 0 : 2;
            for (var i = 0; i < X.Length; i++)
            {
                var pair = $"{Letter(i)}{other.Letter(i)}";
                power += pair is "XY" or "YZ" or "ZX" ? 1 : pair is "YX" or "ZY" or "XZ" ? 3 : 0;
                X[i] ^= other.X[i];
                Z[i] ^= other.Z[i];
            }
            IsNegative = power % 4 == 2;
        }

        private char Letter(int i) => X[i] ? (Z[i] ? 'Y' : 'X') : Z[i] ? 'Z' : 'I';
    }
}
