using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    public static Diagnostic QasmSyntax(TextSpan span, string message, string? hint) =>
        new("DMC1301", Severity.Error, span, message, hint);

    public static Diagnostic QasmUnsupported(TextSpan span, string what, string? hint) =>
        new("DMC1302", Severity.Error, span, $"{what} is not supported in a circuit.", hint);

    public static Diagnostic QasmVersion(TextSpan span, string version) => new(
        "DMC1303", Severity.Error, span, $"There is no reader for version {Quoting.Code(version)} of OpenQASM.",
        "Versions 2 and 3 can be read.");

    public static Diagnostic QasmMixedVersions(TextSpan span, int included, int including) => new(
        "DMC1303", Severity.Error, span, $"This file is OpenQASM {included}, but a program of version {including} includes it.",
        "The versions differ in what `/`, `^` and `U` mean, so a program keeps to one.");

    public static Diagnostic QasmUnknown(TextSpan span, string kind, string name, string? hint) =>
        new("DMC1304", Severity.Error, span, $"There is no {kind} {Quoting.Code(name)} here.", hint);

    public static Diagnostic QasmDeclaredTwice(TextSpan span, string name) =>
        new("DMC1305", Severity.Error, span, $"{Quoting.Code(name)} is declared twice.");

    public static Diagnostic QasmCaseTwice(TextSpan span) =>
        new("DMC1305", Severity.Error, span, "The `switch` has this case twice.");

    public static Diagnostic QasmCount(TextSpan span, string name, long wanted, string noun, int given) => new(
        "DMC1306", Severity.Error, span, $"{Quoting.Code(name)} takes {Quoting.Count(wanted, noun)} here, but gets {given}.");

    public static Diagnostic QasmIndex(TextSpan span, string name, string index, int size) => new(
        "DMC1307", Severity.Error, span, $"{Quoting.Code(name)} has no index {Quoting.Code(index)}.",
        size == 0 ? "It is empty." : $"Its indices run from 0 to {size - 1}.");

    public static Diagnostic QasmEmptySlice(TextSpan span) =>
        new("DMC1307", Severity.Error, span, "This slice is empty.", "One that runs down needs a step: `q[3:-1:0]`.");

    public static Diagnostic QasmSizes(TextSpan span, int wanted, int given, string noun) =>
        new("DMC1308", Severity.Error, span, $"This is {Quoting.Count(given, noun)} wide, but must match a width of {wanted}.");

    public static Diagnostic QasmRepeated(TextSpan span, string what) =>
        new("DMC1309", Severity.Error, span, $"{what} stands twice here.");

    public static Diagnostic QasmType(TextSpan span, string wanted, string found, string? hint = null) =>
        new("DMC1310", Severity.Error, span, $"Expected {wanted}, but this is {found}.", hint);

    public static Diagnostic QasmNoValue(TextSpan span, string reason) =>
        new("DMC1311", Severity.Error, span, $"This has no value: {reason}.");

    public static Diagnostic QasmMisplaced(TextSpan span, string what, string where) =>
        new("DMC1312", Severity.Error, span, $"{what} may stand only {where}.");

    public static Diagnostic QasmNotConstant(TextSpan span) =>
        new("DMC1313", Severity.Error, span, "This depends on a measurement, but must be known before the circuit runs.");

    public static Diagnostic QasmIncludesItself(TextSpan span, string path) =>
        new("DMC1314", Severity.Error, span, $"{Quoting.Code(path)} is being read already, so it would include itself.");

    public static Diagnostic QasmSizeFromInput(TextSpan span) => new(
        "DMC1316", Severity.Error, span, "The circuit's qubits or bits depend on an `input`, so a call has no fixed form.",
        "Give the size with `const`.");

    public static Diagnostic QasmBadInput(TextSpan span, string name, string type, double value) => new(
        "DMC1317", Severity.Error, span,
        $"The input {Quoting.Code(name)} is {Quoting.Code(type)}, which cannot hold {Quoting.Number(value)}.");

    public static Diagnostic QasmNoRegisters(TextSpan span, string path) => new(
        "DMC1315", Severity.Error, span, $"{Quoting.Code(path)} declares no qubit and no bit, so the macro would do nothing.",
        "A file of gate definitions needs a program that includes it, declares qubits and applies a gate.");
}

internal static partial class Warnings
{
    public static Diagnostic QasmIntegerDivision(TextSpan span) => new(
        "DMC1350", Severity.Warning, span, "OpenQASM 3 drops the remainder of this division, since both sides are integers.",
        "For a fraction, write `1.0/2` in place of `1/2`. If the rounding is meant, write `int(1/2)`.");
}

internal static partial class Notes
{
    public static Diagnostic QasmControlledPhase(TextSpan span, string gate) => new(
        "DMC1380", Severity.Note, span, $"This control makes the global phase of `{gate}` count, and tools differ on that phase.",
        "It is taken from the specification of OpenQASM 3. For Qiskit's, write `cu(θ, φ, λ, 0)`.");

    public static Diagnostic QasmWithoutEffect(TextSpan span) => new(
        "DMC1382", Severity.Note, span, "Timing, pragmas and annotations have no effect, here and in the rest of this circuit.",
        "If a qubit should decay while it waits, write that as a channel in the DMC file.");

    public static Diagnostic QasmWraps(TextSpan span, int width) => new(
        "DMC1383", Severity.Note, span, $"This arithmetic is on a `uint[{width}]`, and wraps round as in C.",
        "For a number that may be negative or larger, cast the operands to `int`.");

    public static Diagnostic QasmSignedRegister(TextSpan span, int width, string number) => new(
        "DMC1381", Severity.Note, span, $"An `int[{width}]` has a sign and is never {number}, so this compares their bits.",
        $"Another tool may find them unequal. Write `uint[{width}]` for a number without a sign.");
}
