using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>
/// What a register, a qubit name or a qubit's holder is at some point: a constant, a wire, or one of two numbers.
/// </summary>
/// <param name="min">With <paramref name="max"/>, bounds its value where it has one.</param>
/// <param name="lacking">Covers the runs in which it is undefined.</param>
internal sealed class SymbolicValue(int min, int max, Guard lacking)
{
    public int Min => min;

    public int Max => max;

    public Guard Lacking => lacking;

    public int? Constant { get; init; }

    /// <summary>A constant or a choice gets its wire only once one is needed.</summary>
    public Wire? Wire { get; set; }

    public (Guard If, SymbolicValue Then, SymbolicValue Else)? Choice { get; init; }

    /// <summary>For the wire of a qubit name, all that it may hold.</summary>
    public ImmutableArray<int> Candidates { get; init; } = [];

    /// <summary>
    /// For a running total that nothing has read yet, whether it is a parity. More terms may go into the same wire.
    /// </summary>
    public bool? Grows { get; set; }

    public static SymbolicValue Undefined() =>
        new(int.MaxValue, int.MinValue, Guard.Always) { Constant = Circuits.Wire.Undefined };

    public static SymbolicValue Of(int constant) => new(constant, constant, Guard.Never) { Constant = constant };

    public static SymbolicValue On(Wire wire, int min, int max) => new(min, max, Guard.Never) { Wire = wire };
}

/// <summary>
/// Numbers under guards. One that is read under the test that it was set under needs nothing of its older value, so the wires of
/// one round do not hang on those of the last.
/// </summary>
internal sealed class SymbolicValues(UnorderedCircuit unordered, GuardDiagrams guards)
{
    public SymbolicValue Choose(Guard guard, SymbolicValue then, SymbolicValue otherwise)
    {
        if (guard.IsAlways || guard.IsNever)
            return guard.IsAlways ? then : otherwise;
        otherwise = Under(!guard, otherwise);
        if (then == otherwise || (then.Constant is { } constant && constant == otherwise.Constant))
            return then;
        var lacking = guards.Or(guards.And(guard, then.Lacking), guards.And(!guard, otherwise.Lacking));
        return new(Math.Min(then.Min, otherwise.Min), Math.Max(then.Max, otherwise.Max), lacking)
        {
            Choice = (guard, then, otherwise),
        };
    }

    /// <summary>A number that is the same wherever the guard holds, without the choices that the guard settles.</summary>
    public SymbolicValue Under(Guard guard, SymbolicValue number)
    {
        while (number.Choice is var (test, then, otherwise))
        {
            if (!guards.Meet(guard, !test))
                number = then;
            else if (!guards.Meet(guard, test))
                number = otherwise;
            else
                break;
        }
        return number;
    }

    /// <summary>The guard, without the runs in which the number is a constant other than the value.</summary>
    public Guard WherePossibly(Guard guard, SymbolicValue number, int value)
    {
        var found = Guard.Never;
        while (!guard.IsNever && number.Choice is var (test, then, otherwise))
        {
            found = guards.Or(found, WherePossibly(guards.And(guard, test), then, value));
            guard = guards.And(guard, !test);
            number = otherwise;
        }
        return (number.Constant ?? value) == value ? guards.Or(found, guard) : found;
    }

    public Wire WireOf(SymbolicValue number)
    {
        if (number.Wire is { } known)
            return known;
        if (number.Choice is not var (test, then, otherwise))
            return (number.Wire = unordered.Assign(ValueOf(number))).Value;
        var passes = new WireTest(guards.WireOf(test));
        var (first, second) = (ValueOf(then), ValueOf(otherwise));
        return (number.Wire = unordered.Define(new Selection(unordered.NewNumber(), passes, first, second))).Value;
    }

    /// <summary>A literal, which is NaN for undefined, or else a wire.</summary>
    public Expression ValueOf(SymbolicValue number) => ValueOf(number, isDefined: number.Lacking.IsNever);

    /// <summary>The same, for a reader who knows better whether it is defined.</summary>
    public Expression ValueOf(SymbolicValue number, bool isDefined) => number.Constant is { } constant
        ? new Literal(constant == Wire.Undefined ? double.NaN : constant)
        : new WireRegister(WireOf(number), new(number.Min, number.Max, IsWhole: true, isDefined));

    /// <summary>Splits a guard by the value of a number that is made of constants and candidates.</summary>
    public List<(int Value, Guard Guard)> Cases(Guard guard, SymbolicValue number)
    {
        SortedDictionary<int, Guard> cases = [];
        Collect(guard, number);
        return [.. cases.Select(each => (each.Key, each.Value))];

        void Collect(Guard rest, SymbolicValue part)
        {
            while (!rest.IsNever && part.Choice is var (test, then, otherwise))
            {
                Collect(guards.And(rest, test), then);
                rest = guards.And(rest, !test);
                part = otherwise;
            }
            var candidates = rest.IsNever ? [] : part.Constant is { } constant ? [constant] : part.Candidates;
            foreach (var value in candidates)
            {
                var here = value == candidates[^1]
                    ? rest
                    : guards.And(rest, guards.Of(unordered.Compare(part.Wire!.Value, value)));
                cases[value] = guards.Or(cases.GetValueOrDefault(value), here);
                rest = guards.And(rest, !here);
            }
        }
    }
}
