using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// One agent's way through a guessed run that repeats loops. She takes both branches of an <c>if</c> in turn, unless it is in a
/// loop, decides on a message, and has a test whose value is known.
/// </summary>
internal sealed class GuessedPath
{
    private readonly Agent agent;

    // For each place in a loop, the first place of the outermost such loop, and the one after its last.
    private readonly (int First, int Exit)[] loops;
    private readonly bool[] isLoopTest, isVisited;

    // The ends of the branches that she is in, each with where she goes on from there.
    private readonly Stack<(int End, int Next)> branches = [];
    private int oldNews;

    public GuessedPath(Agent agent)
    {
        this.agent = agent;
        loops = new (int, int)[agent.End];
        isLoopTest = new bool[agent.End];
        isVisited = new bool[agent.End];
        for (int place = agent.End - 1, first = agent.End, exit = 0; place >= 0; place--)
        {
            if (!agent.Instructions[place].InLoop)
                continue;
            exit = place < first ? place + 1 : exit;
            foreach (var target in Targets(place).Where(target => target <= place))
            {
                isLoopTest[target] = true;
                first = Math.Min(first, target);
            }
            if ((first = Math.Min(first, place)) == place)
                Array.Fill(loops, (first, exit), first, exit - first);
        }
    }

    /// <summary>
    /// When the latest message was first sent or received, of those that have reached her directly or through others.
    /// </summary>
    public int News { get; set; }

    /// <summary>Where she goes if she is let out of the loop that she is going round again; null if there is none.</summary>
    public int? Exit { get; set; }

    public bool IsNew(int place) => !isVisited[place];

    /// <summary>She goes round a loop again if the last round has brought her news.</summary>
    /// <param name="value">That of the test at the place, if it is known.</param>
    public int After(int place, double? value, bool mayRepeat)
    {
        isVisited[place] = true;
        var next = value is { } known && agent.Instructions[place] is { InLoop: true, Event: Test test } && !isLoopTest[place]
            ? Branch(place, test, known == 1)
            : place + 1;
        while (branches.TryPeek(out var branch) && branch.End == next)
            next = branches.Pop().Next;
        if (!agent.Instructions[place].InLoop || (next > place && next < loops[place].Exit))
            return next;
        branches.Clear();
        var repeats = mayRepeat && News != oldNews;
        oldNews = News;
        Exit = repeats ? loops[place].Exit : null;
        return repeats ? loops[place].First : loops[place].Exit;
    }

    private int Branch(int place, Test test, bool holds)
    {
        var end = test.Else > place ? test.Else : loops[place].Exit;
        var next = Enumerable.Range(place, end - place)
            .SelectMany(each => each == place ? [agent.Instructions[place].Next] : Targets(each))
            .FirstOrDefault(target => target <= place || target >= end, end);
        var after = next > place ? next : loops[place].Exit;
        if (agent.Instructions[place..after].All(each => each.Event.Peer() is null))
            return place + 1;
        if (holds)
            branches.Push((end, next));
        return holds ? place + 1 : test.Else;
    }

    private int[] Targets(int place) =>
        agent.Instructions[place].Event is Test test
            ? [agent.Instructions[place].Next, test.Else]
            : [agent.Instructions[place].Next];
}
