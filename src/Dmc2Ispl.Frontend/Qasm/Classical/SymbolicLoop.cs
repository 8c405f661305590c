using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>
/// A loop whose number of rounds depends on outcomes. Each variable that a round may change is carried in wires of its own, which
/// are set before the loop and again at the end of each round.
/// </summary>
internal sealed class SymbolicLoop(EventBuffer buffer, SymbolicBranching forks, TextSpan span)
{
    private readonly OrderedDictionary<QasmVariable, WireBit[]> carried = [];

    /// <param name="goesOn">Says whether there is another round. Each round sets it.</param>
    public void Repeat(QasmVariable goesOn, Action round)
    {
        // A variable that is no longer known may open branches that change further ones.
        for (List<QasmVariable> changed = [goesOn]; changed.Count > 0;)
        {
            changed.ForEach(Carry);
            var (events, values) = forks.Apart(round);
            buffer.Discard(events);
            changed = [.. values.Where(each => !carried.ContainsKey(each.Key) && Differ(each.Key.Value, each.Value))
                .Select(each => each.Key)];
        }
        var firstOwnWire = buffer.WireCount;
        var (body, _) = forks.Apart(() =>
        {
            round();

            // All are read before any is set.
            var next = carried.SelectMany(each => each.Value.Select((wire, i) => (wire, buffer.Store(Word(each.Key)[i]))))
                .ToList();
            foreach (var (wire, value) in next)
                buffer.Set(wire, value);
        });
        buffer.Add(new CircuitLoop(EventBuffer.Placeholder(carried[goesOn][0].Index), [.. body]) { FirstOwnWire = firstOwnWire });
    }

    private static bool Differ(QasmValue before, QasmValue after) => (before, after) is (QasmWord a, QasmWord b)
        ? Enumerable.Range(0, Math.Max(a.Length, b.Length)).Any(i => a[i] != b[i])
        : before != after;

    private QasmWord Word(QasmVariable variable) => variable.Value as QasmWord ?? throw new QasmFault(Errors.QasmUnsupported(
        span, "A `float` that changes in a `while` on outcomes", "Keep it in an `angle` or an integer of a few bits."));

    private void Carry(QasmVariable variable)
    {
        var (type, start) = (variable.Type, Word(variable));

        // An `int[1]` may hold 1 as well as -1.
        var isSigned = type.Sort == TypeKind.Int;
        var wires = carried[variable] =
            [.. Enumerable.Range(0, isSigned ? Math.Max(2, type.Width) : type.Width).Select(_ => buffer.NewWire())];
        foreach (var (i, wire) in wires.Index())
            buffer.Set(wire, start[i]);
        forks.Set(variable, QasmWord.Of(type, [.. wires, isSigned ? wires[^1] : SymbolicBit.Zero]));
    }
}
