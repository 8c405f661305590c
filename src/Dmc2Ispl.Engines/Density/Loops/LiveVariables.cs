using System.Collections;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// Which of an agent's values may still be read from each of her lines. States that differ only in others are one.
/// </summary>
internal sealed class LiveVariables
{
    private readonly int member;
    private readonly List<int> owned;
    private readonly BitArray[] live;
    private readonly BitArray afterwards;

    /// <param name="needed">The slots that are read after the block.</param>
    public LiveVariables(ClassicalLayout slots, int member, IReadOnlySet<int> needed, WorkCounter work)
    {
        this.member = member;
        owned = slots.Owned[member];
        var lines = slots.Programs[member].Lines;
        var bits = owned.Index().ToDictionary(each => each.Item, each => each.Index);
        work.Reserve(0, (long)lines.Count * owned.Count / 8);
        afterwards = new([.. owned.Select(needed.Contains)]);
        live = [.. lines.Select(_ => new BitArray(owned.Count))];
        for (var hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            for (var index = lines.Count - 1; index >= 0; index--)
            {
                work.SpendEntries(4 + (owned.Count / 1024));
                var line = lines[index];
                var here = new BitArray(At(line.Next)).Or(At(line.Else));
                foreach (var arm in (line.Event as Select)?.Arms ?? [])
                    here.Or(At(slots.Programs[member].LineAt(arm.Place)));
                foreach (var slot in Written(slots, line))
                    here[bits[slot]] = false;
                foreach (var slot in Read(slots, line))
                    here[bits[slot]] = true;
                // The run may end while she waits.
                if (line.Event.MayBlock())
                    here.Or(afterwards);
                hasGrown |= live[index].Xor(here).HasAnySet();
                live[index] = here;
            }
        }
    }

    public void Forget(int[] state)
    {
        var here = At(state[member]);
        for (var bit = 0; bit < owned.Count; bit++)
        {
            if (!here[bit])
                state[owned[bit]] = Wire.Undefined;
        }
    }

    private BitArray At(int line) => line < 0 ? afterwards : live[line];

    private IEnumerable<int> Written(ClassicalLayout slots, FlatInstruction line) => line.Event switch
    {
        MacroCall => Enumerable.Range(slots.LocalsOf(member).Start.Value, slots.Programs[member].MostLocals),
        ReceiveQubit { Qubit: NamedQubit named } => [slots.Names[named.Name]],
        var e => e.Target() is { } target ? [slots.Of(target, member, line)] : [],
    };

    private IEnumerable<int> Read(ClassicalLayout slots, FlatInstruction line) => line.Event.Expressions()
        .SelectMany(expression => expression.Registers()).Select(register => slots.Of(register, member, line))
        .Concat((line.Event is MacroCall or Conditional ? [] : line.Event.Qubits())
            .OfType<NamedQubit>().Select(named => slots.Names[named.Name]));
}
