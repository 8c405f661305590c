using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using static Dmc2Ispl.Tests.Mathematics.Quantum.PlainStates;
using State = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Dmc2Ispl.Tests.Mathematics.Quantum;

public sealed class FusedGatesTests
{
    // Less than one unrolled loop, one block, one tile, and several tiles.
    public static TheoryData<int> Sizes => [1, 2, 3, 5, 10, 14, 17];

    [Theory, MemberData(nameof(Sizes))]
    public void Fused_gates_give_what_the_plain_loop_gives(int count)
    {
        var random = new Random(count);
        var (engine, state) = (new PureStateSimulator(new Budget()), RandomState(random, count));
        var gates = RandomGates(random, count, 60);

        var fused = engine.ApplyFused(gates, engine.Declare(state).Factors);

        Distance(Join(fused), gates.Aggregate(state, Plainly)).Should().BeLessThan(1e-12);
    }

    [Theory, MemberData(nameof(Sizes))]
    public void A_queue_gives_the_factors_that_single_gates_give(int count)
    {
        var random = new Random(count);
        var engine = new PureStateSimulator(new Budget());
        var symbols = string.Concat(Enumerable.Range(0, count).Select(_ => "01+-"[random.Next(4)]));
        var start = engine.Declare(symbols, [.. Enumerable.Range(0, count)]);
        var gates = RandomGates(random, count, 6 * count);

        var queued = GateQueue.Run(engine, gates, start, mostQubits: 28);

        var single =
            gates.Aggregate(start, (factors, each) => engine.Run(factors, each.Gate, [.. each.Qubits.Select(q => q.Value)]));
        queued.Should().BeEquivalentTo(single, options => options.ComparingByValue<Factor>());
        Distance(Join(queued), gates.Aggregate(Join(start), Plainly)).Should().BeLessThan(1e-12);
    }

    [Fact]
    public void A_queue_needs_no_vector_for_qubits_that_are_tied_and_untied_in_turn()
    {
        var engine = new PureStateSimulator(BudgetWith(Limit.EntangledQubits, 4));
        var start = engine.Declare(new('+', 100), [.. Enumerable.Range(0, 100)]);
        var gates = Enumerable.Range(0, 99)
            .SelectMany(i => Enumerable.Repeat(new PlacedGate(new(GateKind.CZ), [new(i), new(i + 1)]), 2));

        GateQueue.Run(engine, gates, start, mostQubits: 4)
            .Should().BeEquivalentTo(start, options => options.ComparingByValue<Factor>());
    }

    private static List<PlacedGate> RandomGates(Random random, int count, int length)
    {
        var kinds = Enum.GetValues<GateKind>().Where(kind => kind != GateKind.GlobalPhase && Arity(kind) <= count).ToArray();
        return [.. Enumerable.Range(0, length).Select(_ =>
        {
            var kind = kinds[random.Next(kinds.Length)];
            var qubits = Enumerable.Range(0, count).OrderBy(_ => random.Next())
                .Take(Arity(kind) + Math.Max(0, random.Next(-2, 3)));
            return new PlacedGate(new(kind, 7 * random.NextDouble(), random.NextDouble(), random.NextDouble()), [.. Ids(qubits)]);
        })];
    }

    private static State Plainly(State state, PlacedGate placed)
    {
        Complex[] amplitudes = [.. state];
        int BitAt(int position) => state.Count >> (1 + placed.Qubits[position].Value);
        foreach (var (controls, target, matrix) in placed.Gate.On(placed.Qubits.Length))
        {
            var (needed, bit) = (controls.Sum(BitAt), BitAt(target));
            for (var i = 0; i < amplitudes.Length; i++)
            {
                if ((i & (needed | bit)) != needed)
                    continue;
                var (zero, one) = (amplitudes[i], amplitudes[i | bit]);
                (amplitudes[i], amplitudes[i | bit]) = ((matrix.A * zero) + (matrix.B * one), (matrix.C * zero)
                    + (matrix.D * one));
            }
        }
        return State.Build.Dense(amplitudes);
    }
}
