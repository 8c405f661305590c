namespace Dmc2Ispl.Text;

internal static partial class Warnings
{
    public static Diagnostic CorrectionInCapitals(TextSpan span, string name) => new(
        "DMC0250", Severity.Warning, span, $"`{name}` is the correction `c{name[1]}(qubit, signal)`, and not a gate on two qubits.",
        $"The gate is `{(name == "CX" ? "CNOT(control, target)" : "En(q, r)")}`. If you mean the correction, write `c{name[1]}`.");

    public static Diagnostic RoundedAngle(TextSpan span, double angle, string exact) => new(
        "DMC0251", Severity.Warning, span,
        $"The angle {Quoting.Number(angle)} is close to {exact} but not equal to it, which can change a verdict.",
        $"Write `{exact}`.");

    public static Diagnostic BitHidesConstant(TextSpan span, string name, int line) => new(
        "DMC0253", Severity.Warning, span, $"The bit {Quoting.Code(name)} has the name of the constant on line {line}.",
        "Where either could stand, in her later events and in atoms, the name means the bit. Rename one of them.");

    public static Diagnostic AngleInDegrees(TextSpan span, double angle, string radians) => new(
        "DMC0252", Severity.Warning, span, $"The angle {Quoting.Number(angle)} looks like degrees, but angles are in radians.",
        $"For {Quoting.Number(angle)} degrees, write `{radians}`.");
}
