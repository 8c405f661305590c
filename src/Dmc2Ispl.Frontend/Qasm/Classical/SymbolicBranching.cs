using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>
/// Follows both arms of a test on outcomes. Their events become a <see cref="Conditional"/>, and each variable that they set
/// becomes a selection between its two values. Whatever needs a plain number, such as an index, is done once for each case.
/// </summary>
internal sealed class SymbolicBranching(EventBuffer buffer, BitBlasting logic)
{
    private readonly PathCondition assumptions = new(buffer);

    /// <summary>For each open arm, the values that it has overwritten.</summary>
    private readonly List<OrderedDictionary<QasmVariable, QasmValue>> journals = [];

    public QasmVariable NewVariable(DataType type) => new(type, journals.Count);

    public void Set(QasmVariable variable, QasmValue value)
    {
        if (variable.Depth < journals.Count)
            journals[^1].TryAdd(variable, variable.Value);
        variable.Value = value;
    }

    public void Fork(SymbolicBit test, Action then, Action otherwise) => Fork(test, () => Done(then), () => Done(otherwise));

    public QasmValue Fork(SymbolicBit test, Func<QasmValue> then, Func<QasmValue> otherwise)
    {
        if (assumptions.Decide(test) is { } known)
            return known ? then() : otherwise();
        var yes = Follow(test, true, then, mayFail: true);
        var no = Follow(test, false, otherwise, mayFail: yes is not null);
        var either = (yes ?? no)!;
        if (yes?.Events.Count > 0 || no?.Events.Count > 0)
            buffer.Add(new Conditional(test.ToExpression(), [.. yes?.Events ?? []], [.. no?.Events ?? []]));

        (yes, no) = (yes ?? either, no ?? either);
        foreach (var variable in yes.Values.Keys.Union(no.Values.Keys))
        {
            var a = yes.Values.GetValueOrDefault(variable, variable.Value);
            var b = no.Values.GetValueOrDefault(variable, variable.Value);
            Set(variable, a is QasmWord x && b is QasmWord y ? logic.Select(test, x, y) : Either(test, a, b));
        }
        return Either(test, yes.Result, no.Result);
    }

    /// <summary>The events that an action adds and the values that it gives to variables, with neither taking effect.</summary>
    public (List<Event> Events, OrderedDictionary<QasmVariable, QasmValue> Values) Apart(Action action)
    {
        var journal = new OrderedDictionary<QasmVariable, QasmValue>();
        journals.Add(journal);
        try
        {
            return (buffer.Record(action), new(journal.Keys.Select(variable => KeyValuePair.Create(variable, variable.Value))));
        }
        finally
        {
            foreach (var (variable, old) in journal)
                variable.Value = old;
            journals.RemoveAt(journals.Count - 1);
        }
    }

    /// <summary>Runs an action so that an error in it leaves no event and changes no variable.</summary>
    public void WholeOrNothing(Action action)
    {
        var (events, values) = Apart(action);
        buffer.Discard(events);
        events.ForEach(buffer.Add);
        foreach (var (variable, value) in values)
            Set(variable, value);
    }

    /// <summary>Applies the function to each alternative of a <see cref="QasmChoice"/>.</summary>
    public QasmValue Each(QasmValue value, Func<QasmValue, QasmValue> use) => value is QasmChoice choice
        ? Fork(choice.Test, () => Each(choice.Then, use), () => Each(choice.Otherwise, use))
        : use(value);

    /// <summary>Like <see cref="Each"/>, and a word is also split into all the numbers that it can be.</summary>
    public QasmValue Cases(QasmValue value, Func<QasmValue, QasmValue> use)
    {
        if (value is QasmChoice)
            return Each(value, alternative => Cases(alternative, use));
        if (value is not QasmWord { IsKnown: false } word)
            return use(value);

        // A count of many outcomes has few bits, and a large number may rest on few outcomes. Split on whichever are fewer.
        var bits = word.Signals.Where(signal => signal is not ConstantBit).Distinct().ToList();
        return assumptions.FreeOutcomes(word, bits.Count) is { } outcomes
            ? Split(outcomes, 0, () => use(assumptions.Settle(word)))
            : Split(
                bits, 0, () => use(QasmWord.Of(word.Type, word.Length, i => SymbolicBit.Of(assumptions.Decide(word[i])!.Value))));
    }

    public QasmValue Cases(ImmutableArray<QasmValue> values, Func<ImmutableArray<QasmValue>, QasmValue> use)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] is QasmChoice or QasmWord { IsKnown: false })
                return Cases(values[i], known => Cases(values.SetItem(i, known), use));
        }
        return use(values);
    }

    /// <summary>A choice among words of one type, as one word.</summary>
    public QasmValue Collapse(QasmValue value)
    {
        buffer.CountWork();
        return value is QasmChoice choice && Collapse(choice.Then) is QasmWord a && Collapse(choice.Otherwise) is QasmWord b
            ? logic.Select(choice.Test, a, b)
            : value;
    }

    private static QasmValue Done(Action action)
    {
        action();
        return QasmValue.Nothing;
    }

    private static QasmValue Either(SymbolicBit test, QasmValue a, QasmValue b) =>
        ReferenceEquals(a, b) || (a is not QasmChoice && a == b) ? a : new QasmChoice(test, a, b);

    private QasmValue Split(IReadOnlyList<SymbolicBit> tests, int from, Func<QasmValue> use) =>
        from == tests.Count ? use() : Fork(tests[from], () => Split(tests, from + 1, use), () => Split(tests, from + 1, use));

    /// <summary>Null if the arm has an error but no run can take it, as index 7 in <c>if (k &lt; 7) x q[k];</c>.</summary>
    private BranchEffect? Follow(SymbolicBit test, bool outcome, Func<QasmValue> arm, bool mayFail)
    {
        buffer.CountWork(16);
        assumptions.Push(test, outcome);
        try
        {
            var result = QasmValue.Nothing;
            var (events, values) = Apart(() => result = arm());
            return new(events, result, values);
        }
        catch (QasmFault) when (mayFail)
        {
            if (assumptions.AreContradictory())
                return null;
            throw;
        }
        finally
        {
            assumptions.Pop();
        }
    }

    private sealed record BranchEffect(List<Event> Events, QasmValue Result, OrderedDictionary<QasmVariable, QasmValue> Values);
}
