using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>An error, if a run passes the guard with the wrong arguments. What follows it is then meaningless.</summary>
internal abstract record ErrorCheck(WireOperands Operands) : Operation(Operands)
{
    public Diagnostic? Fault(ReadOnlySpan<int> inputs) => Operands.IsActive(inputs) ? FaultFor(Operands.Values(inputs)) : null;

    protected abstract Diagnostic? FaultFor(double[] arguments);
}

/// <summary>Every run that passes the guard has this error.</summary>
internal sealed record GuardCheck(Diagnostic Error, WireOperands Operands) : ErrorCheck(Operands)
{
    protected override Diagnostic FaultFor(double[] arguments) => Error;
}

/// <summary>The one argument must have a value.</summary>
internal sealed record ValueCheck(Diagnostic Error, WireOperands Operands) : ErrorCheck(Operands)
{
    protected override Diagnostic? FaultFor(double[] arguments) => double.IsNaN(arguments[0]) ? Error : null;
}

/// <summary>The one argument, if it has a value, must be one that the register can hold.</summary>
internal sealed record RangeCheck(string Register, ValueRange Range, TextSpan Span, WireOperands Operands) : ErrorCheck(Operands)
{
    protected override Diagnostic? FaultFor(double[] arguments) =>
        double.IsNaN(arguments[0]) || Range.Admit(arguments[0]) is not null
            ? null
            : Errors.ReachedOutOfRange(Span, Register, arguments[0], Range.Min, Range.Max);
}

/// <summary>The arguments, if they have values, must be probabilities that the channel or coin accepts.</summary>
internal sealed record ProbabilityCheck(Event Event, string Agent, TextSpan Span, WireOperands Operands) : ErrorCheck(Operands)
{
    protected override Diagnostic? FaultFor(double[] arguments) =>
        Array.Exists(arguments, double.IsNaN) || KrausOperators.Accepts(Event, arguments)
            ? null
            : Errors.ReachedNoProbability(Span, Agent, arguments);
}
