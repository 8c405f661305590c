using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Circuits;

/// <summary>
/// A qubit, or a whole number. It comes to life, as |0> or as 0, at the first operation that mentions it, and lives until a
/// <see cref="Drop"/>. A qubit that was dropped may come to life again.
/// </summary>
internal readonly record struct Wire(int Index)
{
    /// <summary>What a wire holds for a register that is not set, or a name that stands for no qubit.</summary>
    public const int Undefined = int.MinValue;
}

/// <summary>An instruction of an agent.</summary>
internal readonly record struct Site(AgentId Agent, int Place);

/// <summary>
/// Something that may go several ways: an input, or a choice, coin, outcome or branch of a channel. An instruction's draws are
/// numbered in the order of <see cref="Footprint.Flatten"/>, and <c>Prep</c> has one for each qubit.
/// </summary>
/// <param name="At">Null for an input, whose index is its register's.</param>
internal readonly record struct Draw(Site? At, int Index);
