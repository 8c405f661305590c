using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <param name="NearlyEqual">The same test with the suspicious tolerance, if that could make a difference.</param>
/// <param name="NearlyProduct">Whether a listed qubit is sometimes entangled so slightly that rounding may be the cause.</param>
internal sealed record QubitLabel(Condition Equal, Condition? NearlyEqual, bool NearlyProduct);

/// <summary>
/// Labels the atoms that compare quantum states. Finest factorisations are unique, so two sides are equal exactly when their
/// factors lie on corresponding qubits and are equal one by one. No vector is ever built for a whole side.
/// </summary>
internal sealed class QubitLabeller(ExplorationContext context, ConfigurationSpace space, ImmutableArray<Factor> initialFactors)
{
    // Past this, it pays to ask the diagram which values ever stand side by side.
    private const int MostPairsCompared = 1 << 12;
    private const int MostQubitsInspected = 12;

    private readonly FactorValues factors = context.Factors;
    private readonly Dictionary<QubitId, Factor> initialOf =
        initialFactors.SelectMany(factor => factor.Qubits, (factor, qubit) => KeyValuePair.Create(qubit, factor)).ToDictionary();

    public QubitLabel Label(Atom atom)
    {
        try
        {
            switch (atom)
            {
                case InitAtom init:
                    var began = init.Initial.Select(qubit => initialOf[qubit]).Distinct().ToList();
                    return began.Sum(factor => factor.Qubits.Length) == init.Initial.Length
                        ? AgainstFixed(init.Qubits, began, init.Initial)
                        : new(Condition.False, null, false);
                case StateAtom state:
                    var declared = context.Engine.Declare(state.State, state.Qubits);
                    var label = AgainstFixed(state.Qubits, [.. declared.Factors], state.Qubits);
                    return label with { NearlyProduct = label.NearlyProduct || declared.NearlyProduct };
                case SameStateAtom same:
                    return AgainstPresent(same.Left, same.Right);
                default:
                    throw new UnreachableException($"Unhandled atom {atom}");
            }
        }
        catch (LimitException limit)
        {
            throw limit.At(atom.Span);
        }
    }

    private QubitLabel AgainstFixed(ImmutableArray<QubitId> qubits, List<Factor> wanted, ImmutableArray<QubitId> wantedQubits)
    {
        var image = Correspondence(wantedQubits, qubits);
        var matches = wanted.ConvertAll(factor =>
        {
            var carrier = CarrierOfImage(factor, image);
            return MatchAmong(factor, image, carrier, space.Values[carrier.Value]);
        });
        return Labelled(matches, tolerance => new AllOf([.. matches.Select(match => match.Within(tolerance))]), qubits);
    }

    private QubitLabel AgainstPresent(ImmutableArray<QubitId> left, ImmutableArray<QubitId> right)
    {
        var image = Correspondence(left, right);
        Dictionary<string, ILookup<int, int>> together = [];
        var inside = FactorsOf(left).Where(factor => factor.Qubits.All(image.ContainsKey));
        var matches = inside.ToDictionary(factor => factor, factor =>
        {
            context.Budget.Poll();
            var (own, value) = factors.TestFor(factor);
            var carrier = CarrierOfImage(factor, image);
            if ((long)space.Values[own.Value].Length * space.Values[carrier.Value].Length <= MostPairsCompared)
                return MatchAmong(factor, image, carrier, space.Values[carrier.Value]);
            var key = $"{own.Value} {carrier.Value}";
            if (!together.ContainsKey(key))
                together[key] = ValuesTogether(own, carrier);
            return MatchAmong(factor, image, carrier, together[key][value]);
        });
        var byQubit = matches.Keys.SelectMany(factor => factor.Qubits, KeyValuePair.Create)
            .ToLookup(pair => pair.Value, pair => pair.Key);

        Condition Matched(Factor factor, double tolerance)
        {
            var (own, value) = factors.TestFor(factor);
            return new AllOf([new OneOf(own, [value]), matches[factor].Within(tolerance)]);
        }

        Condition Covered(QubitId qubit, double tolerance) => new AnyOf(
            [.. byQubit[qubit].Where(factor => !matches[factor].Within(tolerance).Values.IsEmpty)
                .Select(factor => Matched(factor, tolerance))]);

        return Labelled(
            matches.Values, tolerance => new AllOf([.. left.Select(qubit => Covered(qubit, tolerance))]), left, right);
    }

    private QubitLabel Labelled(
        IEnumerable<Match> matches, Func<double, Condition> test, params ImmutableArray<QubitId>[] sides) => new(
        test(Tolerance.Equal),
        matches.Any(match => match.Distances.Values.Any(d => d is > Tolerance.Equal and <= Tolerance.Suspicious))
            ? test(Tolerance.Suspicious) : null,
        sides.SelectMany(FactorsOf)
            .Any(factor => factor.Qubits.Length <= MostQubitsInspected && context.Engine.IsNearlyProduct(factor)));

    private Match MatchAmong(Factor factor, Dictionary<QubitId, QubitId> image, VariableId carrier, IEnumerable<int> values)
    {
        QubitId[] mapped = [.. factor.Qubits.Select(qubit => image[qubit])];
        QubitId[] system = [.. mapped.OrderBy(qubit => qubit.Value)];
        Dictionary<int, double> distances = [];
        foreach (var value in values)
        {
            context.Budget.Tick();
            if (factors.FactorAt(carrier, value) is { } other && other.Qubits.AsSpan().SequenceEqual(system))
                distances[value] = context.Engine.Distance(factor, other, mapped);
        }
        return new(carrier, distances);
    }

    private IEnumerable<Factor> FactorsOf(ImmutableArray<QubitId> qubits) =>
        qubits.Select(context.Layout.Of).SelectMany(variable => space.Values[variable.Value], factors.FactorAt)
            .OfType<Factor>().Distinct();

    // For each value of the first variable, those that the second has beside it.
    private ILookup<int, int> ValuesTogether(VariableId first, VariableId second) =>
        space.Onto([first, second]).Of(space.Reachable).States()
        .ToLookup(
            pair => first.Value < second.Value ? pair[0] : pair[^1], pair => first.Value < second.Value ? pair[^1] : pair[0]);

    private VariableId CarrierOfImage(Factor factor, Dictionary<QubitId, QubitId> image) =>
        factors.CarrierOf([.. factor.Qubits.Select(qubit => image[qubit]).OrderBy(qubit => qubit.Value)]);

    private static Dictionary<QubitId, QubitId> Correspondence(ImmutableArray<QubitId> from, ImmutableArray<QubitId> to) =>
        from.Zip(to, KeyValuePair.Create).ToDictionary();

    // How far each value of a variable is from the factor asked for.
    private sealed record Match(VariableId Carrier, Dictionary<int, double> Distances)
    {
        public OneOf Within(double tolerance) =>
            new(Carrier, [.. Distances.Keys.Where(value => Distances[value] <= tolerance).Order()]);
    }
}
