using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>A value in all runs at once. Where it is not defined, it means nothing. The default is never defined.</summary>
internal readonly record struct PartialSignal(Signal Value, Signal IsDefined)
{
    public static PartialSignal Of(Signal value) => new(value, Signal.True);
}

/// <summary>Works out expressions in all runs at once, as <see cref="Evaluator"/> does in one.</summary>
internal sealed class ExpressionSignals(CliffordNetwork network, Func<Register, PartialSignal> read)
{
    public PartialSignal Of(Expression expression)
    {
        switch (expression)
        {
            case Literal literal:
                return PartialSignal.Of(network.Constant(literal.Value));
            case AgentRegister or LocalRegister:
                return read((Register)expression);
            case not (BitSum or BitProduct or Total or Binary or FunctionCall):
                throw new StabilizerDecline("an expression reads more than variables");
        }
        var operands = expression.Operands();
        var (values, isDefined) = (new Signal[operands.Length], Signal.True);
        for (var i = 0; i < values.Length; i++)
        {
            var operand = Of(operands[i]);
            values[i] = operand.Value;
            isDefined = network.And(isDefined, operand.IsDefined);
        }
        var result = expression switch
        {
            BitSum => PartialSignal.Of(network.Xor(values)),
            BitProduct => PartialSignal.Of(network.All(values)),
            Total => values.Aggregate(PartialSignal.Of(Signal.False), Add),
            Binary binary => Partial([.. values], pair => Evaluator.Apply(binary.Operator, pair[0], pair[1])),
            _ => Partial([.. values], one => Evaluator.Apply((FunctionCall)expression, one[0])),
        };
        return result with { IsDefined = network.And(isDefined, result.IsDefined) };
    }

    /// <summary>What a register holds once it gets this value. It is undefined outside the range.</summary>
    public PartialSignal Admit(Signal value, ValueRange range) =>
        network.WholeBounds(value) is var (min, max) && min >= range.Min && max <= range.Max
            ? PartialSignal.Of(value)
            : Partial([value], one => range.Admit(one[0]) ?? double.NaN);

    private PartialSignal Add(PartialSignal sum, Signal term)
    {
        if (network.WholeSum(sum.Value, term) is { } whole)
            return sum with { Value = whole };
        var next = Partial([sum.Value, term], pair => Evaluator.Add(pair[0], pair[1]));
        return next with { IsDefined = network.And(sum.IsDefined, next.IsDefined) };
    }

    private PartialSignal Partial(ImmutableArray<Signal> inputs, SignalFunction function) => new(
        network.Compute(inputs, values => function(values) is var result && double.IsNaN(result) ? 0 : result),
        network.Compute(inputs, values => double.IsNaN(function(values)) ? 0 : 1));
}
