using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Networks;

/// <summary>
/// <c>wait(t)</c>, or the arm <c>after t</c>: a step that the agent can take once so many ticks have passed at her place.
/// </summary>
internal sealed record Wait(Expression Ticks) : Event
{
    public const int MostTicks = 1_000_000_000;
}

/// <summary>
/// The agent stays at this place until she takes one of the arms. It is no step itself, and its <see cref="Instruction.Next"/>
/// means nothing.
/// </summary>
internal sealed record Select(ImmutableArray<Arm> Arms) : Event;

/// <param name="Place">
/// Of an instruction with one message or a <see cref="Wait"/>, which leads into the arm's block. The agent is never at that
/// place: she takes its step from the <see cref="Select"/>, which is its <see cref="Instruction.ArmOf"/>.
/// </param>
/// <param name="Guard">A bit expression. Without one the arm is always open.</param>
internal sealed record Arm(int Place, Expression? Guard);

/// <summary>Once no other step is possible, all agents finish in one step.</summary>
internal sealed record Halt : Event;

/// <summary>What happens to qubits in each tick, whoever holds them.</summary>
/// <param name="Events">Gates and channels, with literal arguments and numbered qubits, in time order.</param>
/// <param name="Span">That of the first declaration.</param>
internal sealed record Tick(ImmutableArray<Event> Events, TextSpan Span)
{
    public const string Word = "tick";

    public static readonly Tick Idle = new([], default);

    /// <summary>The qubits of each event that acts on several.</summary>
    public IEnumerable<ImmutableArray<QubitId>> Couplings => Events.Select(QubitsOf).Where(qubits => qubits.Length > 1);

    public static ImmutableArray<QubitId> QubitsOf(Event e) => [.. e.Qubits().Select(operand => ((NumberedQubit)operand).Qubit)];

    public static double[] ArgumentsOf(Event e) => [.. e.Expressions().Select(argument => ((Literal)argument).Value)];
}

/// <summary><c>time</c> in an end query: the number of ticks. It stands alone in a mean, or is compared with a literal.</summary>
internal sealed record ElapsedTime : Register;
