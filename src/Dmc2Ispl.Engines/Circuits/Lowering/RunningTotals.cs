using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>
/// <c>u := u + x</c>, again and again, is a long sum as long as nothing reads <c>u</c> in between. So its terms need not come
/// in the order in which she hears of them.
/// </summary>
internal static class RunningTotals
{
    /// <summary>
    /// False if the assignment is not of that kind, or might go wrong; it has then added only what can be left out.
    /// </summary>
    public static bool TryAdd(SymbolicStore store, Assign assign, Guard guard, Func<Expression, Expression> bind)
    {
        var (target, isParity) = (assign.Target, assign.Value is BitSum);
        if (assign.Value is not (BitSum or Total) || !assign.Value.Operands().Contains(target)
            || assign.Value.Registers().Count(register => register == target) > 1 || !store.Peek(target).Lacking.IsNever)
            return false;
        var others = assign.Value.Operands().Remove(target);
        var term = bind(isParity ? new BitSum(others) : new Total(others));
        var old = store.Peek(target);
        var added = WireRegister.BoundsOf(term);
        var bounds = isParity ? added with { Min = 0, Max = 1 } : added with
        {
            Min = old.Min + (guard.IsAlways ? added.Min : Math.Min(0, added.Min)),
            Max = old.Max + (guard.IsAlways ? added.Max : Math.Max(0, added.Max)),
        };
        if (!bounds.IsWithin(store.Network.RangeOf(target)) || !bounds.FitsAnInt
            || (guard.IsAlways && term is Literal && old.Constant is not null))
            return false;

        var sum = old.Grows == isParity ? old.Wire!.Value : store.Unordered.NewNumber();
        if (old.Grows != isParity && old.Constant != 0)
            store.Unordered.Add(new Accumulation(sum, isParity, new([], store.Numbers.ValueOf(old, isDefined: true))));
        store.Unordered.Add(new Accumulation(sum, isParity, new(store.Guards.TestsOf(guard), term)));
        store.Set(target, new((int)bounds.Min, (int)bounds.Max, Guard.Never) { Wire = sum, Grows = isParity }, Guard.Always);
        return true;
    }
}
