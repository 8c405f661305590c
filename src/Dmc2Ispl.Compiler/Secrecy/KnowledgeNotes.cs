using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Secrecy;

/// <summary>
/// "She never knows it" reads like "it is secret", and is true of one who is right 999 times in 1000. Where <c>Guess</c> shows
/// cheaply that she does better than with no information, a note says so. One object serves all the formulae of a file.
/// </summary>
/// <param name="effort">The diagram nodes that the run has made, as a measure of its work.</param>
internal sealed class KnowledgeNotes(Network network, Budget budget, long effort)
{
    // In steps of arithmetic, of about a nanosecond each. Making a node takes some hundreds.
    private const long Floor = 4_000_000, PerNode = 20, PerGuess = 100_000, PerEvent = 3_000;
    private const long LargestProgram = 100_000;
    private const int LongestText = 200;

    private readonly HashSet<string> asked = [];
    private double left = Floor + (PerNode * effort);

    private long Overhead => field > 0 ? field : field = PerGuess + (PerEvent * network.Events.LongCount());

    public ImmutableArray<Diagnostic> For(Claim claim, bool holds) => DeepStack.Run<ImmutableArray<Diagnostic>>(() =>
    {
        // Each may cost a guess, so no more are looked at than could be paid for.
        var found = Ignorance.In(network, claim.Formula, holds).Take(1000).ToList();
        if (found.Count == 0 || left < Overhead || network.Events.Any(e => e is Choose or Prepare { State: UnknownState }))
            return [];
        return [.. found.TakeWhile(_ => left >= Overhead).Select(each => Note(each, found)).OfType<Diagnostic>().Take(1)];
    });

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

    private static Register? OnlyRegister(Formula fact) => Ignorance.RegistersOf(fact).Distinct().ToList() is [var only] ? only : null;

    private Diagnostic? Note(Ignorance ignorance, List<Ignorance> others)
    {
        // In "if it is so, she does not know it" the premise adds nothing, and would give the answer away.
        var fact = Print(ignorance.Fact);
        Formula[] premises = [.. ignorance.Premises.Where(premise => Print(premise) != fact)];
        var given = premises.Length == 0 ? null : new And([.. premises]) { Span = ignorance.Where.Span };
        var (secret, text) = Secret(ignorance, others);
        var query = $"Guess=? [{ignorance.Agents.Name}, {text}{(given is null ? "" : $" given {Print(given)}")}]";
        if (query.Length > LongestText || !asked.Add(query) || SetsInALoop(ignorance.Agents) || IsIntended(ignorance, given is null))
            return null;

        left -= Overhead;
        var limits = Limit.All.ToDictionary(limit => limit, limit => budget[limit]);
        (limits[Limit.Work], limits[Limit.Program]) = ((long)(left / 1e6), LargestProgram);
        var guessing = new Guessing(network, new(limits, budget.Cancellation));
        try
        {
            var answer = guessing.Solve(new(ignorance.Agents, [secret]), given, ignorance.Where.Span).Value;
            left -= guessing.Work;
            return answer is { Bounds.Lower: var lower, Baseline.Value: var blind } && lower > blind + Answers.Accuracy
                ? Notes.GuessesWithoutKnowing(ignorance.Where.Span, ignorance.Agents.Name, text, answer.Value, blind, query)
                : null;
        }
        catch (LimitException)
        {
            left = 0;
            return null;
        }
    }

    // The variable itself if the formula denies her every value of it, and otherwise only whether the fact is true.
    private (Expression Value, string Text) Secret(Ignorance ignorance, List<Ignorance> others)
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
        _ => string.Join(fact is And ? " and " : " or ", fact.Parts().Select(part => part is Atom ? Spelt(part) : $"({Spelt(part)})")),
    };

    private bool SetsInALoop(Group agents) => agents.Members.SelectMany(agent => network[agent].Instructions)
        .Any(step => step.InLoop && step.Event.Flatten().Any(e => e.Target() is not null || e is ReceiveQubit { Qubit: NamedQubit }));

    // The author knows already, if the file asks how well she guesses these variables, or wants her to learn something of them,
    // or to receive a state: one that is meant for her is bound to tell her something.
    private bool IsIntended(Ignorance ignorance, bool isUnconditional)
    {
        HashSet<Register> about = [.. Ignorance.RegistersOf(ignorance.Fact)];
        bool AreThey(Group group) => group.Members.ToHashSet().SetEquals(ignorance.Agents.Members);
        bool Tells(Formula fact) =>
            about.SetEquals(Ignorance.RegistersOf(fact)) || fact.Atoms().Any(atom => atom is SameStateAtom or StateAtom or InitAtom);
        left -= network.Properties.Length * PerEvent;
        return network.Properties.Any(property => property switch
        {
            EndQuery { Question: GuessOf guess } =>
                AreThey(guess.Guessers) && about.IsSubsetOf(guess.Secrets.SelectMany(secret => secret.Registers())),
            Claim claim => isUnconditional && Ignorance.Wanted(network, claim.Formula, claim.Expected).Any(wanted =>
                wanted.Fact != ignorance.Fact && AreThey(wanted.Agents) && Tells(wanted.Fact)),
            _ => false,
        });
    }

    private string Print(Formula formula) => FormulaPrinter.Print(network, formula, LongestText);
}
