using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// Works out the ends of a circuit in which a condition holds, and reads each independent part of them as a payoff operator.
/// Playing independent games at once wins just the product of their values, since a product of covers is a cover.
/// </summary>
internal sealed class PayoffOperators(Network network, CircuitBuilder builder, Budget budget)
{
    private static readonly GameRegister View = new(-1, IsSent: false, "all that she has seen");

    private readonly List<(Wire Wire, GameRegister Slot)> slots = [];
    private ILookup<Wire, GameRegister>? slotsOf;

    public void Keep(Wire wire, GameRegister slot) => slots.Add((wire, slot));

    /// <param name="kept">A line to put under a limit, from all the slots.</param>
    public Result<FinalState> Ends(
        Formula? condition, ImmutableArray<AgentId> observers, Func<IEnumerable<GameRegister>, string> kept)
    {
        slotsOf = slots.ToLookup(each => each.Wire, each => each.Slot);
        try
        {
            // One wire for each conjunct, since one for them all would tie the parts together.
            Wire[] required = [.. Conjuncts.Parts(condition).Select(builder.Truth).Select(Unshared).Distinct()];
            Wire[] wires = [.. slots.Select(each => each.Wire).Concat(required).Distinct()];
            var circuit = builder.Finish(wires);
            var expected = SizeForecast.Of(network, circuit, UsefulQubits(circuit), required, budget);
            budget.Require(Limit.Program, (long)Math.Min(expected, 1e18), Errors.TooManyTiedQubits);
            return FinalState.Of(network, circuit, required, observers, budget);
        }
        catch (LimitException limit)
        {
            var line = kept(slots.Select(each => each.Slot));
            throw new LimitException(limit.Diagnostic with { Notes = limit.Diagnostic.Notes.Add(line) });
        }
    }

    /// <summary>The numbers that have one value in all ends, and so are in no part.</summary>
    public IEnumerable<(GameRegister Slot, Wire Wire)> Outside(FinalState ends)
    {
        HashSet<Wire> inside = [.. ends.Parts.SelectMany(part => part.Numbers.Concat(part.Qubits))];
        return slots.Where(each => !inside.Contains(each.Wire)).Select(each => (each.Slot, each.Wire));
    }

    /// <summary>The part's slots. One wire may fill several, as when a number of hers is sent back to her.</summary>
    public IEnumerable<GameRegister> SlotsOf(FinalFactor part) => part.Numbers.Concat(part.Qubits).SelectMany(SlotsOf);

    public IEnumerable<GameRegister> SlotsOf(Wire wire) => slotsOf![wire];

    /// <summary>Its operators have the trace 1 together.</summary>
    /// <param name="cause">What a limit's message starts with.</param>
    public PayoffOperator Of(FinalFactor part, string cause)
    {
        var columns = part.Numbers.SelectMany((wire, column) => slotsOf![wire].Select(slot => (slot, column))).ToArray();
        var table = new SparsePayoff(
            [View, .. columns.Select(each => each.slot)],
            [.. part.Qubits.Select(wire => slotsOf![wire].Single())],
            [.. part.Entries.Select(RowOf)]);
        return ClassicalQubits.Measured(table.Dense(budget, cause), budget);

        SparsePayoffBlock RowOf(FinalBlock entry)
        {
            budget.Tick();
            return new([entry.View, .. columns.Select(each => entry.Values[each.column])], entry.Elements);
        }
    }

    // Those that come after the last that she supplies are traced out.
    private HashSet<Wire> UsefulQubits(Circuit circuit)
    {
        var last = slots.Where(each => each.Slot.IsSent).Select(each => each.Slot.Time).DefaultIfEmpty(int.MinValue).Max();
        return [.. slots.Where(each => circuit.IsQubit[each.Wire.Index] && each.Slot.Time <= last).Select(each => each.Wire)];
    }

    private Wire Unshared(Wire truth)
    {
        if (!slotsOf!.Contains(truth))
            return truth;
        var copy = builder.NewNumber();
        builder.Add(new WireAssignment(copy, WireRegister.Any(truth)));
        return copy;
    }
}
