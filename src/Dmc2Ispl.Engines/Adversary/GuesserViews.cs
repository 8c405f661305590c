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

namespace Dmc2Ispl.Engines.Adversary;

/// <param name="States">Those of the guessers' qubits, for each view and each value of the secrets, which count as sent.</param>
/// <param name="Qubits">How many of their qubits it has.</param>
/// <param name="Cause">What a limit's message starts with.</param>
internal sealed record SecretPart(PayoffOperator States, int Qubits, string Cause)
{
    public List<int> Columns(bool areSecrets) =>
        [.. Enumerable.Range(0, States.Numbers.Length).Where(column => States.Numbers[column].IsSent == areSecrets)];
}

/// <param name="Parts">They are independent, and each is worked out when it is asked for.</param>
/// <param name="LeftOut">See <see cref="MessageCounts"/>.</param>
internal sealed record SecretsAndViews(IEnumerable<SecretPart> Parts, double LeftOut, double Work);

/// <summary>Works out the joint state of some secrets and of all that the guessers have at the end, as written.</summary>
internal sealed class GuesserViews(Network network, Budget budget)
{
    public Result<SecretsAndViews> Find(GuessOf question, Formula? given, TextSpan span)
    {
        var members = question.Guessers.Members;
        HashSet<AgentId> guessers = [.. members];
        var agents = network.Agents.Select(each => guessers.Contains(each.Id) ? MeasuredQubits.Reset(each, budget) : each);
        var counted = MessageCounts.Of(network with { Agents = [.. agents] }, question.Guessers, given, span, budget);
        if (counted.Value is not { } counts)
            return new(null, counted.Diagnostics);
        var builder = new CircuitBuilder(counts.Network, budget, members);
        var payoffs = new PayoffOperators(counts.Network, builder, budget);
        KeepQubits(builder, payoffs, guessers);
        foreach (var (index, secret) in question.Secrets.Index())
            payoffs.Keep(builder.Number(secret), new(1 + index, IsSent: true, "a secret"));

        var result = payoffs.Ends(counts.Condition, members, slots => Errors.GuessKeeps(question.Guessers.Name, Qubits(slots)));
        if (result.Value is not { } ends)
            return new(null, result.Diagnostics);
        if (!ends.IsPossible)
            return new(
                null, result.Diagnostics.Add(given is null ? Errors.NoRunEnds(span) : Errors.ConditionCannotHold(given.Span)));
        if (Undefined(payoffs, ends) is { } slot)
            return new(null, result.Diagnostics.Add(UndefinedSecret(question, slot.Time - 1, span)));
        var parts = ends.Parts.Where(part => payoffs.SlotsOf(part).Any(each => each.IsSent)).Select(part =>
        {
            var cause = Errors.GuessTooLarge(question.Guessers.Name, Qubits(payoffs.SlotsOf(part)));
            return new SecretPart(payoffs.Of(part, cause), part.Qubits.Length, cause);
        });
        return new(new(parts, counts.LeftOut, ends.Work), result.Diagnostics);
    }

    private static string[] Qubits(IEnumerable<GameRegister> slots) =>
        [.. slots.Where(each => !each.IsSent).Select(each => each.Text)];

    private static GameRegister? Undefined(PayoffOperators payoffs, FinalState ends) => payoffs.Outside(ends)
        .Where(each => each.Slot.IsSent && ends.Constant(each.Wire) == Wire.Undefined).Select(each => each.Slot)
        .Concat(ends.Parts.SelectMany(part => part.Numbers
            .Where((_, column) => part.Entries.Any(entry => entry.Values[column] == Wire.Undefined))
            .SelectMany(payoffs.SlotsOf)))
        .MinBy(slot => slot.Time);

    private Diagnostic UndefinedSecret(GuessOf question, int index, TextSpan span) => Errors.UndefinedSecret(
        span, question.Secrets[index] is Register register ? network.NameOf(register) : $"Secret number {index + 1}");

    // A qubit that they hold in some ends only is |0> in the others, and their view tells which.
    private void KeepQubits(CircuitBuilder builder, PayoffOperators payoffs, HashSet<AgentId> guessers)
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
            payoffs.Keep(builder.QubitOf(qubit), new(0, IsSent: false, $"{qubit.Value}"));
        }

        static IEnumerable<QubitId> Numbered(SendQubit[] sends) =>
            sends.Select(send => send.Qubit).OfType<NumberedQubit>().Select(each => each.Qubit);
    }
}
