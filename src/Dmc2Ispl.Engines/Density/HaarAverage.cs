using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density;

/// <summary>
/// The mean fidelity to a <c>?</c> of dimension d. It is (d·F + 1)/(d + 1), where F is the fidelity with which entanglement with
/// a reference comes through (Horodecki, quant-ph/9807091). So the test is passed by the toss of a coin, or else by Bell pairs.
/// </summary>
internal sealed class HaarAverage
{
    private static readonly KetSum Bell = new(2, [new(1, "00"), new(1, "11")]);

    private readonly Dictionary<QubitId, QubitId> references = [];

    /// <param name="asked">The qubits whose initial state the query names.</param>
    public HaarAverage(Network network, ImmutableArray<QubitId> asked)
    {
        var wanted = asked.ToHashSet();
        var used = network.InitialStates.SelectMany(initial => initial.Qubits).ToHashSet();
        var paired = network.InitialStates
            .ToLookup(initial => initial.State is UnknownState && initial.Qubits.All(wanted.Contains));
        var free = Enumerable.Range(0, int.MaxValue).Select(number => new QubitId(number)).Where(qubit => !used.Contains(qubit));
        foreach (var (qubit, reference) in paired[true].SelectMany(initial => initial.Qubits).Zip(free))
            references[qubit] = reference;
        Systems = [.. paired[true].Select(initial => initial.Qubits)];
        Network = network with
        {
            InitialStates =
            [
                .. paired[false],
                .. from initial in paired[true]
                   from qubit in initial.Qubits
                   select new InitialState([qubit, references[qubit]], Bell, initial.Span),
            ],
        };
    }

    /// <summary>The network with half of a Bell pair in place of each qubit of these systems.</summary>
    public Network Network { get; }

    /// <summary>The qubits of each <c>?</c> that is asked about as a whole.</summary>
    public ImmutableArray<ImmutableArray<QubitId>> Systems { get; }

    public bool Has(QubitId qubit) => references.ContainsKey(qubit);

    /// <summary>
    /// A wire that is 1 with the mean fidelity to a system's state, of the qubits that should have it at the end.
    /// </summary>
    public Wire Matches(CircuitBuilder builder, ImmutableArray<QubitId> system, Func<QubitId, QubitId> final)
    {
        var share = 1 / (Math.ScaleB(1, system.Length) + 1);
        var all = HaarTests.All(builder, system.Select(Paired));
        var coin = builder.NewNumber();
        var passes = builder.NewNumber();
        builder.Add(new CoinToss(coin, share));
        builder.Add(new Selection(passes, new(all), Literal.One, WireRegister.Bit(coin)));
        return passes;

        Wire Paired(QubitId qubit) => builder.Matches([final(qubit), references[qubit]], Bell);
    }
}

internal static class HaarTests
{
    /// <summary>A wire that is 1 where all these are. It takes them one at a time.</summary>
    public static Wire All(CircuitBuilder builder, IEnumerable<Wire> tests)
    {
        var (failed, passed) = (builder.NewNumber(), builder.NewNumber());
        foreach (var test in tests)
            builder.Add(Accumulation.Or(failed, Negated(test)));
        builder.Add(new WireAssignment(passed, Negated(failed)));
        return passed;

        static BitSum Negated(Wire bit) => new([WireRegister.Bit(bit), Literal.One]);
    }
}
