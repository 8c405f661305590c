using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>
/// Where the qubits are left out of a model, it keeps how things went instead. Nobody observes such a variable. It is
/// <see cref="NotDrawn"/> at first, and then for ever one more than the outcome.
/// </summary>
internal abstract record DrawVariable : StateVariable
{
    public const int NotDrawn = 0;
}

/// <summary>It is drawn from the start. The outcome is the input's first value, counted from the least of its range.</summary>
internal sealed record InputDraw(RegisterId Input) : DrawVariable;

/// <summary>
/// The outcome is that of <see cref="KrausOperators"/>; for a flip or a choice, it counts from the least of the range.
/// </summary>
/// <param name="Index">Where the event stands in <see cref="Footprint.Flatten"/> of the instruction.</param>
/// <param name="Part">Which qubit of a <c>Prep</c>.</param>
internal sealed record EventDraw(ProgramPoint At, int Index, int Part = 0) : DrawVariable;

/// <summary>Its one outcome, 0, says that she has taken this step.</summary>
internal sealed record StepDraw(ProgramPoint At) : DrawVariable;
