using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>
/// A qubit, or a whole number. It comes to life, as |0> or as 0, at the first operation that mentions it, and lives until a
/// <see cref="DropWire"/>. A qubit that was dropped may come to life again.
/// </summary>
internal readonly record struct Wire(int Index)
{
    /// <summary>What a wire holds for a register that is not set, or a name that stands for no qubit.</summary>
    public const int Undefined = int.MinValue;
}

/// <summary>What may go several ways: an input, or a choice, a coin, an outcome or the branch of a channel.</summary>
/// <param name="At">Null for an input.</param>
/// <param name="Index">The input's register, or the event's position in <see cref="Footprint.Flatten"/>.</param>
/// <param name="Part">Which qubit of a <c>Prep</c>.</param>
/// <param name="Least">For an input, a coin or a choice, the least value of its register.</param>
internal readonly record struct BranchPoint(ProgramPoint? At, int Index, int Part = 0, int Least = 0);
