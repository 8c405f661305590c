using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// Orders the variables so that those of one step, one initial system or one part of a formula stand close together. That decides
/// whether the diagrams grow with the size of a network or with its exponential.
/// </summary>
internal sealed class VariableOrder(Network network, VariableUsage usage, int nearby, Budget budget)
{
    // So many ties may be open at once without harm. Following them may fold a chain, which opens a few times its edges.
    private const int FewOpen = 6, TimesAsOpen = 3;

    // A network with fewer variables than this many short ways is too small for statistics to tell which are recurring.
    private const int TimesNearby = 2;

    private const int WidestInSweep = 12;

    /// <param name="draws">If there are any, even none, they take the place of the qubits' variables.</param>
    public static VariableLayout Of(
        Network network, PossibleHoldings holdings, List<OrderedInstruction> turns, ImmutableArray<DrawVariable>? draws,
        int nearby, Budget budget)
    {
        if (turns.Count > nearby
            && network.Agents.Any(agent => agent.Instructions.Any(each => each.InLoop && each.Event.Peer() is not null)))
            turns = CausalOrder.Of(network, budget, repeatsLoops: true);
        var usage = new VariableUsage(network, holdings, turns, draws ?? [], budget);
        var arrangement = new VariableOrder(network, usage, nearby, budget);
        var (line, isRecurring, mostOpen) = arrangement.Line(draws);
        var (order, anchors) = draws is null && HistoryOrder.Suits(network, usage, mostOpen)
            ? HistoryOrder.Of(network, usage)
            : RecurringPlacement.Of(usage, line, isRecurring, network.Agents.Length, nearby);
        var (variables, indices) = arrangement.WithTheRest(order, withQubits: draws is null);
        anchors = Array.ConvertAll(anchors, anchor => anchor == RecurringPlacement.None ? anchor : indices[anchor]);
        var coding = PlaceSplitting.Of(network, variables, turns, anchors, nearby);
        budget.Poll();
        return new(network, variables, coding, holdings.Nameable);
    }

    private (List<int> Order, bool[] IsRecurring, int MostOpen) Line(ImmutableArray<DrawVariable>? draws)
    {
        var groups = Groups();
        List<int[]> seeds = [.. (draws ?? []).Select(int[] (draw) =>
            draw is InputDraw input ? [usage.Number(draw), usage.Number(new AgentRegister(input.Input))] : [usage.Number(draw)])];
        groups.AddRange(seeds);
        var found = FormulaHyperedges.InFormulae(network);
        var ties = found.Count > Math.Min(FewOpen, nearby) ? found.ConvertAll(tie => Array.ConvertAll(tie, usage.Number)) : [];

        var count = usage.Variables.Count;
        var isLarge = count > TimesNearby * nearby;
        var isRecurring = isLarge ? RecurringVariables.Among(network, usage, few: nearby / 3) : new bool[count];
        List<int[]> edges, announced = [];
        if (isLarge)
        {
            var links = new VariableHypergraph(network, usage, isRecurring);
            budget.Poll();
            groups.ForEach(group => links.Add(group));
            links.Finish();
            announced = links.Announced;
            edges = usage.Echoes.Count == 0
                ? links.Edges
                : Proper(
                    links.Edges.ConvertAll(edge => Array.ConvertAll(edge, each => usage.Echoes.GetValueOrDefault(each, each))));
        }
        else
        {
            edges = Proper([.. HubVariables.Unravel(count, usage.Parts.ConvertAll(part => part.Variables)), .. groups]);
        }
        ties = Proper(
            HubVariables.Unravel(count, ties.ConvertAll(tie => Array.FindAll(tie, variable => !isRecurring[variable]))));
        var order = Follow(edges, ties);
        if (announced.Count > 0)
            order = WithAnnouncements(order, announced, [.. edges, .. ties]);
        if (seeds.Count > 0)
            order = DrawOrder.Impose(order, seeds, [.. edges, .. ties]);
        var kept = draws is null ? order : order.FindAll(number => usage.Variables[number] is not QubitVariable);

        // The sweep pays no heed to wide steps, but each of them that spans the order widens the diagrams.
        var wide = usage.Steps.Where(step => step.Variables.Length > WidestInSweep)
            .Select(step => Array.FindAll(step.Variables, variable => !isRecurring[variable]));
        return (kept, isRecurring, isLarge ? LinearArrangement.MostOpen(order, [.. edges, .. Proper([.. wide])]) : 0);
    }

    private static List<int[]> Proper(List<int[]> groups) =>
        [.. groups.Select(group => group.Distinct().ToArray()).Where(group => group.Length > 1)];

    // What belongs together though no step of the guessed run says so: an initial system, and a missed flag with its qubit.
    private List<int[]> Groups() =>
    [
        .. network.InitialStates.Where(initial => initial.State is not KetSum { Kets.Length: 1 })
            .Select(initial => initial.Qubits.Select(qubit => usage.Number(new QubitVariable(qubit))).ToArray()),
        .. usage.Flags.OfType<FlagVariable>().Where(flag => !usage.Has(flag) && !network[flag.Agent].Held.Contains(flag.Qubit))
            .Select(flag => new[] { usage.Number(flag), usage.Number(new QubitVariable(flag.Qubit)) }),
    ];

    private List<int> Follow(List<int[]> edges, List<int[]> ties)
    {
        var order = LinearArrangement.Order(usage.Variables.Count, edges, budget);
        if (ties.Count == 0 || LinearArrangement.MostOpen(order, ties) <= Math.Min(FewOpen, nearby))
            return order;
        // Every formula needs the reachable set, so the ties may not be followed at any price.
        var tied = LinearArrangement.Order(usage.Variables.Count, [.. edges, .. ties], budget);
        return LinearArrangement.MostOpen(tied, edges) <= FewOpen + (TimesAsOpen * LinearArrangement.MostOpen(order, edges))
            ? tied
            : order;
    }

    // A sweep folds a ring of announcers in two, so the order in which they speak is tried as well.
    private List<int> WithAnnouncements(List<int> order, List<int[]> announced, List<int[]> edges)
    {
        HashSet<int> taken = [];
        List<int[]> seeds = [.. announced.Select(group => Array.FindAll(group, taken.Add)).Where(group => group.Length > 0)];
        var echoes = usage.Echoes.ToLookup(echo => echo.Value, echo => echo.Key);
        return new[] { order, DrawOrder.Impose(order, seeds, edges) }
            .Select(line =>
                line.Where(each => !usage.Echoes.ContainsKey(each)).SelectMany(each => echoes[each].Prepend(each)).ToList())
            .MinBy(line => LinearArrangement.Width(line, edges))!;
    }

    private IEnumerable<StateVariable> PlaceAndTimer(AgentId agent) => network[agent].Instructions.Any(each => each.Event is Wait)
        ? [new PlaceVariable(agent), new TimerVariable(agent)]
        : [new PlaceVariable(agent)];

    // Adds the places and what no step uses. It also says where each numbered variable has come to stand.
    private (ImmutableArray<StateVariable> Variables, int[] Indices) WithTheRest(List<int> line, bool withQubits)
    {
        var placed = new bool[network.Agents.Length];
        List<(AgentId Agent, int Number)> places = [];
        foreach (var number in line)
        {
            // A qubit that passes through many hands would pull all their places away from their own bits.
            foreach (var agent in usage.UsersOf(number).Where(agent => !placed[agent.Value]))
            {
                places.Add((agent, number));
                placed[agent.Value] = true;
            }
        }

        // An agent with no variable of her own, one who only sends constants say, stands just above her first peer.
        var above = network.Agents.Where(agent => !placed[agent.Id.Value]).ToLookup(
            agent =>
                agent.Instructions.Select(each => each.Event.Peer()).FirstOrDefault(peer => peer is { } id && placed[id.Value]),
            agent => agent.Id);
        var order = new List<StateVariable>();
        var indices = new int[usage.Variables.Count];
        var next = 0;
        foreach (var number in line)
        {
            for (; next < places.Count && places[next].Number == number; next++)
                order.AddRange(above[places[next].Agent].Append(places[next].Agent).SelectMany(PlaceAndTimer));
            budget.Poll();
            indices[number] = order.Count;
            order.Add(usage.Variables[number]);
        }

        // What is left never changes with the rest, and costs least at the bottom, where all states share it.
        IEnumerable<StateVariable> all =
        [
            .. network.Registers.Select(register => new RegisterVariable(register)),
            .. network.QubitNames.Select(name => new NameVariable(name.Id)),
            .. network.InitialStates.SelectMany(
                initial => withQubits ? initial.Qubits : [], (_, qubit) => new QubitVariable(qubit)),
            .. usage.Flags,
        ];
        return ([.. order, .. above[null].SelectMany(PlaceAndTimer), .. all.Where(variable => !usage.Has(variable))], indices);
    }
}
