using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Mathematics.Quantum;
using Ket = System.Collections.Generic.Dictionary<ulong, Dmc2Ispl.Engines.Density.States.ExtendedComplex>;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>
/// The columns of a channel's operators, to 31 digits. As doubles they keep the trace only to
/// 1e-16, which a loop of 10^9 rounds would show; one Newton step, K(3 - ΣK†K)/2, mends that.
/// </summary>
internal sealed class KrausColumns(ImmutableArray<Kraus> channel, WorkCounter work, bool isPerturbed)
{
    private readonly Dictionary<ulong, Ket[]> known = [];

    /// <summary>The image of a basis state under one operator, without its weight.</summary>
    public Ket Of(int operatorIndex, ulong basis)
    {
        if (!known.TryGetValue(basis, out var images))
        {
            Ket unit = new() { [basis] = ExtendedComplex.One }, mended = new() { [basis] = 1.5 };
            foreach (var kraus in channel)
                Add(mended, Apply(kraus, Apply(kraus, unit, adjoint: false), adjoint: true),
                    GateRounding.Number(kraus.Weight, isPerturbed) * -0.5);
            known[basis] = images =
                [.. channel.Select(kraus => WithoutRounding(Apply(kraus, WithoutRounding(mended), adjoint: false)))];
        }
        return images[operatorIndex];
    }

    private Ket WithoutRounding(Ket ket)
    {
        foreach (var (index, value) in ket)
        {
            if (value.IsZero || value.IsFaint || (!isPerturbed && value.Order < Math.ILogB(GateRounding.Residue) - 1))
                ket.Remove(index);
        }
        return ket;
    }

    private static void Add(Ket sum, Ket ket, ExtendedComplex factor)
    {
        foreach (var (index, value) in ket)
            Add(sum, index, value * factor);
    }

    private static void Add(Ket sum, ulong index, ExtendedComplex value)
    {
        if (!value.IsZero)
            CollectionsMarshal.GetValueRefOrAddDefault(sum, index, out _) += value;
    }

    private Ket Apply(Kraus kraus, Ket ket, bool adjoint)
    {
        Ket sum = [];
        foreach (var (coefficient, product) in kraus.Terms)
        {
            var image = ket;
            for (var i = 0; i < product.Length; i++)
                image = Apply(product[adjoint ? product.Length - 1 - i : i], image, adjoint);
            Add(sum, image, coefficient);
        }
        return sum;
    }

    private Ket Apply(ControlledMatrix gate, Ket ket, bool adjoint)
    {
        work.SpendEntries(4 + (2 * ket.Count));
        var controls = gate.Controls.Aggregate(0UL, (mask, position) => mask | (1UL << position));
        var target = 1UL << gate.Target;
        var (a, b, c, d) = GateRounding.Entries(gate.Matrix, isPerturbed);
        if (adjoint)
            (a, b, c, d) = (a.Conjugate, c.Conjugate, b.Conjugate, d.Conjugate);
        Ket image = [];
        foreach (var (index, value) in ket)
        {
            if ((index & controls) != controls)
            {
                Add(image, index, value);
                continue;
            }
            var isOne = (index & target) != 0;
            Add(image, index & ~target, value * (isOne ? b : a));
            Add(image, index | target, value * (isOne ? d : c));
        }
        return image;
    }
}
