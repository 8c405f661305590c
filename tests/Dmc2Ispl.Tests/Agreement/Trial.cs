using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Twin;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>One network, explored both by the product and by the twin.</summary>
internal class Trial(TwinModel twin)
{
    private readonly Budget budget = new();
    private readonly Dictionary<string, int> wholeStates = [];

    /// <summary>Whether the diagrams free their dead nodes, which in a small network they otherwise never do.</summary>
    public bool CollectsOften { get; init; }

    public TwinModel Twin => twin;

    public Network Network => twin.Network;

    public TwinChecker TwinChecker => field ??= new(twin);

    public Result<Model> Explored => field ??= Explore(budget, NewForest());

    public Model Model => Explored.Value ?? throw new InvalidOperationException(Explored.Diagnostics[0].Message);

    public IEnumerable<Formula> Formulae => Network.Formulae.Select(property => property.Formula);

    /// <summary>The twin's index for one of the product's configurations. The test fails if the twin does not reach it.</summary>
    public virtual int IndexOf(ImmutableArray<int> values)
    {
        var configuration = new TwinConfiguration(StateOf(values), LocalsOf(values));
        var index = twin.IndexOf(configuration);
        if (index < 0)
            Assert.Fail($"The twin does not reach {configuration}.");
        return index;
    }

    /// <summary>
    /// Where the product does not tell some of the twin's configurations apart, the one that stands for them all.
    /// </summary>
    public virtual int StandIn(int index) => index;

    /// <summary>The configurations along a run. The test fails unless each step is legal and a loop closes.</summary>
    public List<int> Follow(Run run)
    {
        var values = run.Start.ToArray();
        List<int> path = [IndexOf(run.Start)];
        foreach (var rule in run.Rules)
        {
            rule.AppliesTo(values).Should().BeTrue();
            rule.Apply(values);
            var next = IndexOf([.. values]);
            twin.Moves[path[^1]]
                .Where(move => (move.Actor, move.Partner) == (rule.Step.Actor.Agent, rule.Step.Partner?.Agent))
                .Where(move => move.IsTick ? rule.Step.IsTick : move.Taken[0].Span == rule.Step.Instruction.Span)
                .SelectMany(move => move.Successors.Keys).Select(StandIn).Should().Contain(next, "each step must be legal");
            Network[rule.Step.ActorPlace].Should().BeSameAs(twin.InstructionOf(rule.Step.Actor.Agent, path[^1]));
            path.Add(next);
        }
        if (run.LoopFrom is { } from)
            path[..^1][from].Should().Be(path[^1], "the loop must close");
        return path;
    }

    protected virtual Result<Model> Explore(Budget budget, Forest forest) => Explorer.Explore(Network, budget, forest);

    protected ImmutableArray<LocalState> LocalsOf(ImmutableArray<int> values) =>
        [.. Network.Agents.Select(agent => LocalOf(agent.Id, values))];

    // A small network has no long place and no wide step. So in two networks of three, short ones are treated as such.
    private Forest NewForest() => (CollectsOften, Network.Source.Text.Length % 3) switch
    {
        (true, _) => new(budget, collectFrom: 0),
        (_, 0) => new(budget) { Nearby = 1, FewCases = 0 },
        (_, 1) => new(budget) { Nearby = 3, FewCases = 2 },
        _ => new(budget),
    };

    private int StateOf(ImmutableArray<int> values)
    {
        var factors = twin.States.Qubits.Select(qubit => Model.Factors.FactorOf(qubit, values)).Distinct().ToList();
        var key = string.Join('|', factors.Select(factor => $"{factor.Substate.Id}: {string.Join(' ', factor.Qubits)}"));
        if (wholeStates.TryGetValue(key, out var known))
            return known;
        var state =
            twin.States.Find(twin.States.Join(factors.Select(factor => (factor.Qubits, PlainVectors.Of(factor.Substate)))));
        if (state >= 0)
        {
            factors.Select(factor => string.Join(' ', factor.Qubits)).Should().Equal(
                PlainVectors.Factors(twin.States[state])
                    .Select(factor => string.Join(' ', factor.Positions.Select(i => twin.States.Qubits[i]))),
                "the factorisation must be the finest");
        }
        return wholeStates[key] = state;
    }

    private LocalState LocalOf(AgentId agent, ImmutableArray<int> values) => Model.Layout.ObservedBy(agent).Aggregate(
        new LocalState(0, [], [], []),
        (local, id) => (Model.Layout[id], values[id.Value]) switch
        {
            (PlaceVariable, var place) => local with { Place = place },
            (TimerVariable, var ticks) => local with { Waited = ticks },
            (RegisterVariable register, var value) when register.NumberAt(value) is { } number =>
                local with { Values = local.Values.Add(new AgentRegister(register.Register), number) },
            (FlagVariable flag, not FlagVariable.NotHeld and var value) =>
                local with { Flags = local.Flags.Add(flag.Qubit, value) },
            (NameVariable name, var value) when Model.Layout.QubitAt(name.Name, value) is { } qubit =>
                local with { Names = local.Names.Add(name.Name, qubit) },
            _ => local,
        });
}
