using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults;

/// <summary>
/// Which registers an agent may still set, and which qubits she may still touch, from each of her lines. Only a loop leads back,
/// so the last line that mentions each is enough, where a line in a loop counts as the loop's end.
/// </summary>
internal sealed class RemainingUses
{
    private readonly Dictionary<Register, int> lastWrites = [];
    private readonly Dictionary<QubitId, int> lastTouches = [];
    private readonly int lastTouchByName = -1;

    public RemainingUses(FlatProgram program)
    {
        var loopEnds = new int[program.Lines.Count];
        foreach (var (index, line) in program.Lines.Index())
        {
            foreach (var target in new[] { line.Next, line.Else }.Where(target => target >= 0 && target <= index))
                loopEnds[target] = index;
        }
        var last = 0;
        foreach (var (index, line) in program.Lines.Index())
        {
            last = Math.Max(last, Math.Max(index, loopEnds[index]));
            if (line.Event.Target() is AgentRegister register)
                lastWrites[register] = last;
            foreach (var operand in line.Event is MacroCall or Conditional ? [] : line.Event.Qubits())
            {
                if (operand is NumberedQubit numbered)
                    lastTouches[numbered.Qubit] = last;
                else
                    lastTouchByName = last;
            }
        }
    }

    /// <param name="line">Negative once she has finished.</param>
    public bool MaySet(Register register, int line) => line >= 0 && line <= lastWrites.GetValueOrDefault(register, -1);

    public bool MayTouch(QubitId qubit, int line) =>
        line >= 0 && line <= Math.Max(lastTouchByName, lastTouches.GetValueOrDefault(qubit, -1));
}
