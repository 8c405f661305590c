using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// <c>Guess</c>: a game of one turn, in which the guessers get their view and their qubits, and name the secrets.
/// </summary>
internal sealed class GuessSolver(Network network, Budget budget)
{
    /// <summary>The steps of arithmetic that it has taken.</summary>
    public double Work { get; private set; }

    public Result<EndAnswer> Solve(GuessOf question, Formula? given, TextSpan span)
    {
        var members = question.Guessers.Members;
        HashSet<AgentId> guessers = [.. members];
        var agents = network.Agents.Select(each => guessers.Contains(each.Id) ? MeasuredQubits.Reset(each, budget) : each);
        var counted = MessageCounts.Of(network with { Agents = [.. agents] }, question.Guessers, given, span, budget);
        if (counted.Value is not { } counts)
            return new(null, counted.Diagnostics);
        var builder = new CircuitBuilder(counts.Network, budget, members);
        var ledgers = new PayoffOperators(counts.Network, builder, budget);
        KeepQubits(builder, ledgers, guessers);
        foreach (var (index, secret) in question.Secrets.Index())
            ledgers.Keep(builder.Number(secret), new(1 + index, IsSent: true, "a secret"));

        var result = ledgers.Ends(counts.Condition, members, slots => Errors.GuessKeeps(question.Guessers.Name, Qubits(slots)));
        if (result.Value is not { } ends)
            return new(null, result.Diagnostics);
        Work += ends.Work;
        if (!ends.IsPossible)
            return new(
                null, result.Diagnostics.Add(given is null ? Errors.NoRunEnds(span) : Errors.ConditionCannotHold(given.Span)));
        if (Undefined(ledgers, ends) is { } slot)
            return new(null, result.Diagnostics.Add(UndefinedSecret(question, slot.Time - 1, span)));

        var (bounds, blind, optimiser) = (ValueBounds.Exactly(1), 1.0, new GameSolver(budget));
        var measured = 0;
        foreach (var part in ends.Parts.Where(part => ledgers.SlotsOf(part).Any(each => each.IsSent)))
        {
            var cause = Errors.GuessTooLarge(question.Guessers.Name, Qubits(ledgers.SlotsOf(part)));
            var ledger = ledgers.Of(part, cause);
            bounds *= optimiser.Value(ledger.Game(budget), cause);
            List<int> secrets = [.. Enumerable.Range(0, ledger.Numbers.Length).Where(column => ledger.Numbers[column].IsSent)];
            blind *= PayoffOperator.Grouped([.. ledger.Rows], secrets, budget).Max(rows => rows.Sum(row => row.Operator.Trace));
            measured += part.Qubits.Length;
        }
        Work += optimiser.Work;
        // In the runs that were left out she may be always right, or never.
        bounds = (bounds * ValueBounds.Exactly(1 - counts.LeftOut)) + new ValueBounds(0, counts.LeftOut);
        var use = measured == 0
            ? "No qubit adds to it."
            : $"The best measurement of {Quoting.Count(measured, "qubit")} is part of it.";
        return new(
            BoundedAnswers.Of(bounds, span) with
            {
                Baseline = new(Math.Min(1, blind), "withNoInformation", "with no information"),
                Explanation = [$"The guess uses all that {question.Guessers.Name} has seen in the run. {use}"],
            },
            result.Diagnostics);
    }

    private static string[] Qubits(IEnumerable<GameRegister> slots) =>
        [.. slots.Where(each => !each.IsSent).Select(each => each.Text)];

    private static GameRegister? Undefined(PayoffOperators ledgers, FinalState ends) => ledgers.Outside(ends)
        .Where(each => each.Slot.IsSent && ends.Constant(each.Wire) == Wire.Undefined).Select(each => each.Slot)
        .Concat(ends.Parts.SelectMany(part => part.Numbers
            .Where((_, column) => part.Entries.Any(entry => entry.Values[column] == Wire.Undefined))
            .SelectMany(ledgers.SlotsOf)))
        .MinBy(slot => slot.Time);

    private Diagnostic UndefinedSecret(GuessOf question, int index, TextSpan span) => Errors.UndefinedSecret(
        span, question.Secrets[index] is Register register ? network.NameOf(register) : $"Secret number {index + 1}");

    // A qubit that they hold in some ends only is |0> in the others, and their view tells which.
    private void KeepQubits(CircuitBuilder builder, PayoffOperators ledgers, HashSet<AgentId> guessers)
    {
        SendQubit[] sends = [.. network.Events.OfType<SendQubit>()];
        HashSet<QubitId> travelling = [.. Numbered(sends)];
        SendQubit[] theirs = [.. sends.Where(send => guessers.Contains(send.To))];
        var candidates = network.Agents.Where(agent => guessers.Contains(agent.Id)).SelectMany(agent => agent.Held)
            .Union(Numbered(theirs.Any(send => send.Qubit is NamedQubit) ? sends : theirs));
        foreach (var qubit in candidates)
        {
            if (travelling.Contains(qubit))
            {
                var holder = builder.HolderOf(qubit);
                ImmutableArray<WireTest> isElsewhere = [.. guessers.Select(guesser => !new WireTest(holder, guesser.Value))];
                builder.Add(new WireReset(builder.QubitOf(qubit), new(isElsewhere)));
            }
            ledgers.Keep(builder.QubitOf(qubit), new(0, IsSent: false, $"{qubit.Value}"));
        }

        static IEnumerable<QubitId> Numbered(SendQubit[] sends) =>
            sends.Select(send => send.Qubit).OfType<NumberedQubit>().Select(each => each.Qubit);
    }
}
