using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// Finds the configurations in which no agent can take a step, and so a <c>halt</c> or a tick happens. It asks for one agent's
/// place after another, and gives up on a combination as soon as the places alone allow a step.
/// </summary>
/// <param name="found">Is told of each combination of values in which such a step happens.</param>
internal sealed class StandstillDiscovery(
    ExplorationContext context, ProjectionProbes probes, ExplorationLog log, Action<Step, ImmutableArray<FactorAssignment>> found)
{
    // Each new value of a timer copies a node with all the values before it.
    private const int StepsForAValue = 15;

    private readonly Network network = context.Network;
    private readonly VariableLayout layout = context.Layout;
    private readonly Agent[] agents = [.. context.Network.Agents.Where(agent => agent.End > 0)];
    private readonly Dictionary<ProgramPoint, Step> steps = [];
    private readonly WorkMeter longWaits = new(context.Budget);
    private int longestWait;

    /// <summary>One for each place of an agent who is the first to halt, or the first to wait.</summary>
    public IEnumerable<Step> Steps => steps.Values;

    public void Watch()
    {
        foreach (var agent in agents)
            probes.Add([Look(layout.PlaceOf(agent.Id))], seen => WatchForErrors(new(agent.Id, seen[0].Value), seen));
        AskForPlace([], []);
    }

    private LevelTest Look(VariableId variable) => new(layout.Coding.LevelOf(variable.Value));

    private void Ask(ImmutableArray<LevelTest> known, IEnumerable<VariableId> more, Action<ImmutableArray<FactorAssignment>> then)
    {
        LevelTest[] open = [.. more.Distinct().Select(Look)];
        if (open.Length == 0)
            then(context.Decode(known));
        else
            probes.Add([.. known, .. open], all => then(context.Decode(all)));
    }

    private BranchState StateOf(ImmutableArray<FactorAssignment> seen) => new(layout, new(layout, seen), new(1, 0, [], []));

    private IEnumerable<VariableId> DecidingAt(ProgramPoint at) => network.DecidingAt(at).Select(each => layout.Of(each.Id));

    // A guard must have a value wherever its agent stands at the `select`, even if no partner ever comes.
    private void WatchForErrors(ProgramPoint at, ImmutableArray<LevelTest> place)
    {
        if (!DecidingAt(at).Any())
            return;
        Ask(place, DecidingAt(at), seen =>
        {
            foreach (var option in network.OptionsAt(at))
            {
                try
                {
                    Offers.AddIfOpen(network, StateOf(seen), option, network.GuardOf(option), []);
                }
                catch (RunErrorException error)
                {
                    VariableChange[] way = [.. seen.Select(each => context.BeforeFault(each, new(1, 0, [], [])))];
                    log.Report(new(error.Diagnostic, () => context.Join(way, context.Forest.Rules.Idle)));
                }
            }
        });
    }

    private void AskForPlace(ImmutableArray<LevelTest> known, ImmutableArray<ProgramPoint> places)
    {
        var agent = agents[places.Length];
        var look = Look(layout.PlaceOf(agent.Id));
        probes.Add([.. known, look], seen =>
        {
            context.Budget.Poll();
            var at = new ProgramPoint(agent.Id, seen.First(each => each.Level == look.Level).Value);
            if (at.Place < agent.End
                && (!network[at].Event.MayBlock() || places.Any(other => CanMeet(at, other))))
                return;
            if (places.Length + 1 < agents.Length)
                AskForPlace(seen, places.Add(at));
            else
                AskForValues(seen, [.. places.Append(at).Where(each => each.Place < network[each.Agent].End)]);
        });
    }

    /// <param name="places">Of the agents who have not finished.</param>
    private void AskForValues(ImmutableArray<LevelTest> known, ProgramPoint[] places)
    {
        var timers = places.Where(network.HasTimerAt).Select(at => layout.TimerOf(at.Agent)!.Value).ToList();
        var deciding = places.SelectMany(DecidingAt).Concat(timers);
        if (Array.FindIndex(places, at => network[at].Event is Halt) is >= 0 and var halting)
        {
            Ask(known, deciding, seen =>
            {
                if (OffersInStandstill(places, seen) is not null)
                    found(StepFor(places[halting], StepKind.Halt), seen);
            });
        }
        else if (timers.Count > 0)
        {
            Ask(known, deciding.Concat(ChangedByTick(places)), seen =>
            {
                if (OffersInStandstill(places, seen)?.FindAll(offer => offer.Delay is not null) is not [var first, ..])
                    return;
                CountWait(seen.Where(each => timers.Contains(each.Variable)).Max(each => each.Value));
                found(StepFor(network.PlaceOf(first.Point), StepKind.Tick), seen);
            });
        }
    }

    private void CountWait(int ticks)
    {
        if (ticks <= longestWait)
            return;
        longestWait = ticks;
        longWaits.Cause = $"Exploring takes too long for a wait of over {ticks} ticks, each of which is a configuration";
        longWaits.Spend((long)StepsForAValue * ticks);
    }

    private IEnumerable<VariableId> ChangedByTick(ProgramPoint[] places)
    {
        var clocks = network.Registers.Where(register => register.IsClock && places.Any(at => at.Agent == register.Owner));
        var flags = network.Tick.Events.Where(e => KrausOperators.FlagAfter(e) is not null).SelectMany(e => Tick.QubitsOf(e))
            .SelectMany(qubit => network.Agents.Select(agent => layout.FlagOf(agent.Id, qubit)));
        return clocks.Select(clock => layout.Of(clock.Id))
            .Concat(flags.OfType<VariableId>())
            .Concat(network.Tick.Events.SelectMany(e => Tick.QubitsOf(e)).Select(layout.Of));
    }

    // Null if a step is possible, or if there is an error, which is reported elsewhere.
    private List<Offer>? OffersInStandstill(ProgramPoint[] places, ImmutableArray<FactorAssignment> seen)
    {
        context.Budget.Poll();
        List<Offer> offers = [];
        var state = StateOf(seen);
        try
        {
            foreach (var at in places)
                Offers.Add(network, state, at, offers);
        }
        catch (RunErrorException)
        {
            return null;
        }
        var values = new SeenValues(layout, seen);
        return offers.Exists(IsReady) ? null : offers;

        bool IsReady(Offer offer) => offer.Delay is { } delay
            ? values.Peek(layout.TimerOf(offer.Point.Agent)!.Value) >= delay
            : network[offer.Point].Event.Audience() is [_, ..] audience
                ? audience.All(listener => places.Any(at => at.Agent == listener && network.Listens(at, offer.Point.Agent)))
                : offers.Exists(other => CanMeet(offer.Point, other.Point));
    }

    // An announcement takes more than two.
    private bool CanMeet(ProgramPoint one, ProgramPoint other) =>
        Rendezvous.Between(network, one, other) is { Sender: var sender } && network[sender].Event.Audience().IsEmpty;

    private Step StepFor(ProgramPoint at, StepKind kind)
    {
        if (steps.TryGetValue(at, out var step))
            return step;
        var instruction = kind == StepKind.Halt ? network[at] with { Next = network[at.Agent].End } : network.TickAt(at);
        return steps[at] = new(at, null, instruction) { Kind = kind };
    }
}
