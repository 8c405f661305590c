using System.Numerics;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Circuits;

public class MatrixProductStateTests
{
    [Fact]
    public void A_chain_makes_its_state_in_any_order()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var n = random.Next(4, 7);
            var symbols = trial % 2 == 0 ? "01" : "01+-";
            var kets = Enumerable.Range(0, random.Next(2, 7))
                .Select(_ => new Ket(new(random.NextDouble() - 0.5, random.NextDouble()), random.GetString(symbols, n)));
            StateLiteral state = trial % 10 == 0 ? new WState(n) : new KetSum(n, [.. kets]);
            var unordered = new UnorderedCircuit(new());
            Wire[] qubits = [.. Enumerable.Range(0, n).Select(_ => unordered.NewQubit())];
            var chain = new MatrixProductState(state, unordered.NewQubit(), Mismatch: null);
            Operation[] links = [.. qubits.Select((qubit, column) => new MpsSite(chain, column, qubit, WireOperands.None))];
            random.Shuffle(links);

            var made = Run(MpsGates.Expand(unordered, [.. links]), unordered.IsQubit.Count);

            var wanted = new LiteralFactors(new()).Vector(state);
            var spare = unordered.IsQubit.Count - n;
            wanted.Select((amplitude, index) => Complex.Conjugate(amplitude) * made[index << spare]).Aggregate(Complex.Add)
                .Magnitude.Should().BeApproximately(1, 1e-12);
        }
    }

    [Theory]
    [InlineData("1..30: ghz;", 1, 29, false)]
    [InlineData("1..30: w;", 1, 30, true)]
    [InlineData("1..3: ?;", 2, 3, false)]
    [InlineData("1..4: |0000> + |0011> + |1100> + |1111>;", 1, 2, true)]
    [InlineData("1..4: |0000> + |0011> + |1100> - |1111>;", 1, 2, false)]
    [InlineData("1..18: |000000000000000000> + |001111111111111111> + |110000000000000000> + |111111111111111111>;", 1, 2, true)]
    [InlineData("1..18: |000000000000000000> + |001111111111111111> + |110000000000000000> - |111111111111111111>;", 1, 2, false)]
    [InlineData("1..17: |00000000000000000> + 1e-8*|11111111111111111>;", 1, 1, false)]
    [InlineData("1..17: |00000000000000000> + 1e-10*|11111111111111111>;", 1, 1, true)]
    [InlineData("1..17: |0++++++++++++++++> + 0.3*|+++++++++++++++++> + |00000000000000000> + 0.3*|+0000000000000000>;",
        1, 1, true)]
    public void Qubits_began_in_a_state_of_their_own_only_if_it_splits_there(string declaration, int first, int last, bool isPure)
    {
        var initial = new InitialFactors(Pipeline.Bind($"A: {{}}, {{}}, {{}}, {{}}; {declaration}"), new(new()));

        var parts = initial.Of([.. Enumerable.Range(first, last - first + 1).Select(qubit => new QubitId(qubit))]);

        (parts?.Sum(part => part.State.QubitCount)).Should().Be(isPure ? last - first + 1 : null);
    }

    // Wire 0 is the most significant.
    private static Complex[] Run(List<Operation> gates, int wires)
    {
        var vector = new Complex[1 << wires];
        vector[0] = 1;
        foreach (var gate in gates.Cast<Instrument>())
        {
            foreach (var (controls, target, matrix) in gate.Outcomes([]).Single().Terms.Single().Product)
            {
                var (bit, mask) = (BitOf(target), controls.Sum(BitOf));
                foreach (var i in Enumerable.Range(0, vector.Length).Where(i => (i & (mask | bit)) == mask))
                {
                    var (zero, one) = (vector[i], vector[i | bit]);
                    (vector[i], vector[i | bit]) = ((matrix.A * zero) + (matrix.B * one), (matrix.C * zero) + (matrix.D * one));
                }
            }

            int BitOf(int position) => 1 << (wires - 1 - gate.Qubits[position].Index);
        }
        return vector;
    }
}
