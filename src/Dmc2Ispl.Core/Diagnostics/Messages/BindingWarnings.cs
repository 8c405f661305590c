using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Warnings
{
    public static Diagnostic CorrectionInCapitals(TextSpan span, string name) => new(
        "DMC0250", Severity.Warning, span,
        $"`{name}` is the correction `c{name[1]}(qubit, signal)`, and not a gate on two qubits.",
        $"The gate is `{(name == "CX" ? "CNOT(control, target)" : "En(q, r)")}`. For the correction, write `c{name[1]}`.");

    public static Diagnostic RoundedAngle(TextSpan span, double angle, string exact) => new(
        "DMC0251", Severity.Warning, span,
        $"The angle {Quoting.Number(angle)} is close to {exact} but not equal to it, which can change a verdict.",
        $"Write `{exact}`.");

    public static Diagnostic VariableHidesConstant(TextSpan span, string name, string place) => new(
        "DMC0253", Severity.Warning, span, $"The variable {Quoting.Code(name)} has the name of the constant on {place}.",
        "In her later events and in atoms the name means the variable, but not in an angle or a probability. Rename one.");

    public static Diagnostic AngleInDegrees(TextSpan span, double angle, string radians) => new(
        "DMC0252", Severity.Warning, span, $"The angle {Quoting.Number(angle)} looks like degrees, but angles are in radians.",
        $"For {Quoting.Number(angle)} degrees, write `{radians}`.");

    public static Diagnostic ChainIsParity(TextSpan span) => new(
        "DMC0254", Severity.Warning, span,
        "A chain of comparisons is read from the left: `a = b = c` is `(a = b) = c`, a parity.",
        "If all are to be equal, write `a = b and b = c`. If you mean the parity, write the parentheses.");

    public static Diagnostic ConstantsCarry(TextSpan span, string quoted) => new(
        "DMC0255", Severity.Warning, span, $"The constants in {quoted} are added as bits here, so 1 + 1 is 0 and not 2.",
        "For exclusive or, write `!=`. For the ordinary sum, name it with `const`, or assign it to an integer.");

    public static Diagnostic TakenAsWhole(TextSpan span, string quoted, double whole) => new(
        "DMC0256", Severity.Warning, span, $"{quoted} counts as {Quoting.Number(whole)} here, though it may differ by a little.",
        "Write it exactly, or make the difference larger.");

    public static Diagnostic DifferenceLost(TextSpan span) => new(
        "DMC0256", Severity.Warning, span, "This test finds no difference, but rounding has swallowed a part of its numbers.",
        "Numbers have about 15 digits. Test the small part by itself: `p > 0` in place of `1 - p < 1`.");

    public static Diagnostic TinyAmplitude(TextSpan span, double share) => new(
        "DMC0257", Severity.Warning, span,
        $"A part of this state has the amplitude {Quoting.Number(share)}, which formulae cannot tell from 0.",
        "States count as equal up to a distance of 1e-9. Write 0, or a larger amplitude.");

    public static Diagnostic AngleTooLarge(TextSpan span, string quoted) => new(
        "DMC0258", Severity.Warning, span, $"The angle {quoted} is so large that rounding decides where on the circle it ends.",
        "Take out the whole turns before multiplying by pi, as in `(k mod 4)*pi`.");

    public static Diagnostic AtomTooLarge(TextSpan span, string values) => new(
        "DMC0259", Severity.Warning, span,
        $"With {values}, the numbers in this atom are too large to be exact, and it counts as false.",
        "Keep them below 2^53: take `mod` of each factor before multiplying.");
}

internal static partial class Notes
{
    public static Diagnostic CountsABit(TextSpan span, string name) => new(
        "DMC0270", Severity.Note, span, $"{Quoting.Code(name)} is a bit, so adding 1 only flips it: 1 + 1 is 0.",
        $"To count, declare it first: `var {name}: 0..9;`. To flip it, write `{name} := !{name}`.");

    public static Diagnostic BackwardsRange(TextSpan span, double first, double last, double stride) => new(
        "DMC0271", Severity.Note, span,
        $"This range is empty: it counts {(stride > 0 ? "up" : "down")} from {Quoting.Number(first)} to {Quoting.Number(last)}.",
        stride > 0 ? "To count down, write `n..1 by -1`." : "With a negative stride the larger end comes first: `n..1 by -1`.");

    public static Diagnostic LocalHidesConstant(TextSpan span, string macro, string name, string place) => new(
        "DMC0272", Severity.Note, span,
        $"The variable {Quoting.Code(name)} of {Quoting.Code(macro)} has the name of the constant on {place}.",
        "From here on the name means the variable, but not in an angle, a probability, a qubit or an index. Rename one of them.");

    public static Diagnostic TinyAngle(TextSpan span, double angle) => new(
        "DMC0273", Severity.Note, span, $"A turn by {Quoting.Number(angle)} is too small for formulae to see.",
        "States count as equal up to a distance of 1e-9, and an outcome with no larger amplitude as impossible.");

    public static Diagnostic AtomWithoutValue(TextSpan span, string values) => new(
        "DMC0274", Severity.Note, span,
        $"With {values}, the arithmetic in this atom has no value, and the whole atom counts as false.",
        "It divides by zero or leaves a function's domain. If a run can get there, write `a < r*b` for `a/b < r`.");

    public static Diagnostic ParameterIsNotCalled(TextSpan span, string name) => new(
        "DMC0275", Severity.Note, span, $"This calls the event {Quoting.Code(name)} itself, and not the parameter of that name.",
        Errors.NoGateAsArgumentHint);
}
