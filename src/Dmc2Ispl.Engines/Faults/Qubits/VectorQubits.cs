using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults.Qubits;

/// <summary>
/// The pure state of all qubits in one run, as the factor that holds each. Equal factors are one object, so a row of their
/// numbers stands for the state.
/// </summary>
internal sealed class VectorQubits : IRunQubits
{
    // Fewer gates than this are better run one by one, since each single result is remembered.
    private const int FewestFused = 8;

    private static readonly KetSum Zero = new(1, [new(1, "0")]);

    private readonly Budget budget;
    private readonly DiagnosticLog log;
    private readonly Dictionary<QubitId, Factor> initialFactors;
    private readonly Dictionary<Atom, ImmutableArray<Factor>> declared = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<QubitId, int> columns;
    private readonly Factor[] factors;
    private readonly Dictionary<Factor, int> numbers = [];
    private readonly List<Factor> numbered = [];
    private readonly Dictionary<Prepare, Dictionary<QubitId, ImmutableArray<Factor>>> prepared = new(
        ReferenceEqualityComparer.Instance);
    private readonly Factor?[] zeros;
    private readonly List<PlacedGate> waiting = [];

    public VectorQubits(Network network, Budget budget, DiagnosticLog log)
    {
        this.log = log;
        this.budget = budget;
        Simulator = new(budget);
        Qubits = [.. network.InitialStates.SelectMany(initial => initial.Qubits)];
        columns = Qubits.Index().ToDictionary(each => each.Item, each => each.Index);
        factors = new Factor[Qubits.Length];
        zeros = new Factor[Qubits.Length];
        foreach (var initial in network.InitialStates)
            Put(Simulator.Declare(initial.State, initial.Qubits).Factors);
        initialFactors = Qubits.Zip(factors).ToDictionary();
    }

    public PureStateSimulator Simulator { get; }

    public ImmutableArray<QubitId> Qubits { get; }

    public int Width => factors.Length;

    public Factor this[QubitId qubit] => factors[columns[qubit]];

    public void Save(Span<int> row)
    {
        Flush();
        for (var column = 0; column < factors.Length; column++)
        {
            if (numbers.TryAdd(factors[column], numbered.Count))
                numbered.Add(factors[column]);
            row[column] = numbers[factors[column]];
        }
    }

    public void Load(ReadOnlySpan<int> row)
    {
        waiting.Clear();
        for (var column = 0; column < factors.Length; column++)
            factors[column] = numbered[row[column]];
    }

    /// <summary>The gate waits until the state is saved.</summary>
    public void Apply(Gate gate, QubitId[] qubits) => waiting.Add(new(gate, [.. qubits]));

    public List<RunOption> Draw(Event e, double[] values, QubitId[] qubits, IEnumerable<Kraus> operators)
    {
        var touched = FactorsOf(qubits);
        if (e is Measure measure)
        {
            // One kernel makes both projections.
            var outcomes = Simulator.Measure(KrausOperators.BasisOf(measure, values, out var isSwapped), qubits[0], touched[0]);
            return [.. outcomes.Select(each => Option(each with { Bit = each.Bit ^ (isSwapped ? 1 : 0) }))];
        }
        var possible = operators.Select(kraus => Simulator.Act(kraus with { Weight = 1 }, qubits, touched));
        return [.. possible.OfType<MeasurementOutcome>().Select(Option)];

        RunOption Option(MeasurementOutcome outcome) => new(outcome.Bit, SavedWith(outcome.Factors), outcome.Probability);
    }

    public bool Satisfy(Atom atom) => atom switch
    {
        InitAtom init => Matches(init, init.Qubits, init.Initial.Select(qubit => initialFactors[qubit]), init.Initial),
        StateAtom state => Matches(state, state.Qubits, Declared(state), state.Qubits),
        SameStateAtom same => Matches(same, same.Left, FactorsOf(same.Right), same.Right),
        _ => throw new UnreachableException($"Unhandled atom {atom}"),
    };

    public void Forget(QubitId qubit)
    {
        if (this[qubit].Qubits.Length == 1)
            factors[columns[qubit]] = zeros[columns[qubit]] ??= Simulator.Declare(Zero, [qubit]).Factors[0];
    }

    public List<Factor> FactorsOf(IEnumerable<QubitId> qubits) => [.. qubits.Select(qubit => this[qubit]).Distinct()];

    public IEnumerable<int[]> Prepare(Prepare prepare, QubitId[] qubits)
    {
        List<ImmutableArray<Factor>> rests = [[.. FactorsOf(qubits)]];
        foreach (var qubit in qubits)
        {
            rests = [.. rests.SelectMany(rest => Discard(qubit, rest))];
            budget.Require(Limit.Rules, rests.Count, "There are too many outcomes of discarding these qubits");
        }
        var fresh = Fresh(prepare, qubits);
        return rests.ConvertAll(rest => SavedWith(rest.AddRange(fresh)));

        IEnumerable<ImmutableArray<Factor>> Discard(QubitId qubit, ImmutableArray<Factor> rest)
        {
            budget.Tick();
            if (rest.FirstOrDefault(each => each.Qubits.Contains(qubit)) is not { } factor)
                return [rest];
            return factor.Qubits.All(qubits.Contains)
                ? [rest.Remove(factor)]
                : Simulator.Measure(new(null), qubit, factor).Select(outcome =>
                    rest.Remove(factor).AddRange(outcome.Factors.RemoveAll(each => each.Qubits.Contains(qubit))));
        }
    }

    /// <summary>The unit vector of these factors together, whose qubits must be exactly those listed.</summary>
    public Complex[] Vector(IEnumerable<Factor> parts, List<QubitId> qubits)
    {
        var vector = new Complex[1 << qubits.Count];
        Array.Fill(vector, Complex.One);
        foreach (var factor in parts)
        {
            var amplitudes = Simulator.Amplitudes(factor.Substate);
            var norm = Math.Sqrt(amplitudes.Sum(amplitude => amplitude.Magnitude * amplitude.Magnitude));
            int[] bits = [.. factor.Qubits.Select(qubit => qubits.IndexOf(qubit))];
            for (var index = 0; index < vector.Length; index++)
            {
                var own = 0;
                foreach (var bit in bits)
                    own = (own << 1) | ((index >> bit) & 1);
                vector[index] *= amplitudes[own] / norm;
            }
        }
        return vector;
    }

    private void Put(ImmutableArray<Factor> made)
    {
        foreach (var factor in made)
        {
            foreach (var qubit in factor.Qubits)
                factors[columns[qubit]] = factor;
        }
    }

    // All outcomes of an event are on the same qubits, so each overwrites the one before.
    private int[] SavedWith(ImmutableArray<Factor> made)
    {
        Put(made);
        return this.Saved();
    }

    private ImmutableArray<Factor> Declared(StateAtom atom) => declared.TryGetValue(atom, out var known)
        ? known
        : declared[atom] = Simulator.Declare(atom.State, atom.Qubits).Factors;

    // Finest factorisations are unique, so two sides are equal exactly when their factors correspond and are equal one by one.
    private bool Matches(Atom atom, ImmutableArray<QubitId> qubits, IEnumerable<Factor> wanted, ImmutableArray<QubitId> theirs)
    {
        var image = theirs.Zip(qubits).ToDictionary();
        var furthest = 0.0;
        foreach (var factor in wanted.Distinct())
        {
            if (!factor.Qubits.All(image.ContainsKey))
                return false;
            QubitId[] mapped = [.. factor.Qubits.Select(qubit => image[qubit])];
            var own = this[mapped[0]];
            if (own.Qubits.Length != mapped.Length || !mapped.All(own.Qubits.Contains))
                return false;
            furthest = Math.Max(furthest, Simulator.Distance(factor, own, mapped));
        }
        if (furthest is > Tolerance.Equal and <= Tolerance.Suspicious)
            log.Add(Warnings.NearlyEqualSides(atom.Span));
        return furthest <= Tolerance.Equal;
    }

    private ImmutableArray<Factor> Fresh(Prepare prepare, QubitId[] qubits)
    {
        if (qubits is not [var qubit])
            return Simulator.Declare(prepare.State, qubits).Factors;
        if (!prepared.TryGetValue(prepare, out var known))
            prepared[prepare] = known = [];
        return known.TryGetValue(qubit, out var fresh) ? fresh : known[qubit] = Simulator.Declare(prepare.State, qubits).Factors;
    }

    private void Flush()
    {
        if (waiting.Count >= FewestFused)
        {
            Put(GateQueue.Run(
                Simulator, waiting, FactorsOf(waiting.SelectMany(gate => gate.Qubits)), budget[Limit.EntangledQubits]));
        }
        else
        {
            foreach (var (gate, qubits) in waiting)
                Put(Simulator.Apply(gate, qubits, FactorsOf(qubits)));
        }
        waiting.Clear();
    }
}
