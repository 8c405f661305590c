using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Circuits;

public class OrderTests
{
    [Theory]
    [InlineData("ghz", 2, 2)]
    [InlineData("election", 2, 2)]
    [InlineData("swap", 4, 5)]
    [InlineData("nested-swap", 4, 5)]
    [InlineData("line", 2, 8)]
    [InlineData("tree", 8, 2)]
    [InlineData("grid", 6, 9)]
    [InlineData("ring", 3, 0)]
    [InlineData("sifting", 2, 9)]
    [InlineData("two-systems", 4, 2)]
    public void Few_wires_are_alive_however_the_file_is_numbered(string family, int qubits, int numbers)
    {
        foreach (var seed in Enumerable.Range(0, 4))
        {
            var widest = Widest(new OutcomePlan(Pipeline.Bind(new Scrambled(seed).Network(family, 60)), new()).Whole());
            widest.Qubits.Should().BeLessThanOrEqualTo(qubits, "the seed is {0}", seed);
            widest.Numbers.Should().BeLessThanOrEqualTo(numbers, "the seed is {0}", seed);
        }
    }

    [Theory]
    [InlineData("noisy-swap", 4, 4)]
    [InlineData("noisy-ghz", 3, 2)]
    [InlineData("noisy-key", 1, 8)]
    public void An_end_query_needs_few_wires(string name, int qubits, int numbers)
    {
        var text = Repository.Read($"tests/cases/large/{name}.dmc");
        var network = Pipeline.Bind(System.Text.RegularExpressions.Regex.Replace(text, @"const n = \d+", "const n = 100"));
        var builder = new CircuitBuilder(network, new());

        var widest = Widest(builder.Finish([network.Properties.OfType<EndQuery>().First().Question switch
        {
            FidelityTo fidelity => builder.Matches(fidelity.Qubits, fidelity.State),
            var other => builder.Truth(((ChanceOf)other).Formula),
        }]));

        widest.Qubits.Should().BeLessThanOrEqualTo(qubits);
        widest.Numbers.Should().BeLessThanOrEqualTo(numbers);
    }

    [Fact]
    public void The_last_links_of_a_long_chain_are_not_opened_at_once()
    {
        var text =
            Repository.Read("tests/cases/large/anonymous.dmc").Replace("const n = 3", "const n = 300", StringComparison.Ordinal);

        Widest(new OutcomePlan(Pipeline.Bind(text), new()).Whole()).Qubits.Should().BeLessThanOrEqualTo(3);
    }

    [Fact]
    public void Messages_under_the_same_test_meet_once_and_need_no_check()
    {
        var builder = new CircuitBuilder(Pipeline.Bind(new Scrambled(0).Network("sifting", 50)), new());

        var circuit = builder.Finish([builder.Truth(new DoneAtom { Span = default, Text = "" })]);

        circuit.Operations.Should().ContainSingle()
            .Which.Should().BeOfType<WireAssignment>().Which.Source.Should().Be(Literal.One);
    }

    [Fact]
    public void A_gate_that_commutes_with_all_that_is_seen_is_left_out()
    {
        var network = Pipeline.Bind("A: {1..3}, {}, {}, do { En(2, 3); En(1, 2); H(3); }; 1..3: |+++>;");
        var builder = new CircuitBuilder(network, new());

        var circuit = builder.Finish([builder.QubitOf(new(1))]);

        circuit.Operations.OfType<Instrument>().Select(gate => gate.At.Value.Place).Should().Equal(1);
    }

    [Fact]
    public void An_error_is_kept_though_nothing_is_asked()
    {
        var builder =
            new CircuitBuilder(Pipeline.Bind("A: {1}, {}, {}, do { Mz(1, s); if s { x := 1; } y := x; }; 1: |+>;"), new());

        var operations = builder.Finish([]).Operations;

        operations.OfType<ErrorCheck>().Single().Fault([Wire.Undefined]).Code.Should().Be("DMC0301");
        operations.OfType<Instrument>().Should().ContainSingle();
    }

    [Fact]
    public void A_block_holds_a_loop_and_its_partners_and_no_more()
    {
        var network = Pipeline.Bind("""
            A: {}, {}, {}, do { go := 1; while go { flip(go); c!(B, go); } c!(C, 1); };
            B: {}, {}, {}, do { more := 1; while more { c?(A, more); } };
            C: {}, {}, {}, do { c?(A, x); while x { flip(x); } while !x { flip(x); } };
            """);

        var blocks = new CircuitBuilder(network, new()).Finish([]).Operations.OfType<LoopBlock>();

        blocks.Select(
            block => string.Join(' ', block.Members.Select(each => $"{network[each.Agent].Name}:{each.First}-{each.Exit}")))
            .Should().Equal("A:1-4 B:1-3", "C:1-3", "C:3-5");
    }

    private static (int Qubits, int Numbers) Widest(Circuit circuit)
    {
        HashSet<Wire> alive = [];
        List<WireUse> uses = [];
        var (qubits, numbers) = (0, 0);
        foreach (var operation in circuit.Operations)
        {
            operation.Find(uses);
            alive.UnionWith(uses.Select(use => use.Wire));
            var count = alive.Count(wire => circuit.IsQubit[wire.Index]);
            (qubits, numbers) = (Math.Max(qubits, count), Math.Max(numbers, alive.Count - count));
            if (operation is DropWire drop)
                alive.Remove(drop.Wire).Should().BeTrue();
        }
        return (qubits, numbers);
    }
}
