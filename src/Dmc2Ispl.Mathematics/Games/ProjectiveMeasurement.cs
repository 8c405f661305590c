using System.Numerics;

namespace Dmc2Ispl.Mathematics.Games;

/// <summary>An orthonormal basis, and the answer that each of its vectors stands for.</summary>
internal sealed class ProjectiveMeasurement
{
    private readonly Complex[][] basis;
    private readonly int[] answers;

    /// <summary>A random one, whose answers are spread as evenly as they can be.</summary>
    public ProjectiveMeasurement(int dimension, int answerCount, Random random)
    {
        basis = [.. Enumerable.Range(0, dimension).Select(_ => UnitVectors.Random(dimension, random))];
        int[] all = [.. Enumerable.Range(0, answerCount)];
        random.Shuffle(all);
        answers = [.. Enumerable.Range(0, dimension).Select(index => all[index % answerCount])];
        Orthonormalise();
    }

    /// <summary>Gram and Schmidt's method, twice over, which leaves only the last digit wrong.</summary>
    public void Orthonormalise()
    {
        for (var i = 0; i < basis.Length; i++)
        {
            for (var j = 0; j < 2 * i; j++)
                UnitVectors.Add(basis[i], -UnitVectors.Inner(basis[j % i], basis[i]), basis[j % i]);
            UnitVectors.Normalise(basis[i]);
        }
    }

    public bool CanGive(int answer) => answers.Contains(answer);

    /// <summary>Applies an answer's projector to one system of a state.</summary>
    /// <param name="stride">The distance in the state between that system's levels.</param>
    public Complex[] Project(int answer, Complex[] state, int stride)
    {
        var image = new Complex[state.Length];
        for (var i = 0; i < basis.Length; i++)
        {
            if (answers[i] != answer)
                continue;
            var vector = basis[i];
            for (var block = 0; block < state.Length; block += stride * vector.Length)
            {
                for (var start = block; start < block + stride; start++)
                {
                    var overlap = Complex.Zero;
                    for (var level = 0; level < vector.Length; level++)
                        overlap += Complex.Conjugate(vector[level]) * state[start + (level * stride)];
                    for (var level = 0; level < vector.Length; level++)
                        image[start + (level * stride)] += overlap * vector[level];
                }
            }
        }
        return image;
    }

    /// <summary>Raises the sum of tr(projector × reward) over the answers, by one sweep of Jacobi rotations.</summary>
    /// <param name="rewards">A Hermitian matrix for each answer.</param>
    /// <param name="mayRelabel">Whether a vector may change its answer, and so the projectors their ranks.</param>
    public void Improve(Complex[][,] rewards, bool mayRelabel)
    {
        for (var i = 0; i < basis.Length; i++)
        {
            for (var j = i + 1; j < basis.Length; j++)
            {
                if (answers[i] != answers[j])
                    Rotate(basis[i], basis[j], rewards[answers[i]], rewards[answers[j]]);
            }
        }
        for (var i = 0; mayRelabel && i < basis.Length; i++)
        {
            var vector = basis[i];
            answers[i] = Enumerable.Range(0, rewards.Length).MaxBy(answer => Entry(vector, rewards[answer], vector).Real);
        }
    }

    // In their plane, the first becomes the top eigenvector of the difference of the two rewards.
    private static void Rotate(Complex[] first, Complex[] second, Complex[,] ofFirst, Complex[,] ofSecond)
    {
        var (cosine, sine) =
            UnitVectors.TopEigenvector(Difference(first, first).Real, Difference(first, second), Difference(second, second).Real);
        for (var level = 0; level < first.Length; level++)
        {
            var old = first[level];
            first[level] = (cosine * old) + (sine * second[level]);
            second[level] = (cosine * second[level]) - (Complex.Conjugate(sine) * old);
        }

        Complex Difference(Complex[] row, Complex[] column) => Entry(row, ofFirst, column) - Entry(row, ofSecond, column);
    }

    private static Complex Entry(Complex[] row, Complex[,] matrix, Complex[] column)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < row.Length; i++)
        {
            for (var j = 0; j < column.Length; j++)
                sum += Complex.Conjugate(row[i]) * matrix[i, j] * column[j];
        }
        return sum;
    }
}
