using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Events, macros and formulae.
internal static partial class Errors
{
    public const string RightToLeftHint =
        "Lists of events run right to left, and this one works when reversed. A `do { ... }` block runs in reading order.";

    public const string NoGateAsArgumentHint =
        "A gate cannot be an argument. Pass a number, and pick the gate with `if`, or by an index: `Gate[i](q)`.";

    public static string OwnVariablesHint(string procedure) =>
        $"The variables of {Quoting.Code(procedure)} are apart from its caller's. To share one, pass it as an argument.";

    public static Diagnostic UnknownEvent(TextSpan span, string name, IEnumerable<string> events) => new(
        "DMC0200", Severity.Error, span, $"There is no event or macro {Quoting.Code(name)}.",
        name.ToUpperInvariant() switch
        {
            "C" or "QC" => $"Write `{name}!` to send, and `{name}?` to receive.",
            "TIMEOUT" or "AFTER" => TimeoutHint,
            "SLEEP" or "DELAY" or "TICK" => "An agent lets time pass with `wait(ticks)`.",
            "HALT" or "EXIT" => "`halt;` ends the run for everyone.",
            "E" => "Entangling is `En(q, r)`.",
            "M" or "MEASURE" => "Measuring is `Me(q, angle, s, t, outcome)` or `Mz(q, outcome)`.",

            // A gate that is spelt like one of ours is still another gate.
            "CY" or "CH" or "CS" or "CT" or "CP" or "CU" or "CRX" or "CRY" or "CRZ" or "CPHASE" or "CSWAP" or "CCZ" =>
                "Any gate takes controls with `ctrl`, as in `ctrl(1, Y(2))` or `ctrl(1, 2, Z(3))`.",
            "TOFFOLI" or "CCNOT" => "The Toffoli gate is `CCX(control, control, target)`.",
            "SX" or "SXDG" => "Up to a phase, the root of X is `Rx(q, pi/2)`.",
            "RXX" or "RYY" or "RZZ" or "RZX" or "ISWAP" => "Make a macro of it: Rzz is `CNOT(q, r); Rz(r, angle); CNOT(q, r);`.",
            "P" or "U1" => "The phase gate is `Phase(q, angle)`.",
            "U2" or "U3" => "The general gate is `U(q, theta, phi, lambda)`.",
            "MX" or "MY" => $"Write `Mp({name[1..].ToUpperInvariant()}(q), outcome)`.",
            _ => DidYouMean(name, events),
        });

    public static Diagnostic ArgumentCount(TextSpan span, string name, string wanted, int given, string form) => new(
        "DMC0201", Severity.Error, span, $"{Quoting.Code(name)} takes {wanted}, but has {given} here.",
        $"Its form is {Quoting.Code(form, longest: 400)}.");

    public static Diagnostic SameQubitTwice(TextSpan span, string qubit) =>
        new("DMC0202", Severity.Error, span, $"An event needs different qubits, but this one gets qubit {qubit} twice.");

    public static Diagnostic TalksToHerself(TextSpan span, string agent) => new(
        "DMC0203", Severity.Error, span, $"{agent} cannot communicate with herself.", "The first argument is the other agent.");

    public static Diagnostic NotAPauli(TextSpan span, string quoted) => Misplaced(
        span, quoted, "a Pauli on a qubit", quoted.StartsWith("`-", StringComparison.Ordinal)
            ? "A sign only negates the outcome. Leave it out, and use `!outcome`."
            : "Its form is `Mp(X(1), Y(2), Z(3), outcome)`. Leave out a qubit that gets no Pauli.");

    public static Diagnostic NotAGate(TextSpan span, string quoted, string modifier) => new(
        "DMC0204", Severity.Error, span, $"`{modifier}` takes a gate, or a macro of gates alone, and {quoted} is neither.",
        "Measuring, preparing, noise and setting a variable have no inverse and no controlled form.");

    public static Diagnostic BitReadEarly(TextSpan span, string agent, string bit) =>
        new("DMC0210", Severity.Error, span, $"{agent} reads {Quoting.Code(bit)} while it is undefined: she sets it only later.");

    public static Diagnostic BitNeverSet(TextSpan span, string agent, string bit, string? owner, IEnumerable<string> bits) => new(
        "DMC0210", Severity.Error, span, $"{agent} reads {Quoting.Code(bit)}, which is undefined: she never sets it.",
        owner is null
            ? DidYouMean(bit, bits) ?? "Measure or receive into it first, or list it among her inputs."
            : $"{owner}'s {Quoting.Code(bit)} reaches others only by `c!` and `c?`. {DidYouMean(bit, bits)}".TrimEnd());

    public static Diagnostic QubitNotHeld(TextSpan span, string agent, int qubit, string? holder) => new(
        "DMC0211", Severity.Error, span,
        $"{agent} does not hold qubit {qubit} here; {holder ?? "nobody"} holds it at the start.",
        holder is null ? "List it among her qubits." : "She must receive it with `qc?` before she uses it.");

    public static Diagnostic QubitWasSent(TextSpan span, string agent, int qubit, string receiver, string place) => new(
        "DMC0211", Severity.Error, span, $"{agent} does not hold qubit {qubit} here: she has sent it to {receiver}, on {place}.");

    public static Diagnostic OtherQubitSent(TextSpan span, string agent, int expected, string sender, int sent) => new(
        "DMC0212", Severity.Error, span, $"{agent} receives qubit {expected} here, but {sender} sends qubit {sent}.",
        "Write the number that is sent, or a name that stands for whichever qubit arrives.");

    public static Diagnostic UnknownQubitName(
        TextSpan span, string agent, string name, bool isBit, IEnumerable<string> names) => new(
        "DMC0213", Severity.Error, span, $"{Quoting.Code(name)} is not a qubit: {agent} never receives one under this name.",
        isBit ? "It is one of her variables. Check the order of the arguments."
            : DidYouMean(name, names) ?? "A qubit is a number, a constant, or a name that `qc?` has given it.");

    public static Diagnostic QubitNameUsedEarly(TextSpan span, string agent, string name) =>
        new("DMC0213", Severity.Error, span, $"{agent} uses {Quoting.Code(name)} before she receives a qubit under this name.");

    public static Diagnostic RecursiveMacro(TextSpan span, string caller, string callee) => new(
        "DMC0220", Severity.Error, span,
        $"{Quoting.Code(callee)} calls itself{(caller == callee ? "" : $", through {Quoting.Code(caller)}")}.",
        "To repeat events, use `for` or `while`.");

    public static Diagnostic NotInMacro(TextSpan span, string what) => new(
        "DMC0221", Severity.Error, span, $"A macro is one step, so it cannot hold {what}.",
        "Move it to the caller, or make this a procedure: `Name(...) = steps { ... };`.");

    public static Diagnostic MacroReadsOtherBit(
        TextSpan span, string macro, string bit, bool isBackwards, IEnumerable<string> bits) => new(
        "DMC0222", Severity.Error, span,
        $"The macro {Quoting.Code(macro)} reads {Quoting.Code(bit)}, which is neither a parameter nor a bit that it has set.",
        isBackwards ? RightToLeftHint : DidYouMean(bit, bits) ?? "A macro sees no agent's bits. Pass it as an argument.");

    public static Diagnostic UnknownVariable(TextSpan span, string name, string? hint, IEnumerable<string> variables) => new(
        "DMC0230", Severity.Error, span, $"No agent has a variable {Quoting.Code(name)}.",
        hint ?? (name.ToUpperInvariant() is "DONE" or "DEADLOCK" ? $"It stands alone in its braces: `{{{name}}}`, `!{{{name}}}`."
            : name.ToUpperInvariant() is "TRUE" or "FALSE"
                ? "A bit is `0` or `1`. The formulae `true` and `false` have no braces."
            : DidYouMean(name, variables.Concat(["done", "deadlock"]))));

    public static Diagnostic NotHerVariable(
        TextSpan span, string agent, string name, string? owner, IEnumerable<string> bits) => new(
        "DMC0230", Severity.Error, span, $"{agent} has no variable {Quoting.Code(name)}.",
        owner is null ? DidYouMean(name, bits) : $"Did you mean `{owner}.{name}`?");

    /// <param name="owners">Two, or three if there are more.</param>
    public static Diagnostic AmbiguousVariable(TextSpan span, string name, List<string> owners) => new(
        "DMC0231", Severity.Error, span, $"Several agents have a variable {Quoting.Code(name)}.",
        $"Say whose it is: `{owners[0]}.{name}` or `{owners[1]}.{name}`{(owners.Count > 2 ? ", for example" : "")}.");

    public static Diagnostic KnownStateOutsideK(TextSpan span, string atom) => new(
        "DMC0232", Severity.Error, span,
        $"{Quoting.Code(atom)} has a meaning only inside `K`, where it says that the agent knows the qubit's state.",
        "Write `K(Alice, {1})` for that, or `{Alice has 1}` for holding a qubit.");

    public static Diagnostic SidesDiffer(TextSpan span, int left, int right) => new(
        "DMC0233", Severity.Error, span,
        $"The sides differ in size: {Quoting.Count(left, "qubit")} on the left and {right} on the right.");
}
