using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Stim;

internal enum StimTargetKind { Qubit, Pauli, Record, Sweep }

/// <param name="Value">A qubit's number, how far back a record lies, or the index of a sweep bit.</param>
/// <param name="Pauli">X, Y or Z for a Pauli target, and otherwise I.</param>
internal readonly record struct StimTarget(StimTargetKind Kind, int Value, char Pauli, bool IsInverted, TextSpan Span)
{
    public bool IsBit => Kind is StimTargetKind.Record or StimTargetKind.Sweep;
}

/// <summary>A line of a Stim circuit, or a <c>REPEAT</c> with its block.</summary>
/// <param name="Groups">The targets, in the groups that the instruction takes one after another.</param>
internal sealed record StimInstruction(
    StimGate Gate, ImmutableArray<double> Arguments, ImmutableArray<ImmutableArray<StimTarget>> Groups, TextSpan Span)
{
    public long Repetitions { get; init; }

    public ImmutableArray<StimInstruction> Body { get; init; } = [];
}

/// <summary>A product of Paulis in which no qubit repeats.</summary>
/// <param name="Paulis">X, Y or Z for each qubit.</param>
/// <param name="Phase">The product has the factor i to this power, from 0 to 3.</param>
internal sealed record StimProduct(ImmutableArray<int> Qubits, string Paulis, int Phase)
{
    public bool IsHermitian => Phase % 2 == 0;

    public bool IsNegated => Phase == 2;

    /// <param name="basis">The Pauli of a target that is a plain qubit.</param>
    public static StimProduct Of(ImmutableArray<StimTarget> targets, char basis)
    {
        OrderedDictionary<int, char> factors = [];
        var phase = 0;
        foreach (var target in targets.Where(target => !target.IsBit))
        {
            var (before, next) = (factors.GetValueOrDefault(target.Value, 'I'), target.Pauli == 'I' ? basis : target.Pauli);
            phase += target.IsInverted ? 2 : 0;
            if (before == 'I' || before == next)
            {
                factors[target.Value] = before == 'I' ? next : 'I';
                continue;
            }
            // XY = iZ, and so on in a cycle. In the other order the factor is -i.
            factors[target.Value] = (char)('X' + 'Y' + 'Z' - before - next);
            phase += (next - before + 3) % 3 == 1 ? 1 : 3;
        }
        var left = factors.Where(factor => factor.Value != 'I').ToList();
        return new([.. left.Select(factor => factor.Key)], string.Concat(left.Select(factor => factor.Value)), phase & 3);
    }
}
