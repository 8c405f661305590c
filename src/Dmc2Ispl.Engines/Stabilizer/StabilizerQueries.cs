using Dmc2Ispl.Engines.Stabilizer.Decoding;
using Dmc2Ispl.Engines.Stabilizer.Execution;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Engines.Stabilizer.Sums;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer;

/// <summary>The values of one end query, under its condition. Each is asked for only if the condition can hold.</summary>
internal sealed class StabilizerQueries
{
    // Further from 1, the value itself has all the digits that are shown.
    private const double NearOne = 1e-4;

    // A mean is right to 1e-9 and a small one to six digits, and its terms only to about 1e-14.
    private const double MostCancelled = 1e5;

    private readonly List<(EndSignals End, Signal Given)> cases;
    private readonly bool isConditional;
    private ScaledDouble? chanceOfCondition;

    public StabilizerQueries(StabilizerNetwork network, Formula? given)
    {
        cases = network.Ask().ConvertAll(end => (end, end.Where(given)));
        isConditional = given is not null;
        if (cases.Exists(each => each.End.End.Choices.Exists(choice => choice.At is not null)))
            throw new StabilizerDecline("there is a `choose`");
    }

    public bool CanHold => !isConditional || cases.Exists(each => each.End.Allows(each.Given));

    public ScaledDouble ChanceOfCondition =>
        chanceOfCondition ??= isConditional ? Mass([.. cases.Select(_ => Signal.True)]) : ScaledDouble.One;

    /// <summary>The probability of a test, and near 1 also that of its failure, summed by itself.</summary>
    public (ScaledDouble Value, ScaledDouble? Complement) Chance(Func<EndSignals, Signal> test)
    {
        var tests = cases.ConvertAll(each => test(each.End));
        var value = Mass(tests) / ChanceOfCondition;
        if (value.ToDouble() < 1 - NearOne)
            return (value, null);
        var complement = Mass(tests.ConvertAll(passes => !passes)) / ChanceOfCondition;
        return (ScaledDouble.One - complement, complement);
    }

    public ScaledDouble Mean(TallyId tally) =>
        Mean(cases.ConvertAll(each => each.End.End.Additions.Where(e => e.Tally == tally).Select(e => (e.Term, e.Factor))));

    /// <summary>Null if some run ends with no value for it.</summary>
    public ScaledDouble? Mean(Expression expression)
    {
        List<IEnumerable<(Signal, double)>> sums = [];
        foreach (var (end, given) in cases)
        {
            var terms = Terms(expression, 1).Select(each => (Signal: end.Expressions.Of(each.Term), each.Factor)).ToList();
            if (MayBeUndefined(end, given, terms.Select(each => each.Signal)))
                return null;
            sums.Add(terms.Select(each => (each.Signal.Value, each.Factor)));
        }
        return Mean(sums);
    }

    /// <summary>The success of the best guess, and that of one with no information but the condition.</summary>
    public (ScaledDouble Best, ScaledDouble Blind, bool UsesQubits) Guess(GuessOf guess)
    {
        // Across cases, the views would have different forms.
        if (cases is not [var (end, given)])
            throw new StabilizerDecline("for a guess, no gate, measurement or message may depend on a variable");
        var secrets = guess.Secrets.Select(secret => Secret(end, secret)).ToList();
        if (MayBeUndefined(end, given, secrets))
            throw new StabilizerDecline("a secret is undefined in some run");
        var guessers = guess.Guessers.Members.ToHashSet();
        var question = new ParityQuestion([given]) { Secrets = secrets.ConvertAll(secret => secret.Value) };
        var measured = end.MeasureHeld(guessers);
        var view = end.End.Seen.Where(each => guessers.Contains(each.Agent)).Select(each => each.Value).Concat(measured);
        return (
            OptimalDecoder.Success(end.Network, question with { View = [.. view.DistinctBy(signal => signal.Node)] }),
            OptimalDecoder.Success(end.Network, question),
            measured.Count > 0);
    }

    // A secret is a whole number. Two that differ only by rounding, as 10*(0.1 + 0.2) and 3 do, are one.
    private static PartialSignal Secret(EndSignals end, Expression expression)
    {
        var (value, isDefined) = end.Expressions.Of(expression);
        var whole = end.Expressions.Admit(value, new(-int.MaxValue, int.MaxValue));
        return whole with { IsDefined = end.Network.And(isDefined, whole.IsDefined) };
    }

    private static bool MayBeUndefined(EndSignals end, Signal given, IEnumerable<PartialSignal> values) =>
        end.Allows(end.Network.And(given, !end.Network.All(values.Select(value => value.IsDefined))));

    private static IEnumerable<(Expression Term, double Factor)> Terms(Expression expression, double factor) => expression switch
    {
        Total total => total.Terms.SelectMany(term => Terms(term, factor)),
        Binary { Operator: BinaryOperator.Minus } minus => Terms(minus.Left, factor).Concat(Terms(minus.Right, -factor)),
        Binary { Operator: BinaryOperator.Times, Left: Literal scale } product => Terms(product.Right, factor * scale.Value),
        Binary { Operator: BinaryOperator.Times, Right: Literal scale } product => Terms(product.Left, factor * scale.Value),
        Binary { Operator: BinaryOperator.Divide, Right: Literal { Value: not 0 } scale } ratio =>
            Terms(ratio.Left, factor / scale.Value),
        _ => [(expression, factor)],
    };

    private ScaledDouble Mass(List<Signal> tests) => cases.Zip(tests).Aggregate(
        default(ScaledDouble),
        (sum, each) => sum + ParityChances.Probability(each.First.End.Network, each.First.Given, each.Second));

    private ScaledDouble Mean(List<IEnumerable<(Signal Term, double Factor)>> sums)
    {
        var total = default(FirstMoment);
        foreach (var ((end, given), sum) in cases.Zip(sums))
        {
            var terms = end.Network.Terms(sum).FindAll(each => each.Factor != 0 && each.Term != Signal.False);
            if (!terms.TrueForAll(each => end.Network.ValuesOf(each.Term).All(value => double.IsFinite(value * each.Factor))))
                throw new StabilizerDecline("a term of the mean is too large");
            total += ParityMeans.Moment(end.Network, given, terms);
        }
        var (mean, size) = ((total.Gains - total.Losses) / total.Mass, (total.Gains + total.Losses) / total.Mass);
        // Halves add up without rounding, as long as there are few of them.
        return size.IsZero || Math.Abs((mean / size).ToDouble()) * MostCancelled >= 1 || (mean.IsZero && IsDyadic(sums))
            ? mean
            : throw new StabilizerDecline("the terms of the mean cancel");
    }

    private bool IsDyadic(List<IEnumerable<(Signal Term, double Factor)>> sums) => cases.Zip(sums).All(each =>
        each.First.End.Network is var network && !network.Circuit.Operations.Any(operation => operation is PauliNoise)
        && each.Second.All(term => network.IsParity(term.Term) || term.Term.Node == Signal.False.Node)
        && each.Second.All(term => double.IsInteger(term.Factor * 1024) && Math.Abs(term.Factor) < 1e6)
        && cases.Count == 1 && network.Conjuncts(each.First.Given).TrueForAll(network.IsParity));
}
