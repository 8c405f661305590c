using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Circuits in Stim's format.
internal static partial class Errors
{
    public static Diagnostic StimSyntax(TextSpan span, string wanted, string found) =>
        new("DMC1410", Severity.Error, span, $"A Stim circuit needs {wanted} here, not {found}.");

    public static Diagnostic UnknownStimGate(TextSpan span, string name, IEnumerable<string> names) => new(
        "DMC1411", Severity.Error, span, $"Stim has no instruction {Quoting.Code(name)}.",
        name.ToUpperInvariant() switch
        {
            "T" or "T_DAG" or "CCX" or "CCZ" => "Stim has only Clifford gates. Write the others in DMC, between two circuits.",
            "ERROR" or "LOGICAL_OBSERVABLE" or "SHIFT_DETECTORS" => "This looks like a detector error model. Give its circuit.",
            "OPENQASM" => "An OpenQASM program is read by `Name = qasm \"file.qasm\";`.",
            var capitals => DidYouMean(capitals, names),
        });

    public static Diagnostic StimArguments(TextSpan span, string gate, string wanted) =>
        new("DMC1412", Severity.Error, span, $"In parentheses, `{gate}` takes {wanted}.");

    public static Diagnostic StimTargets(TextSpan span, string gate, string wanted) =>
        new("DMC1413", Severity.Error, span, $"`{gate}` takes {wanted}.");

    public static Diagnostic StimRecordTooEarly(TextSpan span, int recorded) => new(
        "DMC1414", Severity.Error, span,
        $"This lies before the start of the measurement record, which has {Quoting.Count(recorded, "result")} here.");

    public static Diagnostic EmptyStimCircuit(TextSpan span, string path) =>
        new("DMC1415", Severity.Error, span, $"The circuit {Quoting.Code(path)} has no qubit, detector or observable.");

    public static Diagnostic UnmeasurableObservable(TextSpan span, string random) => new(
        "DMC1416", Severity.Error, span,
        $"The Paulis of an observable are measured where they stand, and in this circuit {random} is then random without noise.",
        "For observables that anticommute, add a noiseless qubit to each so that they commute, or ask about one at a time.");
}

internal static partial class Warnings
{
    public static Diagnostic RandomDetector(TextSpan span, string name) => new(
        "DMC1417", Severity.Warning, span, $"Even without noise, {name} is random, so its being 1 shows no fault.",
        "It is compared with the run in which every random result is 0.");
}
