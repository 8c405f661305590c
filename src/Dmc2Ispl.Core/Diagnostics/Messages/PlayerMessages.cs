using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Attacks by entangled and classical players.
internal static partial class Errors
{
    public static string GroupAttacksHint(string group) =>
        $"If its members cannot talk, write `entangled {group}` or `classical {group}`. "
        + "Only if they can tell each other everything are they a coalition, which is written as one agent.";

    public static Diagnostic NotAPlayer(TextSpan span, string player, string fault, string query) => new(
        "DMC1750", Severity.Error, span, $"{player} is a player in the query on {query}, but here she {fault}.",
        "A player first receives numbers and then sends numbers, none from or to another player. "
            + "Entangled players need not be sent their qubits: they may share any state.");

    public static Diagnostic PlayersWithCondition(TextSpan span) => new(
        "DMC1751", Severity.Error, span, "An attack by `entangled` or `classical` players takes no `given` and no `keeping`.",
        "Put the condition into the goal. Where the questions alone decide it, divide by its `P` with `Value`.");

    public static Diagnostic PlayerSharesQubits(TextSpan state, string player, string other) => new(
        "DMC1752", Severity.Error, state, $"In this state the player {player} is entangled with {other}, who is no player.",
        "Players get only numbers from the other agents. A plain `Attack` replaces one agent who may hold such qubits.");

    public static Diagnostic GameBoundsDoNotMeet(TextSpan query, double lower, double upper, string? limit) => new(
        "DMC1753", Severity.Limit, query,
        $"The value is proved to lie between {Quoting.Number(lower)} and {Quoting.Number(upper)}, but not to within 1e-6.",
        "The lower bound is the best strategy that was found, and the upper is from the highest level of the hierarchy that "
            + $"fits. {limit ?? "No level is left to try."}");
}
