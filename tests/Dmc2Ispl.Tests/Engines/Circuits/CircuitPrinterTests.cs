using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Export.Common;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Circuits;

/// <summary>To see the circuit of a network, put its file in tests/baselines/circuits and run with UPDATE_BASELINES=1.</summary>
public class CircuitPrinterTests
{
    private const string Folder = "tests/baselines/circuits";

    public static TheoryData<string> Networks =>
        [.. Directory.GetFiles(Repository.PathOf(Folder), "*.dmc").Select(Path.GetFileNameWithoutExtension)];

    [Theory, MemberData(nameof(Networks))]
    public void A_circuit_prints_as_its_baseline(string name)
    {
        var network = Load(name);

        Baseline.Check($"circuits/{name}.txt", new CircuitPrinter(network, CircuitOf(network)).Print());
    }

    [Fact]
    public void A_pass_can_tell_which_gates_there_are_and_at_what_angles()
    {
        var gates =
            from instrument in CircuitOf(Load("teleportation")).Operations.OfType<EventInstrument>()
            where instrument.Event is ApplyGate
            select (((ApplyGate)instrument.Event).Kind, instrument.Operands.Arguments.SingleOrDefault() as Literal);

        // Nothing that is asked can see the H.
        gates.Should().Equal((GateKind.Ry, Literal.One), (GateKind.CNOT, null));
    }

    [Fact]
    public void A_pass_can_tell_that_a_guard_is_a_parity_of_coins()
    {
        var operations = CircuitOf(Load("guards")).Operations;

        var guard = operations.OfType<WireReset>().Single().Operands.Guard.Single().Wire;
        var terms = operations.OfType<Accumulation>().Where(sum => sum.Target == guard).ToList();
        var coins = operations.OfType<EventInstrument>().Where(each => each.Event is Flip { Probability: not null });

        terms.Should().HaveCount(4).And.OnlyContain(term => term.IsParity);
        terms.Select(term => ((WireRegister)term.Operands.Arguments.Single()).Wire)
            .Should().BeEquivalentTo(coins.Select(coin => coin.Target.Value));
    }

    private static Network Load(string name) => Pipeline.Bind(Repository.Read($"{Folder}/{name}.dmc"));

    // All that the file's P and Fidelity queries, its first tally and its checks can see.
    private static Circuit CircuitOf(Network network)
    {
        var builder = new CircuitBuilder(network, new());
        var kept = network.Properties.OfType<EndQuery>().Select(query => query.Question switch
        {
            ChanceOf chance => builder.Truth(chance.Formula),
            FidelityTo fidelity => builder.Matches(fidelity.Qubits, fidelity.State),
            _ => (Wire?)null,
        });
        return builder.Finish(kept.OfType<Wire>(), new TallyId(0));
    }
}
