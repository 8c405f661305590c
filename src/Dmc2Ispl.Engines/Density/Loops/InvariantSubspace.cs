using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// The states that a loop keeps for ever, such as |+> in one that is left on finding |->. Each node that has no pivot gives one
/// state that a round leaves as it is, and one quantity that a round conserves. The part of a start that never leaves is the mix
/// of those states that has the same quantities.
/// </summary>
internal sealed class InvariantSubspace
{
    private readonly CycleEquations equations;
    private readonly List<int> nodes;
    private readonly WorkCounter work;

    // Recombined so that the i-th has 1 of its own quantity, and 0 of the quantities of those before it.
    private readonly List<(int Quantity, ExtendedComplex[] Quantities, ExtendedComplex[] Weights)> basis = [];

    public InvariantSubspace(CycleEquations equations, List<int> nodes, WorkCounter work)
    {
        this.equations = equations;
        this.nodes = nodes;
        this.work = work;
        work.Reserve((long)nodes.Count * nodes.Count, 80L * nodes.Count * nodes.Count);
        for (var trap = 0; trap < nodes.Count; trap++)
        {
            var weights = new ExtendedComplex[nodes.Count];
            weights[trap] = ExtendedComplex.One;
            var quantities = QuantitiesOf(Mix(weights));
            Reduce(quantities, weights);
            var largest = Enumerable.Range(0, nodes.Count).MaxBy(i => quantities[i].Order);
            if (quantities[largest].IsZero)
                continue;
            var scale = ExtendedComplex.One / quantities[largest];
            basis.Add(
                (largest, Array.ConvertAll(quantities, each => each * scale), Array.ConvertAll(weights, each => each * scale)));
        }
    }

    public void Remove(ExtendedComplex[] start)
    {
        var weights = new ExtendedComplex[nodes.Count];
        Reduce(QuantitiesOf([.. start]), weights);
        foreach (var (node, negated) in Mix(weights).Index())
            start[node] += negated;
    }

    /// <summary>
    /// Rounded gates turn trapped states into each other, which looks like a leak at any one node. But turning has imaginary
    /// rates and leaking has real ones, all of one sign, so the real part of their sum is the leak.
    /// </summary>
    public ExtendedComplex Decay()
    {
        var sum = ExtendedComplex.Zero;
        var places = nodes.Index().ToDictionary(each => each.Item, each => each.Index);
        for (var trap = 0; trap < nodes.Count; trap++)
        {
            var change = new ExtendedComplex[nodes.Count];
            var rates = new ExtendedComplex[nodes.Count];
            change[trap] = -equations.Pivot(nodes[trap]);
            equations[nodes[trap]].Row.ForEach(entry => change[places[entry.Node]] = entry.Weight);
            Reduce(change, rates);
            sum += rates[trap];
        }
        return sum + sum.Conjugate;
    }

    private ExtendedComplex[] Mix(ExtendedComplex[] weights)
    {
        var state = new ExtendedComplex[equations.Count];
        foreach (var (trap, node) in nodes.Index())
            state[node] = weights[trap];
        equations.Backward(state);
        return state;
    }

    private ExtendedComplex[] QuantitiesOf(ExtendedComplex[] state)
    {
        equations.Forward(state);
        return [.. nodes.Select(node => state[node])];
    }

    private void Reduce(ExtendedComplex[] quantities, ExtendedComplex[] weights)
    {
        foreach (var known in basis)
        {
            var share = quantities[known.Quantity];
            work.SpendEntries(share.IsZero ? 1 : nodes.Count);
            for (var i = 0; i < nodes.Count && !share.IsZero; i++)
            {
                quantities[i] -= share * known.Quantities[i];
                weights[i] -= share * known.Weights[i];
            }
        }
    }
}
