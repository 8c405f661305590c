namespace Dmc2Ispl.Ensembles;

/// <summary>
/// The states that a loop keeps for ever, such as |+> in one that is left on finding |->. Each node that has no pivot gives one
/// state that a round leaves as it is, and one quantity that a round conserves. The part of a start that never leaves is the mix
/// of those states that has the same quantities.
/// </summary>
internal sealed class Traps
{
    private readonly Elimination elimination;
    private readonly List<int> nodes;
    private readonly Work work;

    // Recombined so that the i-th has 1 of its own quantity, and 0 of the quantities of those before it.
    private readonly List<(int Quantity, Scalar[] Quantities, Scalar[] Weights)> basis = [];

    public Traps(Elimination elimination, List<int> nodes, int size, Work work)
    {
        (this.elimination, this.nodes, this.work) = (elimination, nodes, work);
        work.Reserve((long)nodes.Count * nodes.Count, 80L * nodes.Count * nodes.Count);
        for (var trap = 0; trap < nodes.Count; trap++)
        {
            var weights = new Scalar[nodes.Count];
            weights[trap] = Scalar.One;
            var quantities = QuantitiesOf(Mix(weights, size));
            Reduce(quantities, weights);
            var largest = Enumerable.Range(0, nodes.Count).MaxBy(i => quantities[i].Order);
            if (quantities[largest].IsZero)
                continue;
            var scale = Scalar.One / quantities[largest];
            basis.Add((largest, Array.ConvertAll(quantities, each => each * scale), Array.ConvertAll(weights, each => each * scale)));
        }
    }

    public void Remove(Scalar[] start)
    {
        var weights = new Scalar[nodes.Count];
        Reduce(QuantitiesOf([.. start]), weights);
        foreach (var (node, negated) in Mix(weights, start.Length).Index())
            start[node] += negated;
    }

    /// <summary>
    /// Rounded gates turn trapped states into each other, which looks like a leak at any one node. But turning has imaginary rates
    /// and leaking has real ones, all of one sign, so the real part of their sum is the leak.
    /// </summary>
    /// <param name="change">What a round does to the quantities of one state.</param>
    public Scalar Decay(Func<int, Scalar[]> change)
    {
        var sum = Scalar.Zero;
        for (var trap = 0; trap < nodes.Count; trap++)
        {
            var rates = new Scalar[nodes.Count];
            Reduce(change(trap), rates);
            sum += rates[trap];
        }
        return sum + sum.Conjugate;
    }

    private Scalar[] Mix(Scalar[] weights, int size)
    {
        var state = new Scalar[size];
        foreach (var (trap, node) in nodes.Index())
            state[node] = weights[trap];
        elimination.Backward(state);
        return state;
    }

    private Scalar[] QuantitiesOf(Scalar[] state)
    {
        elimination.Forward(state);
        return [.. nodes.Select(node => state[node])];
    }

    private void Reduce(Scalar[] quantities, Scalar[] weights)
    {
        foreach (var known in basis)
        {
            var share = quantities[known.Quantity];
            work.SpendEntries(share.IsZero ? 1 : nodes.Count);
            for (var i = 0; i < nodes.Count && !share.IsZero; i++)
                (quantities[i], weights[i]) = (quantities[i] - (share * known.Quantities[i]), weights[i] - (share * known.Weights[i]));
        }
    }
}
