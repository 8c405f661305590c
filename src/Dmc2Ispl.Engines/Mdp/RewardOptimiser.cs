using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>Lists the configurations that matter for <c>Rmin</c> or <c>Rmax</c>, and solves the process that they make.</summary>
/// <param name="fewConfigurations">Up to this many, it does not look for those that can be merged.</param>
internal sealed class RewardOptimiser(Model model, RewardQuery query, long fewConfigurations, Budget budget)
{
    // Each weight and each sum is a double.
    private const double RoundingOfAStep = 2.3e-16;

    /// <param name="canEnd">The configurations from which some run ends.</param>
    public RewardAnswer Solve(StateSet canEnd)
    {
        var (space, open) = (model.Space, canEnd - model.Space.Terminal);
        var deadVariables = new DeadVariableReduction(model, open, space.Terminal, open.Count() > fewConfigurations);
        var builder = new ExplicitMdpBuilder(model, Narrow, deadVariables, space.Initial, budget)
        {
            RewardOf = move => move.Reward(query.Tally),
        };
        builder.List();

        var solution = RewardSolver.Solve(builder.Process, query.Extreme, budget);
        var sign = query.Extreme == Extreme.Max ? 1 : -1;
        var start = space.Initial.States().MaxBy(each => sign * solution.Values[builder.StateOf(each)]);
        var first = builder.StateOf(start);
        var value = solution.Values[first];
        var error = double.IsFinite(value) ? value * (solution.Error + (RoundingOfAStep * (model.Steps.Length + 2))) : 0;
        var hasPolicy = first >= DecisionProcess.Sinks && (double.IsFinite(value) || query.Extreme == Extreme.Max);
        var policy = hasPolicy ? new PolicyTabulator(model, builder, solution, SolveForWorst, budget).From(first) : new([]);
        return new(model, query, new(value) { Below = error, Above = error }, start, policy);
    }

    // A step that is neither a choice nor an arm is taken before the run ends, and before any tick. Taking it at once only shows
    // the scheduler its outcome early, and takes no way of going on for ever from her.
    private static void Narrow(List<Move> moves)
    {
        var eager = moves.Count > 1 ? moves.Find(move => !move.Step.IsDecision) : null;
        if (eager is null)
            return;
        moves.Clear();
        moves.Add(eager);
    }

    private ProcessSolution SolveForWorst(DecisionProcess process) =>
        RewardSolver.Solve(process, query.Extreme == Extreme.Max ? Extreme.Min : Extreme.Max, budget);
}
