using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// Answers a query on a network without loops, and lists nothing: it takes the values back over the steps until none changes.
/// Every run there ends in Always or in Never, so Pmin is one less the greatest probability of Never.
/// </summary>
/// <remarks>
/// It pays where a late step reads many coins, so that none can be forgotten and a listing doubles with each. On
/// <c>count-queries 24</c> of the benchmarks it takes under a second, and the listing is not done after ten times as long.
/// </remarks>
internal sealed class SymbolicValueIteration(Model model, QualitativeRegions regions, Extreme extreme, Budget budget)
{
    private const double Tolerance = 1e-10;
    private const int MostNoiseBits = 8;

    // No event that reads registers has more than a channel on two qubits.
    private const int SymbolicOutcomes = 16;

    private readonly ValueDiagrams diagrams = new(model.Space.Forest, model.Space.Coding, NoiseBits(model));

    /// <summary>Null if the values take more nodes than a query may have configurations.</summary>
    public SchedulerSummary? TrySolve(StateSet starts)
    {
        var nodes = model.Space.Forest.Nodes;
        var nodesBefore = nodes.Count;
        budget.Progress = () => $"solving a query: {nodes.Count} nodes";
        var backups = model.Steps.Reverse().Select(step => new BellmanBackup(model, diagrams, step)).ToList();
        var values = diagrams.OneOn(extreme == Extreme.Max ? regions.Always : regions.Never);
        for (int turn = 0, unchanged = 0; unchanged < backups.Count; turn = (turn + 1) % backups.Count)
        {
            budget.Tick();
            var raised = backups[turn].Raise(values, regions.Open);
            (values, unchanged) = (raised, raised.SetEquals(values) ? unchanged + 1 : 1);
            if (nodes.Count - nodesBefore > budget[Limit.Solved])
                return null;
        }

        var start = diagrams.GreatestIn(values, starts);
        var greatest = Math.Min(1, diagrams.At(values, start.AsSpan()));
        var run = Follow(values, start);
        return new(extreme == Extreme.Max ? greatest : 1 - greatest, run, regions.EndingOf(run))
        {
            Error = Math.Max(Tolerance * greatest, Estimate.Least),
        };
    }

    // A value is rounded twice for each outcome of each step of a run, and all that together must stay within the tolerance.
    private static int NoiseBits(Model model)
    {
        var roundings = model.Steps.Sum(step =>
            2.0 * step.Listed.Select(move => move.Outcomes.Length).Append(step.Symbolic is null ? 1 : SymbolicOutcomes).Max());
        return Math.Clamp(Math.ILogB(Tolerance / roundings / (Math.BitIncrement(1.0) - 1)), 0, MostNoiseBits);
    }

    // The best move each time, and the outcome of it that adds most.
    private Run Follow(StateSet values, ImmutableArray<int> start)
    {
        var configuration = start.ToArray();
        List<Move> moves = [];
        List<Rule> rules = [];
        while (regions.Open.Contains(configuration))
        {
            model.Moves.Find(configuration, moves);
            rules.Add(moves.MaxBy(move => move.Outcomes.Sum(Share))!.Outcomes.MaxBy(Share)!);
            rules[^1].Apply(configuration);
        }
        return new(start, [.. rules]);

        double Share(Rule rule)
        {
            budget.Tick();
            rule.Apply(configuration);
            var value = diagrams.At(values, configuration);
            rule.Undo(configuration);
            return rule.Probability * value;
        }
    }
}
