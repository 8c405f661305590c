using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// A largest set of a program's equations that are linearly independent, found by Cholesky's elimination of their Gram matrix
/// with threshold pivoting.
/// </summary>
internal sealed class IndependentEquations
{
    // The square of the sine under which an equation is a combination of others. Small pivots magnify rounding nearly to it.
    private const double LeastPivot = 1e-11;
    private const double ClearOfNoise = 100, PivotThreshold = 0.01;

    private readonly BlockProgram whole;
    private readonly double[] norms;
    private readonly List<int> chosen = [];

    // For each chosen equation, its row of the Cholesky factor, over all equations.
    private readonly List<double[]> factor = [];

    /// <param name="noise">The error in the equations' matrices.</param>
    public IndependentEquations(BlockProgram program, double noise, Budget budget)
    {
        whole = program;
        norms = [.. program.Equations.Select(equation => equation.Form.Norm)];
        var sharing = program.Equations
            .SelectMany((equation, index) => equation.Form.Parts.SelectMany(part => part.Entries
                .Where(entry => entry.Row <= entry.Column).Select(entry => (part.Block, entry, index))))
            .Polled(budget)
            .ToLookup(each => (each.Block, each.entry.Row, each.entry.Column), each => (each.index, each.entry.Value))
            .ToDictionary(group => group.Key, group => group.ToArray());
        double[] floors = [.. norms.Select(norm => Math.Max(LeastPivot, Math.Pow(ClearOfNoise * noise / norm, 2)))];
        double[] left = [.. norms.Select(_ => 1.0)];
        int[] byValue = [.. Enumerable.Range(0, norms.Length).OrderBy(i => Math.Abs(program.Equations[i].Value) / norms[i])];
        while (NextPivot() is >= 0 and var pivot)
        {
            budget.Poll();
            var row = GramRow(pivot);
            foreach (var earlier in factor.Where(earlier => earlier[pivot] != 0))
                DenseKernels.Add(row, -earlier[pivot], earlier);
            DenseKernels.Scale(row, 1 / Math.Sqrt(left[pivot]));
            for (var i = 0; i < left.Length; i++)
                left[i] = i == pivot ? 0 : left[i] - (row[i] * row[i]);
            chosen.Add(pivot);
            factor.Add(row);
        }
        Program = program with { Equations = [.. chosen.Select(i => program.Equations[i].Times(1 / norms[i]))] };

        // Small right sides go first: a rare event's equation must not be left to the difference of two common ones.
        int NextPivot()
        {
            var best = byValue.Select(i => left[i] > floors[i] ? left[i] / floors[i] : 0).DefaultIfEmpty().Max();
            return byValue.FirstOrDefault(i => left[i] > floors[i] && left[i] / floors[i] >= PivotThreshold * best, -1);
        }

        double[] GramRow(int pivot)
        {
            var row = new double[norms.Length];
            foreach (var part in program.Equations[pivot].Form.Parts)
            {
                foreach (var (r, c, own) in part.Entries.Where(entry => entry.Row <= entry.Column))
                {
                    foreach (var (index, other) in sharing[(part.Block, r, c)])
                        row[index] += (r == c ? 1 : 2) * ((own.Real * other.Real) + (own.Imaginary * other.Imaginary));
                }
            }
            return [.. row.Select((product, i) => product == 0 ? 0 : product / norms[i] / norms[pivot])];
        }
    }

    /// <summary>The program with only those, each scaled to the norm 1.</summary>
    public BlockProgram Program { get; }

    /// <summary>Multipliers of <see cref="Program"/> as ones of all the equations.</summary>
    public double[] Spread(double[] multipliers)
    {
        var all = new double[norms.Length];
        foreach (var (at, index) in chosen.Index())
            all[index] = multipliers[at] / norms[index];
        return all;
    }

    /// <summary>
    /// For each equation that was left out, multipliers of all the equations under which their matrices cancel.
    /// </summary>
    public IEnumerable<double[]> Dependencies() => Enumerable.Range(0, norms.Length).Except(chosen).Select(Dependency);

    /// <summary>
    /// The dependency under which the right sides are furthest from cancelling; null if they do to within this.
    /// </summary>
    public double[]? Contradiction(double tolerance)
    {
        double[] excess = [.. whole.Equations.Select(equation => equation.Value)];
        foreach (var (row, pivot) in factor.Zip(chosen))
        {
            var share = excess[pivot] / norms[pivot] / row[pivot];
            for (var i = 0; i < excess.Length; i++)
                excess[i] -= share * row[i] * norms[i];
        }
        var worst = Enumerable.Range(0, excess.Length).Except(chosen).Where(i => Math.Abs(excess[i]) > tolerance).ToList();
        return worst.Count == 0 ? null : Dependency(worst.MaxBy(i => Math.Abs(excess[i])));
    }

    /// <summary>The dependency that agrees with these multipliers on the equations that were left out.</summary>
    public double[] Cancelling(double[] multipliers)
    {
        double[] weights = [.. multipliers.Zip(norms, (multiplier, norm) => multiplier * norm)];
        chosen.ForEach(index => weights[index] = 0);
        var shares = new double[chosen.Count];
        for (var i = chosen.Count - 1; i >= 0; i--)
        {
            var rest = -DenseKernels.Dot(factor[i], weights);
            for (var j = i + 1; j < chosen.Count; j++)
                rest -= factor[i][chosen[j]] * shares[j];
            shares[i] = rest / factor[i][chosen[i]];
        }
        double[] result = [.. multipliers];
        foreach (var (index, share) in chosen.Zip(shares))
            result[index] = share / norms[index];
        return result;
    }

    private double[] Dependency(int index) => Cancelling([.. norms.Select((_, i) => i == index ? 1.0 : 0)]);
}
