using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>What the events of one step do to the systems of a branch.</summary>
internal sealed class QuantumEffect(ExplorationContext context)
{
    // Fewer gates than this are better run one by one, since each single result is remembered.
    private const int FewestFused = 8, FewestQubitsFused = 13;

    // The engine takes so small a change for its own rounding, but the file states it. The least is cos(pi/2) and the like.
    private const double LeastTurn = 4e-16, LeastTurnNoticed = 1e-11;

    private readonly PureStateSimulator engine = context.Engine;
    private readonly double swallowedBefore = context.Engine.Swallowed;
    private double unnoticed;

    /// <summary>A bound on how far the tolerance has moved the states of this step.</summary>
    public double Swallowed => engine.Swallowed - swallowedBefore + unnoticed;

    /// <summary>The first qubit that a <c>Prep</c> has found entangled with qubits that it keeps, and those.</summary>
    public (QubitId Qubit, ImmutableArray<QubitId> Others)? Discarded { get; private set; }

    /// <summary>The gate may wait in the branch, until <see cref="Flush"/> or an event that is no gate.</summary>
    public void Apply(Gate gate, ImmutableArray<QubitId> qubits, StepBranch branch)
    {
        foreach (var angle in (ReadOnlySpan<double>)[gate.Angle, gate.Phi, gate.Lambda])
            unnoticed += Math.Abs(angle) is > LeastTurn and < LeastTurnNoticed ? Math.Abs(angle) / 2 : 0;
        (branch.Waiting ??= []).Add(new(gate, qubits));
    }

    public void Flush(StepBranch branch)
    {
        if (branch.Waiting is not { } gates)
            return;
        branch.Waiting = null;
        if (gates.Count >= FewestFused
            || (gates.Count > 1 && branch.Factors.Exists(each => each.Qubits.Length >= FewestQubitsFused)))
        {
            var made = GateQueue.Run(engine, gates, branch.Factors, context.Budget[Limit.EntangledQubits]);
            branch.Factors.Clear();
            branch.Factors.AddRange(made);
            return;
        }
        foreach (var (gate, qubits) in gates)
        {
            var factors = branch.FactorsOf(qubits);
            branch.Replace(factors, engine.Apply(gate, qubits, factors));
        }
    }

    /// <summary>The possible outcomes of a measurement, a channel or a <c>flip</c>, each with its own probability.</summary>
    public List<(StepBranch Branch, double Chance)> Draw(
        Event e, double[] values, ImmutableArray<QubitId> qubits, StepBranch branch)
    {
        Flush(branch);
        var factors = branch.FactorsOf(qubits);
        List<(StepBranch, double)> forks = [];
        if (e is Measure measure)
        {
            // One kernel makes both projections, each of half the size.
            var outcomes = engine.Measure(KrausOperators.BasisOf(measure, values, out var isSwapped), qubits[0], factors[0]);
            foreach (var outcome in isSwapped ? outcomes.Reverse() : outcomes)
                Fork(outcome.Bit ^ (isSwapped ? 1 : 0), outcome.Probability, outcome.Factors);
            return forks;
        }
        foreach (var kraus in KrausOperators.Of(e, values, context.Network))
        {
            if (engine.Act(kraus, qubits, factors) is { } outcome)
                Fork(kraus.Outcome, outcome.Probability, outcome.Factors);
        }
        return forks;

        void Fork(int outcome, double chance, ImmutableArray<Factor> made)
        {
            context.Budget.Tick();
            var fork = branch.Fork(outcome, chance);
            fork.Replace(factors, made);
            forks.Add((fork, chance));
        }
    }

    /// <summary>A system that is discarded whole needs no measurement.</summary>
    public List<StepBranch> Prepare(Prepare prepare, ImmutableArray<QubitId> qubits, StepBranch start)
    {
        Flush(start);
        var listed = qubits.ToHashSet();
        var fresh = engine.Declare(prepare.State, qubits).Factors;
        List<StepBranch> branches = [start];
        foreach (var qubit in qubits)
        {
            branches = StepBranch.Merge([.. branches.SelectMany(branch => Discard(qubit, branch))]);
            context.Budget.Require(Limit.Rules, branches.Count, "Exploring finds too many outcomes of discarding these qubits");
        }
        branches.ForEach(branch => branch.Factors.AddRange(fresh));
        return branches;

        IEnumerable<StepBranch> Discard(QubitId qubit, StepBranch branch)
        {
            if (branch.Factors.Find(each => each.Qubits.Contains(qubit)) is not { } factor)
                return [branch];
            if (factor.Qubits.All(listed.Contains))
            {
                branch.Factors.Remove(factor);
                return [branch];
            }
            if (!prepare.IsReset)
                Discarded ??= (qubit, factor.Qubits.RemoveAll(listed.Contains));
            return engine.Measure(new(null), qubit, factor).Select(outcome =>
            {
                var fork = branch.Fork(outcome.Bit, outcome.Probability);
                fork.Replace([factor], outcome.Factors.RemoveAll(each => each.Qubits.Contains(qubit)));
                return fork;
            });
        }
    }
}
