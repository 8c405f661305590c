using System.Numerics;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults.Qubits;

/// <summary>
/// Ends the search of a loop whose quantum states never repeat. Events are linear, so a run from a sum of states is possible only
/// if the same run is possible from one of them. A state therefore adds nothing if it lies in the span of those that have been
/// followed from the same classical state with no more faults. This needs a goal that <see cref="RunGoal.IsLinear"/>.
/// </summary>
internal sealed class LoopSpans(VectorQubits qubits, int classicalWidth, WorkCounter work)
{
    private const int MostQubits = 16;

    private readonly RowInterner classical = new(classicalWidth, work);
    private readonly List<Subspace> spans = [];

    /// <summary>False if the present state need not be followed.</summary>
    /// <param name="row">The whole configuration, saved.</param>
    public bool Admit(ReadOnlySpan<int> row)
    {
        var factors = qubits.FactorsOf(qubits.Qubits);
        var number = classical.Add(row[..classicalWidth]);
        if (number == spans.Count)
            spans.Add(new([.. factors]));
        var span = spans[number];

        // The factors that all states here share are left out of the vectors.
        var shared = span.Shared.Intersect(factors).ToHashSet();
        List<QubitId> varying = [.. qubits.Qubits.Where(qubit => !shared.Contains(qubits[qubit]))];
        if (varying.Count > MostQubits)
            return true;
        if (shared.Count < span.Shared.Count)
        {
            var members = span.Members;
            spans[number] = span = new(shared);
            members.ForEach(member => Extend(span, member, varying));
        }
        return Extend(span, factors, varying);
    }

    // A direction that is barely new would make the basis ill-conditioned. Its state is followed, but stands for no others.
    private bool Extend(Subspace span, List<Factor> factors, List<QubitId> varying)
    {
        work.Spend(((16L * span.Basis.Count) + (8L * varying.Count)) << varying.Count);
        work.Reserve(0, 16L << varying.Count);
        var rest = qubits.Vector(factors.Except(span.Shared), varying);
        foreach (var known in span.Basis.Concat(span.Basis))
        {
            var overlap = Complex.Zero;
            for (var i = 0; i < rest.Length; i++)
                overlap += Complex.Conjugate(known[i]) * rest[i];
            for (var i = 0; i < rest.Length; i++)
                rest[i] -= overlap * known[i];
        }
        var length = Math.Sqrt(rest.Sum(amplitude => amplitude.Magnitude * amplitude.Magnitude));
        if (length >= Tolerance.Suspicious)
        {
            span.Members.Add(factors);
            span.Basis.Add(Array.ConvertAll(rest, amplitude => amplitude / length));
        }
        return length > Tolerance.Rounding;
    }

    /// <summary>The span of some states, with an orthonormal basis for the part in which they differ.</summary>
    private sealed record Subspace(HashSet<Factor> Shared)
    {
        public List<List<Factor>> Members { get; } = [];

        public List<Complex[]> Basis { get; } = [];
    }
}
