using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// What the queries about the end cannot be asked.
internal static partial class Errors
{
    public static Diagnostic TimeAtTheEnd(TextSpan span) => new(
        "DMC0240", Severity.Error, span, "This query is about the end of a run, so its formula holds no temporal operator.",
        "For the probability of reaching f at any time, ask `Pmin=? [F f]` or `Pmax=? [F f]`.");

    public static Diagnostic KnowledgeAtTheEnd(TextSpan span) => new(
        "DMC0240", Severity.Error, span, "This query is about one distribution of ends, so its formula holds no knowledge.",
        "For what an agent can find out, ask `Guess=? [Eve, secret]`. `Pmin=? [F f]` and `Pmax=? [F f]` take `K`.");

    public static Diagnostic QubitsAtTheEnd(TextSpan span) => new(
        "DMC0240", Severity.Error, span, "Qubits may end in a mixed state, so this atom has no probability.",
        "For how close they come to a state, ask `Fidelity=? [{1, 2 = ghz}]` or `Fidelity=? [{3 = init(1)}]`.");

    public static Diagnostic NoTargetState(TextSpan span, bool isAboutQubits) => new(
        "DMC0241", Severity.Error, span,
        "`Fidelity` takes one atom that gives qubits a state: `{1, 2 = ghz}` or `{3 = init(1)}`.",
        isAboutQubits ? "List all the qubits in it, and put a condition after `given`." : "For a probability, ask `P=? [f]`.");

    public static Diagnostic ChoiceAtTheEnd(TextSpan span, string query) => new(
        "DMC0242", Severity.Error, span, $"`choose` has no probabilities, so the query on {query} has no one value.",
        "Use `flip` for a uniform choice, or `Attack` for an adversary. For the worst and the best, "
            + "ask `Pmin=? [F f]` and `Pmax`, or for a mean `Rmin=? [name]` and `Rmax`.");

    public static Diagnostic UnknownStateAtTheEnd(TextSpan span, string query) => new(
        "DMC0242", Severity.Error, span, $"This prepares a `?`, which the query on {query} allows only among the initial states.",
        "Give another qubit the initial state `?`, and use that one.");

    public static Diagnostic GuesserSetsInLoop(TextSpan span, string agent, string query) => new(
        "DMC0243", Severity.Error, span,
        $"{agent} sets a variable inside a `while`, so the `Guess` on {query} would give her a memory without bound.",
        "Bound the loop with `for`.");

    public static Diagnostic GuesserSeesTooMany(TextSpan query, string guessers, int messages) => new(
        "DMC0243", Severity.Error, query,
        $"{guessers} can count the messages in a `while`, and too many runs end with more than {messages} of them.",
        "Bound the loop with `for`.");

    public const string TooManyTiedQubits = "The qubits of this query are tied together, and too many to solve for";

    public static string GuessCounts(string guessers) => $"It was counting the messages of {guessers} inside a `while`.";

    public static Diagnostic NoSecret(TextSpan span, string? quoted) => new(
        "DMC0244", Severity.Error, span, $"{quoted ?? "This list"} holds no variable to guess.",
        "A secret is an expression over variables: `Guess=? [Eve, key[1..n]]`.");

    public static Diagnostic AttackersVariable(TextSpan span, string agent, string name) => new(
        "DMC0245", Severity.Error, span,
        $"`Attack` replaces {agent} by any strategy, which has no variable {Quoting.Code(name)}.",
        "To name a secret, let her send it to another agent, and mention that agent's variable.");

    public static Diagnostic UncertainMessage(TextSpan span, string agent, string query) => new(
        "DMC0246", Severity.Error, span,
        $"This message of {agent}'s stands in an `if` or a `while`, but the `Attack` on {query} needs her messages fixed.",
        $"Write `rushing {agent}`, which holds her to no order, or let her always send and receive it.");

    public static Diagnostic TallyAsVariable(TextSpan span, string name) => new(
        "DMC0248", Severity.Error, span, $"{Quoting.Code(name)} is a tally, which stands only alone in `Mean=? [{name}]`.",
        "To test a count or to compute with it, keep it in an integer: `var k: 0..9;`.");

    public static Diagnostic TallyAndVariable(TextSpan span, string name) => new(
        "DMC0248", Severity.Error, span, $"Both a tally and a variable are called {Quoting.Code(name)}.", "Rename one of them.");
}
