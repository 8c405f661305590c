using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Integers, and the types of expressions.
internal static partial class Errors
{
    private const string IntegerHint = "For more values, declare an integer, `var k: 0..7;`, or add bits up with `count`.";

    public static Diagnostic BadIntegerRange(TextSpan span, double min, double max, int mostValues) => new(
        "DMC0130", Severity.Error, span,
        min > max ? $"The range {Quoting.Number(min)}..{Quoting.Number(max)} holds no value."
        : max - min >= mostValues
            ? $"An integer has at most {mostValues} values, but this range has {Quoting.Number(max - min + 1)}."
        : $"An integer lies between -{LargestInteger} and {LargestInteger}.",
        min > max ? "The smaller end comes first." : null);

    public static Diagnostic DeclaredAfterUse(TextSpan span, string name, string place) => new(
        "DMC0131", Severity.Error, span, $"{Quoting.Code(name)} is a bit already, since {place}.",
        "Put its `var` before its first use. An input has its range in the list of inputs: `{k: 0..7}`.");

    public static Diagnostic TwoRanges(TextSpan span, string name, string first, string second) => new(
        "DMC0131", Severity.Error, span,
        $"The integer {Quoting.Code(name)} has the range {first} already, and cannot have {second}.",
        "It is one variable, however often a loop or a call comes to its `var`.");

    public static Diagnostic BitsInArithmetic(TextSpan span, string quoted) => new(
        "DMC0132", Severity.Error, span, $"{quoted} joins two bits inside arithmetic, where it could be misread as exclusive or.",
        "For exclusive or, write `(a != b)`. To add bits up, use `count(i in 1..n, s[i])`, or start with a number: `0 + a + b`.");

    public static Diagnostic SumInArithmetic(TextSpan span) => new(
        "DMC0132", Severity.Error, span, "`sum` is exclusive or, so it cannot stand in arithmetic.",
        "To add terms up, write `count`. For their parity, write `count(...) mod 2`.");

    public static Diagnostic IntegerAsBit(TextSpan span, string quoted) => new(
        "DMC0133", Severity.Error, span, $"A bit is needed here, but {quoted} can be other than 0 or 1.",
        "Compare it with a number, as in `k != 0`, or take `k mod 2`.");

    public static Diagnostic IntegerForCircuit(TextSpan span, string name) => new(
        "DMC0133", Severity.Error, span, $"A bit is needed here, but {Quoting.Code(name)} is an integer.",
        "A circuit takes one bit for each bit of its registers, or for each detector and observable: `m[0..2]`.");

    /// <param name="bit">A side that is one bit alone, if there is any.</param>
    public static Diagnostic OrderOfBits(TextSpan span, string? bit) => new(
        "DMC0134", Severity.Error, span,
        $"Only integers are compared by size, and {(bit is null ? "this has none" : $"{Quoting.Code(bit)} is a bit")}.",
        bit is null
            ? IntegerHint
            : $"To make it an integer, declare it before its first use: `var {bit.Split('.')[^1]}: 0..9;`.");
}
