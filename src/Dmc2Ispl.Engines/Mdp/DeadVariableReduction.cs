using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// Merges configurations that differ only in their past. A variable that no later step can touch is blanked. All that its value
/// still decides is which later configurations lie in which region, so a state keeps what is left of the regions' diagrams given
/// the blanked values. A state is a configuration with blanks, followed by the number of that remainder.
/// </summary>
internal sealed class DeadVariableReduction
{
    private readonly int[] blanks;
    private readonly LevelEncoding coding;
    private readonly Budget budget;

    // For each variable, the places that agents must have come to before nothing can touch it. Null if nothing is forgotten.
    private readonly List<FactorAssignment>[]? deadlines;
    private readonly List<(StateSet Open, StateSet Always)> remainders = [];
    private readonly Dictionary<Roots, int> numbers = [];
    private readonly Dictionary<BlankedKey, int> cuts = [];
    private readonly int[] remembered;

    /// <param name="open">The configurations that are to be listed.</param>
    /// <param name="always">Those of the others that count as the sink <c>Reached</c>.</param>
    public DeadVariableReduction(Model model, StateSet open, StateSet always, bool isOn)
    {
        budget = model.Space.Forest.Budget;
        blanks = [.. model.Space.Values.Select((values, level) =>
            Math.Max(values[^1] + 1, model.Layout.Variables[level] is RegisterVariable register ? register.Undefined : 2))];
        (coding, remembered) = (model.Space.Coding, new int[model.Space.Coding.Depth]);
        deadlines = isOn ? FindDeadlines(model) : null;

        // Remainders are over levels. A place that is spread over several is never blanked.
        Number(model.Space.Forest.Hold(open.Root), model.Space.Forest.Hold(always.Root));
    }

    /// <summary>The greatest value at each index of a state.</summary>
    public ImmutableArray<int> Bounds => [.. blanks, deadlines is null ? 0 : int.MaxValue];

    public void Blank(Span<int> state)
    {
        if (deadlines is null)
            return;
        for (int index = 0, level = 0; index < coding.Depth; index++)
        {
            var variable = coding[index].Variable;
            if (state[variable] == blanks[variable])
                continue;
            if (coding[index].IsWhole && IsPast(deadlines[variable], state))
                (state[^1], state[variable]) = (After(new(state[^1], level, state[variable])), blanks[variable]);
            else
                level++;
        }
    }

    /// <summary>The sink that stands for a state outside the open region.</summary>
    public int? SinkFor(ReadOnlySpan<int> state)
    {
        var count = 0;
        for (var level = 0; level < coding.Depth; level++)
        {
            if (coding[level].Variable is var variable && state[variable] != blanks[variable])
                remembered[count++] = coding.DigitAt(level, state[variable]);
        }
        var (open, always) = remainders[state[^1]];
        var rest = remembered.AsSpan(0, count);
        return open.Contains(rest) ? null : always.Contains(rest) ? DecisionProcess.Reached : DecisionProcess.Missed;
    }

    private static bool IsPast(List<FactorAssignment> deadline, ReadOnlySpan<int> state)
    {
        foreach (var (place, least) in deadline)
        {
            if (state[place.Value] < least)
                return false;
        }
        return true;
    }

    private static List<FactorAssignment>[] FindDeadlines(Model model)
    {
        var noReturn = model.Network.Agents.Select(PointsOfNoReturn).ToArray();
        var deadlines = model.Layout.Variables.Select(_ => new List<FactorAssignment>()).ToArray();
        foreach (var step in model.Steps)
        {
            var (place, least) =
                (model.Layout.PlaceOf(step.Actor.Agent), noReturn[step.Actor.Agent.Value][step.ActorPlace.Place]);
            var touched = step.Changes.Select(change => change.Variable.Value);
            foreach (var variable in touched.Distinct())
            {
                model.Space.Forest.Budget.Tick();
                var index = deadlines[variable].FindIndex(each => each.Variable == place);
                if (index < 0)
                    deadlines[variable].Add(new(place, least));
                else if (deadlines[variable][index].Value < least)
                    deadlines[variable][index] = new(place, least);
            }
        }
        return deadlines;
    }

    // For each place, the first later one from which on no loop leads back to it.
    private static int[] PointsOfNoReturn(Agent agent)
    {
        var points = new int[agent.End];
        var (point, earliest) = (agent.End, agent.End);
        for (var place = agent.End - 1; place >= 0; place--)
        {
            points[place] = point;
            var instruction = agent.Instructions[place];
            earliest =
                Math.Min(earliest, instruction.Event is Test test ? Math.Min(instruction.Next, test.Else) : instruction.Next);
            if (earliest >= place)
                point = place;
        }
        return points;
    }

    private int After(BlankedKey cut)
    {
        if (cuts.TryGetValue(cut, out var number))
            return number;
        budget.Tick();
        budget.RequireRoomIn(cuts);
        var (open, always) = remainders[cut.Remainder];
        return cuts[cut] = Number(open.Given(cut.Level, cut.Value), always.Given(cut.Level, cut.Value));
    }

    private int Number(StateSet open, StateSet always)
    {
        var roots = new Roots(open.Root, always.Root);
        if (numbers.TryGetValue(roots, out var number))
            return number;
        budget.RequireRoomIn(numbers);
        budget.Append(remainders, (open, always));
        return numbers[roots] = remainders.Count - 1;
    }

    private readonly record struct Roots(int Open, int Always);

    private readonly record struct BlankedKey(int Remainder, int Level, int Value);
}
