using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Networks;

/// <summary>
/// An agent's place is an index into her instructions: she starts at 0 and has finished at <see cref="End"/>. They stand in
/// time order, a test before its branches or body, so only the end of a <c>while</c> body leads to a place that is not later.
/// <see cref="Known"/> is a subset of <see cref="Held"/>.
/// </summary>
internal sealed record Agent(
    AgentId Id,
    string Name,
    ImmutableArray<QubitId> Held,
    ImmutableArray<QubitId> Known,
    ImmutableArray<Instruction> Instructions,
    TextSpan Span)
{
    public int End => Instructions.Length;
}

/// <summary>One step's event, and the place after it.</summary>
/// <param name="Text">
/// The event as written, on one line, with indices worked out: <c>Me(3, 0, -, -, s[3])</c>, <c>if a</c>.
/// </param>
/// <param name="InLoop">Whether it is the test of a <c>while</c> or stands in the body of one.</param>
internal sealed record Instruction(Event Event, int Next, string Text, TextSpan Span, bool InLoop)
{
    /// <summary>For the instruction of an <see cref="Arm"/>: the place of its <see cref="Select"/>.</summary>
    public int? ArmOf { get; init; }

    /// <summary>What its step adds to the memory of an agent with <c>recall</c>.</summary>
    public Recollection Recollection { get; init; } = Recollection.None;
}
