using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>The result of a <c>Value</c>, which needs no engine.</summary>
/// <param name="Operands">A line for each result that it has read.</param>
internal sealed record ComputedResult(ValueQuery Query, ReportedValue Figures, ImmutableArray<string> Operands)
    : ValueResult(Query, Query.Expected, Figures)
{
    private const double Accuracy = 1e-9;

    // Arithmetic may magnify its operands' errors. Up to this share, the result says by how much.
    private const double MostError = 1e-3;

    /// <param name="operands">By the places of their queries.</param>
    /// <exception cref="LimitException">The operands are not known closely enough.</exception>
    public static Result<PropertyResult> Of(ValueQuery query, Dictionary<int, ValueResult> operands)
    {
        var found = new IntervalEvaluator(result => operands[((NamedResult)result).Property].Figures.Estimate).Value(query.Value);
        if (double.IsNaN(found.Value) || double.IsNegativeInfinity(found.Value))
            return new(null, [Errors.ValueUndefined(query.Span)]);
        if (!(found.Error <= MostError * Math.Max(1, Math.Abs(found.Value))))
            throw new LimitException(Errors.ValueTooUncertain(query.Span));

        // It is promised no more closely than the least exact of its operands, and shows no digits that are only their noise.
        var accuracy = operands.Values.Select(operand => operand.Figures.Accuracy).Append(Accuracy).Max();
        if (accuracy > Accuracy && found.Error > 0)
        {
            var (lower, upper) = (found.Value - found.Below, found.Value + found.Above);
            var value = ProbabilityText.Shortest(lower, upper);
            found = new(value) { Below = value - lower, Above = upper - value };
        }
        ImmutableArray<string> lines = [.. operands.Values.Select(operand => $"{operand.Property.Text} is {operand.Text}")];
        return new(new ComputedResult(query, new(found, accuracy), lines), []);
    }
}
