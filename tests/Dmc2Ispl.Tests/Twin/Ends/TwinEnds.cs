using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Complex;
using Amplitudes = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Dmc2Ispl.Tests.Twin.Ends;

/// <summary>The plain twin of the end queries. An answer is null where the language makes the query an error.</summary>
internal sealed class TwinEnds(Network network)
{
    // A condition under the first is rounding. One under the second would magnify the twin's own.
    private const double Never = 1e-14, Rare = 1e-6;

    private readonly ImmutableArray<QubitId> qubits = [.. network.InitialStates.SelectMany(initial => initial.Qubits)];
    private readonly TwinSteps steps = new(network);

    /// <summary>The probability that a run ends.</summary>
    public double Ending => Ends.Sum(end => end.State.Weight());

    private List<Bundle> Ends => field ??= new TwinRuns(network, qubits).Ends(Start([]));

    public double? Answer(EndQuery query) => query.Question switch
    {
        ChanceOf chance when query.Given is null => Chance(chance.Formula),
        ChanceOf chance => Mean(Given(Ends, query), end => Holds(chance.Formula, end) ? end.State.Weight() : 0),
        MeanOf { Value: ElapsedTime } =>
            Mean(Given(new TwinRuns(network, qubits) { CountsTicks = true }.Ends(Start([])), query), end => end.Tally!.Weight()),
        MeanOf mean => Mean(Given(Ends, query), end => steps.ValueOf(mean.Value, end.Agents) * end.State.Weight()),
        MeanOfTally mean =>
            Mean(Given(new TwinRuns(network, qubits) { Tally = mean.Tally }.Ends(Start([])), query), end => end.Tally!.Weight()),
        FidelityTo fidelity => Mean(Given(Ends, query), end => Overlap(end, fidelity.Qubits, PlainVectors.Of(fidelity.State))),
        FidelityToInitial fidelity => Answer(fidelity, query),
        _ => throw new UnreachableException($"Unhandled question {query.Question}"),
    };

    public double Chance(Formula formula) => Ends.Where(end => Holds(formula, end)).Sum(end => end.State.Weight());

    /// <summary>Bounds on the best guess, and the best guess with no information but the condition.</summary>
    public (double Lower, double Upper, double Blind)? Guess(EndQuery query)
    {
        var guess = (GuessOf)query.Question;
        if (Views(guess.Guessers, guess.Secrets, query) is not { } views)
            return null;
        var bounds = views.ConvertAll(view => Discrimination.Bounds([.. view.Values]));
        var blind = views.SelectMany(view => view).GroupBy(each => each.Key).Max(same => same.Sum(each => each.Value.Weight()));
        return (bounds.Sum(each => each.Lower), bounds.Sum(each => each.Upper), blind);
    }

    public double? Entropy(EndQuery query)
    {
        var asked = (EntropyOf)query.Question;
        return Views(asked.Observers, asked.Secrets, query)?.Sum(view => view.Values.Sum(Of) - Of(view.Values.Aggregate(Add)));

        // The singular values of a positive matrix are its eigenvalues.
        static double Of(Matrix<Complex> state) =>
            -state.Svd(false).S.Select(value => value.Real).Where(value => value > 0).Sum(value => value * Math.Log2(value));
    }

    public bool IsTrueAt(Formula formula, ImmutableArray<LocalState> agents) =>
        Holds(formula, new Bundle(agents, [], PaperMatrices.Identity(1), null));

    /// <summary>
    /// For each view of the group's, the state of its qubits for each value of the secrets. All add up to the weight 1.
    /// </summary>
    private List<Dictionary<string, Matrix<Complex>>>? Views(Group group, ImmutableArray<Expression> secrets, EndQuery query)
    {
        var members = group.Members;
        var ends = Given(new TwinRuns(network, qubits) { Watched = members }.Ends(Start([])), query);
        if (Mean(ends, end => secrets.All(secret => steps.ValueOf(secret, end.Agents) is not null) ? 0 : null) is null)
            return null;
        var total = ends.Sum(end => end.State.Weight());
        return
        [
            .. ends.GroupBy(end => string.Join('|', end.Memory.Concat(members.Select(member => $"{end.Agents[member.Value]}"))))
                .Select(view =>
                    view.GroupBy(Secret).ToDictionary(same => same.Key, same => same.Select(Held).Aggregate(Add) / total)),
        ];

        string Secret(Bundle end) => string.Join(' ', secrets.Select(secret => steps.ValueOf(secret, end.Agents) + 0.0));

        Matrix<Complex> Held(Bundle end) =>
            end.State.Reduced([.. Positions(members.SelectMany(member => end.Agents[member.Value].Flags.Keys)).Order()]);
    }

    private static Matrix<Complex> Add(Matrix<Complex> a, Matrix<Complex> b) => a + b;

    private static double? Mean(List<Bundle> ends, Func<Bundle, double?> weighted) =>
        Ratio(ends.Aggregate((double?)0, (sum, end) => sum + weighted(end)), ends.Sum(end => end.State.Weight()));

    private static double? Ratio(double? part, double whole) =>
        whole < Never ? null : whole < Rare ? throw new BeyondTheTwinException() : part / whole;

    /// <summary>
    /// A few states over which two copies have the same mean as over all pure states, which is what a fidelity needs: the basis,
    /// and the even superpositions whose phases are cube roots of 1.
    /// </summary>
    private static List<(double Weight, Amplitudes State)> Design(int size)
    {
        var even = (int)Math.Pow(3, size - 1);
        return
        [
            .. Enumerable.Range(0, size).Select(one => (1.0 / size / (size + 1), Vector(i => i == one ? 1 : 0))),
            .. Enumerable.Range(0, even).Select(digits => ((double)size / even / (size + 1), Vector(
                i => Complex.FromPolarCoordinates(1, 2 * Math.PI / 3 * (digits / (int)Math.Pow(3, i) % 3))))),
        ];

        Amplitudes Vector(Func<int, Complex> amplitude) => DenseVector.Create(size, amplitude).Normalize(2);
    }

    private double? Answer(FidelityToInitial fidelity, EndQuery query)
    {
        var compared = network.InitialStates.Where(initial => initial.Qubits.Intersect(fidelity.Initial).Any()).ToList();
        var draws = compared.Aggregate(
            new List<(double Weight, ImmutableDictionary<QubitId, Amplitudes> States)> { (1, []) },
            (so, initial) => [..
                from draw in so
                from next in initial.State is UnknownState
                    ? Design(1 << initial.Qubits.Length) : [(1, PlainVectors.Of(initial.State))]
                select (draw.Weight * next.Weight, draw.States.Add(initial.Qubits[0], next.State))]);
        var order = compared.SelectMany(initial => initial.Qubits).ToList();
        var runs = new TwinRuns(network, qubits);
        var (part, whole) = (0.0, 0.0);
        foreach (var (weight, states) in draws)
        {
            var began = PlainVectors.Join(
                [.. compared.Select(each =>
                    (each.Qubits.Select(qubit => order.IndexOf(qubit)).ToArray(), states[each.Qubits[0]]))],
                order.Count);
            if (PlainVectors.Part(began, [.. fidelity.Initial.Select(qubit => order.IndexOf(qubit))]) is not { } target)
                return null;
            var ends = Given(compared.Exists(each => each.State is UnknownState) ? runs.Ends(Start(states)) : Ends, query);
            part += weight * ends.Sum(end => Overlap(end, fidelity.Qubits, target));
            whole += weight * ends.Sum(end => end.State.Weight());
        }
        return Ratio(part, whole);
    }

    /// <param name="drawn">States for some of the <c>?</c>, each under its first qubit. The others are fully mixed.</param>
    private Matrix<Complex> Start(ImmutableDictionary<QubitId, Amplitudes> drawn) => network.InitialStates
        .Select(initial => drawn.TryGetValue(initial.Qubits[0], out var state) ? Densities.Of(state)
            : initial.State is UnknownState ? PaperMatrices.Identity(1 << initial.Qubits.Length) / (1 << initial.Qubits.Length)
            : Densities.Of(PlainVectors.Of(initial.State)))
        .Aggregate(PaperMatrices.Identity(1), (whole, next) => whole.KroneckerProduct(next));

    private int[] Positions(IEnumerable<QubitId> some) => [.. some.Select(qubit => qubits.IndexOf(qubit))];

    private double Overlap(Bundle end, ImmutableArray<QubitId> some, Amplitudes target) =>
        target.ConjugateDotProduct(end.State.Reduced(Positions(some)) * target).Real;

    private List<Bundle> Given(List<Bundle> ends, EndQuery query) =>
        ends.FindAll(end => query.Given is null || Holds(query.Given, end));

    private bool Holds(Formula formula, Bundle end) => formula switch
    {
        Truth truth => truth.Value,
        Not not => !Holds(not.Operand, end),
        And and => and.Operands.All(operand => Holds(operand, end)),
        Or or => or.Operands.Any(operand => Holds(operand, end)),
        Implies implies => !Holds(implies.Left, end) || Holds(implies.Right, end),
        DeadlockAtom => !steps.IsDone(end.Agents),
        _ => steps.IsTrue((Atom)formula, end.Agents, end.Time),
    };
}
