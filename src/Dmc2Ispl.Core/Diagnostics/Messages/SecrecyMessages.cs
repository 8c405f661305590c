using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    public static Diagnostic UndefinedSecret(TextSpan query, string secret) => new(
        "DMC1101", Severity.Error, query, $"{secret} has no value at the end of some runs, so it cannot be guessed there.",
        "Set it in every run, or leave those runs out with given.");

    public static Diagnostic BoundsDoNotMeet(TextSpan query, double lower, double upper) => new(
        "DMC1102", Severity.Limit, query,
        $"This value is proved to lie between {Quoting.Number(lower)} and {Quoting.Number(upper)}, but not to within 1e-6.",
        "Rounding keeps the bounds apart, and no option helps. Ask about fewer rounds or fewer secrets at once.");

    /// <summary>A line under an error that the network as written does not reach.</summary>
    public static string UnderAttack(string attacker) => $"This can happen once {attacker} is free to send anything.";

    /// <summary>The cause of a limit.</summary>
    public static string GuessTooLarge(string guesser, string[] qubits) =>
        $"The best measurement is too large to find, for {guesser} holds the qubits {Listed(qubits)} together";

    /// <summary>The cause of a limit.</summary>
    public static string AttackTooLarge(string attacker, string[] messages) =>
        $"The strategies of {attacker} are too large to search, for {Listed(messages)} must be taken together";

    /// <summary>A line under a limit that was met before the program was known.</summary>
    public static string AttackKeeps(string attacker, string[] messages) =>
        $"To try every strategy of {attacker}, all of these are kept at once: {Listed(messages)}.";

    /// <summary>A line under a limit that was met before the program was known.</summary>
    public static string GuessKeeps(string guesser, string[] qubits) =>
        $"To find the best guess, all that {guesser} has seen is kept"
        + (qubits.Length == 0 ? "." : $", and so are the qubits {Listed(qubits)}.");

    public static string Listed(string[] items, int most = 12) =>
        string.Join(", ", items.Take(most)) + (items.Length > most ? $" and {items.Length - most} more" : "");
}

internal static partial class Notes
{
    public static Diagnostic GuessesWithoutKnowing(
        TextSpan span, string agent, string secret, double chance, double blind, string query) => new(
        "DMC1181", Severity.Note, span,
        $"This is only about what {agent} is sure of. {agent} can guess {secret} with probability "
            + $"{Quoting.Number(Math.Round(chance, 6))}, against {Quoting.Number(Math.Round(blind, 6))} with no information.",
        $"To ask for secrecy, write {query};");
}
