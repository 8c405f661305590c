using System.Numerics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Engines.Density.Runs;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Density;

internal readonly record struct FinalElement(long Row, long Column, Complex Value);

/// <summary>The operator on a part's qubits for one view and one value of each of its numbers.</summary>
internal sealed record FinalBlock(int View, ImmutableArray<int> Values, ImmutableArray<FinalElement> Elements)
{
    /// <summary>Row after row.</summary>
    public Complex[] Dense(int qubits)
    {
        var matrix = new Complex[1L << (2 * qubits)];
        foreach (var (row, column, value) in Elements)
            matrix[(row << qubits) + column] = value;
        return matrix;
    }
}

/// <summary>Its entries have trace 1 together. The first qubit is the most significant.</summary>
internal sealed record FinalFactor(ImmutableArray<Wire> Numbers, ImmutableArray<Wire> Qubits, ImmutableArray<FinalBlock> Entries);

/// <summary>The state of a circuit's kept wires at the end, as independent parts, given that the required wires are 1.</summary>
internal sealed class FinalState
{
    private const int MostQubits = 62;

    private readonly FactoredDensity density;
    private readonly ExtendedComplex chance;

    private FinalState(FactoredDensity density)
    {
        this.density = density;
        List<DensityFactor> parts = density.IsEmpty ? [] : [.. density.Parts.Select(density.Thinned)];
        chance = parts.Aggregate(
            density.IsEmpty ? ExtendedComplex.Zero : density.Trace(density.Rest),
            (product, part) => product * density.Trace(part));
        Parts = IsPossible ? [.. parts.Select(Normalised)] : [];
    }

    /// <summary>The probability of ending with all required wires 1. It may underflow, where its logarithm does not.</summary>
    public double Chance => IsPossible ? chance.Real : 0;

    public double LogChance => IsPossible ? chance.Log : double.NegativeInfinity;

    public bool IsPossible => chance.IsPossible;

    /// <summary>Where no such end seems possible: how likely one could be that was lost in rounding.</summary>
    public double Floor => !IsPossible && density.Work.Risks.MayHideOutcomes ? RoundingRisks.Floor : 0;

    public ImmutableArray<FinalFactor> Parts { get; }

    /// <summary>The steps that were counted against <see cref="Limit.Work"/>, which is in millions.</summary>
    public long Work => density.Work.Steps;

    /// <param name="required">Kept wires, each set by one <see cref="Computation"/>.</param>
    public static Result<FinalState> Of(
        Network network, Circuit circuit, IEnumerable<Wire> required, IEnumerable<AgentId> observers, Budget budget)
    {
        var goal =
            new EvolutionGoal { Required = required.ToHashSet(), Observers = observers.ToHashSet(), Finished = Last(circuit) };
        var evolution = new DensityEvolution(network, circuit, goal, budget).Run();
        if (evolution.Fault is { } fault)
            return new(null, [new WitnessSearch(network, budget).OfFault(fault)]);
        var ends = new FinalState(evolution.Density);
        FinalStateCheck.Require(evolution, circuit, ends.chance);
        return new(ends, []);
    }

    /// <summary>
    /// The one value of a kept number that is in no part. A qubit in no part is in a fixed basis state: 0 for |0>.
    /// </summary>
    public int Constant(Wire wire) => density.IsQubit(wire) ? density.Constant(wire) & 1 : density.Constant(wire);

    private static ILookup<Operation, Wire> Last(Circuit circuit)
    {
        Dictionary<Wire, Operation> last = [];
        foreach (var operation in circuit.Operations)
        {
            foreach (var qubit in operation.Qubits())
                last[qubit] = operation;
            if (operation is DropWire drop)
                last.Remove(drop.Wire);
        }
        return last.ToLookup(
            each => each.Value, each => each.Key, (IEqualityComparer<Operation>)ReferenceEqualityComparer.Instance);
    }

    private FinalFactor Normalised(DensityFactor part)
    {
        var qubits = density.QubitColumns(part);
        var view = part.ColumnOf(DensityFactor.View);
        var trace = density.Trace(part);
        if (qubits.Length > MostQubits)
            throw new LimitException(Errors.DensityTooLarge($"a state of {qubits.Length} qubits"));
        int[] numbers = [.. Enumerable.Range(0, part.Wires.Length).Where(column => part.Wires[column].Index >= 0).Except(qubits)];
        var cases = new RowInterner(numbers.Length + 1, density.Work);
        var values = new int[numbers.Length + 1];
        List<List<FinalElement>> elements = [];
        foreach (var (key, value) in part.Table)
        {
            for (var i = 0; i < numbers.Length; i++)
                values[i] = key[numbers[i]];
            values[^1] = view < 0 ? 0 : key[view];
            long row = 0, column = 0;
            foreach (var qubit in qubits)
            {
                row = (2 * row) + (key[qubit] >> 1);
                column = (2 * column) + (key[qubit] & 1);
            }
            density.Work.SpendEntries(1);
            if (value.IsNoise)
                continue;
            var number = cases.Add(values);
            if (number == elements.Count)
                elements.Add([]);
            density.Work.Append(elements[number], new(row, column, (value / trace).Rounded));
        }
        return new(
            [.. numbers.Select(column => part.Wires[column])],
            [.. qubits.Select(column => part.Wires[column])],
            [
                .. elements.Select((each, number) => new FinalBlock(cases[number][^1], [.. cases[number][..^1]], [.. each]))
                    .Where(entry => entry.Elements.Any(element => element.Row == element.Column)),
            ]);
    }
}
