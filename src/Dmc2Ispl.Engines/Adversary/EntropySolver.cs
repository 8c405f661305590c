using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// <c>Entropy</c> as written: that of the secrets with all that she has, less that of what she has. Parts add up.
/// </summary>
internal sealed class EntropySolver(Network network, Budget budget)
{
    // No secret has more bits than a double, and an eigenvalue's rounding costs the entropy of a qubit about this much.
    private const double MostBits = 64, RoundingOfAQubit = 1e-13;

    private readonly WorkMeter meter = new(budget);

    public Result<EndAnswer> Solve(EntropyOf question, EndQuery query)
    {
        var result = new GuesserViews(network, budget).Find(new(question.Observers, question.Secrets), query.Given, query.Span);
        if (result.Value is not { } views)
            return new(null, result.Diagnostics);
        var (entropy, blind, rounding) = (0.0, 0.0, 0.0);
        foreach (var part in views.Parts)
        {
            meter.Cause = part.Cause;
            var secrets = part.Columns(areSecrets: true);
            foreach (var view in PayoffOperator.Grouped([.. part.States.Rows], part.Columns(areSecrets: false), budget))
                entropy += PayoffOperator.Grouped(view, secrets, budget).Sum(Entropy) - Entropy(view);
            blind += PayoffOperator.Grouped([.. part.States.Rows], secrets, budget)
                .Sum(rows => Entropy(rows.Sum(row => row.Operator.Trace)));
            rounding += RoundingOfAQubit * Math.Pow(2, part.States.Qubits.Length);
        }
        // She can tell the runs that were left out from the others.
        var known = entropy * (1 - views.LeftOut);
        var bounds = new ValueBounds(known - rounding, known + rounding + (views.LeftOut * MostBits * question.Secrets.Length));
        return new(
            BoundedAnswers.Within(bounds, query) with
            {
                Remarks = [new("withNoInformation", "with no information", Math.Round(blind, 12))],
                Explanation =
                    [$"It is conditional on all that {question.Observers.Name} has seen in the run, and holds at its end."],
            },
            result.Diagnostics);
    }

    private static double Entropy(double weight) => weight > 0 ? -weight * Math.Log2(weight) : 0;

    private double Entropy(List<PayoffBlock> rows)
    {
        var side = rows[0].Operator.Rows;
        meter.Add(100 + (30 * Math.Pow(side, 3)));
        var sum = rows.Aggregate(new ComplexMatrix(side, side), (total, row) => total.Add(1, row.Operator));
        return side == 1 ? Entropy(sum.Trace) : Spectrum.Of(sum, budget).Values.Sum(Entropy);
    }
}
