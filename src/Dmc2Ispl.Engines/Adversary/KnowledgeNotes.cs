using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Markov;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// "She never knows it" reads like "it is secret", and is true of one who is right 999 times in 1000. Where <c>Guess</c> shows
/// cheaply that she does better than with no information, a note says so. One object serves all the formulae of a file.
/// It must run inside <c>DeepStack.Run</c>.
/// </summary>
/// <param name="effort">The diagram nodes that the run has made, as a measure of its work.</param>
internal sealed class KnowledgeNotes(Network network, Budget budget, long effort)
{
    // In steps of arithmetic, of about a nanosecond each. Making a node takes some hundreds.
    private const long Floor = 2_000_000, PerNode = 20, PerGuess = 100_000, PerEvent = 3_000, PerPart = 300;
    private const long LargestProgram = 100_000;
    private const int LongestText = 200, MostParts = 1_000;

    private readonly HashSet<string> asked = [];
    private double left = Floor + (PerNode * effort);
    private bool? hasNoEnds;

    private long Overhead => field > 0 ? field : field = PerGuess + (PerEvent * network.Events.LongCount());

    private HashSet<Register> Set => field ??= [.. network.Events.Select(e => e.Target()).OfType<Register>()];

    // An end query would be an error in such a file.
    private bool HasNoEnds => hasNoEnds ??= network.Events.Any(e => e is Choose or Prepare { State: UnknownState });

    private List<(Group Agents, Formula Fact)> Wanted => field ??=
        [.. network.Properties.OfType<Claim>()
            .SelectMany(claim => IgnoranceClaim.Wanted(network, claim.Formula, claim.Expected))];

    public ImmutableArray<Diagnostic> For(Claim claim, bool holds) => For(claim.Formula, holds, holds == claim.Expected);

    /// <summary>A <c>Pmax</c> that is 0, or is held under a bound, says much the same as <c>!EF</c>.</summary>
    public ImmutableArray<Diagnostic> For(ReachabilityQuery query, double value) =>
        query.Extreme == Extreme.Max && (value == 0 || query.Expected is { Comparison: ExpectedRelation.AtMost })
            ? For(new Temporal(TemporalOperator.EF, query.Formula) { Span = query.Span }, holds: false, isExpected: true)
            : [];

    private ImmutableArray<Diagnostic> For(Formula formula, bool holds, bool isExpected)
    {
        if (left < PerGuess)
            return [];
        var found = IgnoranceClaim.In(network, formula, holds, isExpected, each => Set.Contains(each)).Take(MostParts).ToList();
        var affordable = found.TakeWhile(_ => left >= Overhead && !HasNoEnds);
        return [.. affordable.Select(each => Note(each, found)).OfType<Diagnostic>().Take(1)];
    }

    private static Expression ValueOf(Formula fact) => fact switch
    {
        BitAtom atom => atom.Expression,
        Truth truth => Literal.Of(truth.Value),
        And and => new BitProduct([.. and.Operands.Select(ValueOf)]),
        Not not => Negated(ValueOf(not.Operand)),
        Implies implies => Negated(new BitProduct([ValueOf(implies.Left), Negated(ValueOf(implies.Right))])),
        _ => Negated(new BitProduct([.. fact.Parts().Select(ValueOf).Select(Negated)])),
    };

    private static BitSum Negated(Expression bit) => new([bit, Literal.One]);

    private static Register? OnlyRegister(Formula fact) =>
        IgnoranceClaim.RegistersOf(fact).Distinct().ToList() is [var only] ? only : null;

    private Diagnostic? Note(IgnoranceClaim ignorance, List<IgnoranceClaim> others)
    {
        left -= others.Count * PerPart;
        Formula[] premises = [.. ignorance.Premises.Where(premise => !GivesAway(premise, ignorance.Fact))];
        var given = premises.Length == 0 ? null : new And([.. premises]) { Span = ignorance.Where.Span };
        var (secret, text) = Secret(ignorance, others);
        var query = $"Guess=? [{ignorance.Agents.Name}, {text}{(given is null ? "" : $" given {Print(given)}")}]";
        if (query.Length > LongestText || !asked.Add(query) || LearnsInALoop(ignorance.Agents)
            || IsIntended(ignorance, given is null))
            return null;

        left -= Overhead;
        var guessing = new GuessSolver(
            network, budget.Another((Limit.Work, (long)(left / 1e6)), (Limit.Program, LargestProgram)));
        try
        {
            var answer = guessing.Solve(new(ignorance.Agents, [secret]), given, ignorance.Where.Span).Value;
            left -= guessing.Work;
            return answer is { Bounds.Lower: var lower, Baseline.Value: var blind } && lower > blind + BoundedAnswers.Accuracy
                ? Notes.GuessesWithoutKnowing(ignorance.Where.Span, ignorance.Agents.Name, text, answer.Value, blind, query)
                : null;
        }
        catch (LimitException)
        {
            left = 0;
            return null;
        }
    }

    // In "if it is so, she does not know it" the premise adds nothing, and as a condition it would tell her the answer.
    private bool GivesAway(Formula premise, Formula fact) =>
        Print(premise).Replace(" ", "") == Print(fact).Replace(" ", "")
        || (OnlyRegister(fact) is { } bit && network.RangeOf(bit).Count == 2 && OnlyRegister(premise) == bit);

    // The variable itself if the formula denies her every value of it, and otherwise only whether the fact is true.
    private (Expression Value, string Text) Secret(IgnoranceClaim ignorance, List<IgnoranceClaim> others)
    {
        if (OnlyRegister(ignorance.Fact) is AgentRegister register && network[register.Id] is var declared)
        {
            var facts = others.Where(other => other.Agents.Name == ignorance.Agents.Name && OnlyRegister(other.Fact) == register);
            if (declared.Range.Count == 2 || facts.Select(other => Print(other.Fact)).Distinct().Count() >= declared.Range.Count)
            {
                var isShared = network.Registers.Any(other => other.Name == declared.Name && other != declared);
                return (register, isShared ? $"{network[declared.Owner].Name}.{declared.Name}" : declared.Name);
            }
        }
        return (ValueOf(ignorance.Fact), Spelt(ignorance.Fact));
    }

    private static string Spelt(Formula fact) => fact switch
    {
        Atom atom => atom.Text[1..^1],
        Truth truth => truth.Value ? "1" : "0",
        Not not => $"!({Spelt(not.Operand)})",
        Implies implies => $"!({Spelt(implies.Left)}) or ({Spelt(implies.Right)})",
        _ when fact.Parts().IsEmpty => fact is And ? "1" : "0",
        _ => string.Join(
            fact is And ? " and " : " or ", fact.Parts().Select(part => part is Atom ? Spelt(part) : $"({Spelt(part)})")),
    };

    private bool LearnsInALoop(Group agents) => agents.Members.SelectMany(agent => network[agent].Instructions)
        .Any(step => step.InLoop && step.Event.Flatten().Any(e => e.Target() is not null || e.Peer() is not null));

    // The author knows already, if the file asks how well she guesses these variables, or wants her to learn something of them,
    // or to receive a state: one that is meant for her is bound to tell her something.
    private bool IsIntended(IgnoranceClaim ignorance, bool isUnconditional)
    {
        HashSet<Register> about = [.. IgnoranceClaim.RegistersOf(ignorance.Fact)];
        bool AreThey(Group group) => group.Members.ToHashSet().SetEquals(ignorance.Agents.Members);
        bool Tells(Formula fact) =>
            about.SetEquals(IgnoranceClaim.RegistersOf(fact))
                || fact.Atoms().Any(atom => atom is SameStateAtom or StateAtom or InitAtom);
        left -= (network.Properties.Length + Wanted.Count) * PerPart;
        return (isUnconditional && Wanted.Any(each => each.Fact != ignorance.Fact && AreThey(each.Agents) && Tells(each.Fact)))
            || network.Properties.Any(property => property is EndQuery { Question: GuessOf guess }
                && AreThey(guess.Guessers) && about.IsSubsetOf(guess.Secrets.SelectMany(secret => secret.Registers())));
    }

    private string Print(Formula formula) => FormulaPrinter.Print(network, formula, LongestText);
}
