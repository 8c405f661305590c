using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>One event. It leads to a line's index, or to the complement of a place that is past the program.</summary>
/// <param name="Index">Its position in its instruction's <see cref="Footprint.Flatten"/>.</param>
/// <param name="Locals">Numbers the local registers of its macro from 0.</param>
internal sealed record FlatInstruction(
    Event Event, ProgramPoint Site, int Index, int Next, int Else, Dictionary<int, int> Locals);

/// <summary>A stretch of an agent's instructions, with macros spelt out as lines of their own.</summary>
internal sealed class FlatProgram
{
    private readonly int first, exit;
    private readonly int[] starts;
    private readonly bool[] isHead;

    public FlatProgram(Agent agent, int first, int exit)
    {
        Agent = agent;
        this.first = first;
        this.exit = exit;
        starts = new int[exit - first + 1];
        for (var place = first; place < exit; place++)
            starts[place - first + 1] = starts[place - first] + agent.Instructions[place].Event.Flatten().Count();
        Dictionary<int, int> none = [];
        for (var place = first; place < exit; place++)
        {
            var instruction = agent.Instructions[place];
            var locals = instruction.Event is not MacroCall ? none : instruction.Event.Registers().OfType<LocalRegister>()
                .Select(local => local.Index).Distinct().Index().ToDictionary(each => each.Item, each => each.Index);
            MostLocals = Math.Max(MostLocals, locals.Count);
            Spell([instruction.Event], new(agent.Id, place), LineAt(instruction.Next), locals);
        }
        isHead = new bool[Lines.Count];
        foreach (var (index, line) in Lines.Index())
        {
            foreach (var next in (int[])[line.Next, line.Else])
            {
                if (next >= 0 && next <= index)
                    isHead[next] = true;
            }
        }
    }

    public Agent Agent { get; }

    public List<FlatInstruction> Lines { get; } = [];

    public int MostLocals { get; }

    public int LineAt(int place) => place >= exit ? ~place : starts[place - first];

    public int PlaceOf(int line) => line < 0 ? ~line : Lines[line].Site.Place;

    /// <summary>Whether it is the test of a <c>while</c>.</summary>
    public bool IsHead(int line) => isHead[line];

    public Instruction InstructionOf(FlatInstruction line) => Agent.Instructions[line.Site.Place];

    private void Spell(ImmutableArray<Event> events, ProgramPoint site, int after, Dictionary<int, int> locals)
    {
        foreach (var (position, e) in events.Index())
        {
            var here = Lines.Count;
            var index = Lines.Count - starts[site.Place - first];
            var next = position == events.Length - 1 ? after : here + e.Flatten().Count();
            var (then, otherwise) = e switch
            {
                MacroCall call => (call.Events, []),
                Conditional conditional => (conditional.Then, conditional.Else),
                _ => (ImmutableArray<Event>.Empty, ImmutableArray<Event>.Empty),
            };
            var onTrue = then.IsEmpty ? next : here + 1;
            var onFalse = e is Test test ? LineAt(test.Else)
                : e is not Conditional ? onTrue
                : otherwise.IsEmpty ? next
                : here + 1 + then.Sum(inner => inner.Flatten().Count());
            Lines.Add(new(e, site, index, onTrue, onFalse, locals));
            Spell(then, site, next, locals);
            Spell(otherwise, site, next, locals);
        }
    }
}
