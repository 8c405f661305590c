using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Qasm.Classical;

/// <summary>
/// Follows both arms of a test on outcomes. Their events become a <see cref="Conditional"/>, and each variable that they set
/// becomes a selection between its two values. Whatever needs a plain number, such as an index, is done once for each case.
/// </summary>
internal sealed class Forks(Tape tape, Logic logic)
{
    private readonly Assumptions assumptions = new(tape);

    /// <summary>For each open arm, the values that it has overwritten.</summary>
    private readonly List<OrderedDictionary<Variable, Value>> journals = [];

    public Variable NewVariable(DataType type) => new(type, journals.Count);

    public void Set(Variable variable, Value value)
    {
        if (variable.Depth < journals.Count)
            journals[^1].TryAdd(variable, variable.Value);
        variable.Value = value;
    }

    public void Fork(Signal test, Action then, Action otherwise) => Fork(test, () => Done(then), () => Done(otherwise));

    public Value Fork(Signal test, Func<Value> then, Func<Value> otherwise)
    {
        if (assumptions.Decide(test) is { } known)
            return known ? then() : otherwise();
        var yes = Follow(test, true, then, mayFail: true);
        var no = Follow(test, false, otherwise, mayFail: yes is not null);
        var either = (yes ?? no)!;
        if (yes?.Events.Count > 0 || no?.Events.Count > 0)
            tape.Add(new Conditional(test.ToExpression(), [.. yes?.Events ?? []], [.. no?.Events ?? []]));

        (yes, no) = (yes ?? either, no ?? either);
        foreach (var variable in yes.Values.Keys.Union(no.Values.Keys))
        {
            var a = yes.Values.GetValueOrDefault(variable, variable.Value);
            var b = no.Values.GetValueOrDefault(variable, variable.Value);
            Set(variable, a is Word x && b is Word y ? logic.Select(test, x, y) : Either(test, a, b));
        }
        return Either(test, yes.Result, no.Result);
    }

    /// <summary>Applies the function to each alternative of a <see cref="Choice"/>.</summary>
    public Value Each(Value value, Func<Value, Value> use) => value is Choice choice
        ? Fork(choice.Test, () => Each(choice.Then, use), () => Each(choice.Otherwise, use))
        : use(value);

    /// <summary>Like <see cref="Each"/>, and a word is also split into all the numbers that it can be.</summary>
    public Value Cases(Value value, Func<Value, Value> use)
    {
        if (value is Choice)
            return Each(value, alternative => Cases(alternative, use));
        if (value is not Word { IsKnown: false } word)
            return use(value);

        // A count of many outcomes has few bits, and a large number may rest on few outcomes. Split on whichever are fewer.
        var bits = word.Signals.Where(signal => signal is not Level).Distinct().ToList();
        return assumptions.FreeOutcomes(word, bits.Count) is { } outcomes
            ? Split(outcomes, 0, () => use(assumptions.Settle(word)))
            : Split(bits, 0, () => use(Word.Of(word.Type, word.Length, i => Signal.Of(assumptions.Decide(word[i])!.Value))));
    }

    public Value Cases(ImmutableArray<Value> values, Func<ImmutableArray<Value>, Value> use)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] is Choice or Word { IsKnown: false })
                return Cases(values[i], known => Cases(values.SetItem(i, known), use));
        }
        return use(values);
    }

    /// <summary>A choice among words of one type, as one word.</summary>
    public Value Collapse(Value value)
    {
        tape.CountWork();
        return value is Choice choice && Collapse(choice.Then) is Word a && Collapse(choice.Otherwise) is Word b
            ? logic.Select(choice.Test, a, b)
            : value;
    }

    private static Value Done(Action action)
    {
        action();
        return Value.Nothing;
    }

    private static Value Either(Signal test, Value a, Value b) =>
        ReferenceEquals(a, b) || (a is not Choice && a == b) ? a : new Choice(test, a, b);

    private Value Split(IReadOnlyList<Signal> tests, int from, Func<Value> use) =>
        from == tests.Count ? use() : Fork(tests[from], () => Split(tests, from + 1, use), () => Split(tests, from + 1, use));

    /// <summary>Null if the arm has an error but no run can take it, as index 7 in <c>if (k &lt; 7) x q[k];</c>.</summary>
    private Arm? Follow(Signal test, bool outcome, Func<Value> arm, bool mayFail)
    {
        tape.CountWork(16);
        var journal = new OrderedDictionary<Variable, Value>();
        journals.Add(journal);
        assumptions.Push(test, outcome);
        try
        {
            var result = Value.Nothing;
            var events = tape.Record(() => result = arm());
            return new(events, result, new(journal.Keys.Select(variable => KeyValuePair.Create(variable, variable.Value))));
        }
        catch (QasmFault) when (mayFail)
        {
            if (assumptions.AreContradictory())
                return null;
            throw;
        }
        finally
        {
            foreach (var (variable, old) in journal)
                variable.Value = old;
            journals.RemoveAt(journals.Count - 1);
            assumptions.Pop();
        }
    }

    private sealed record Arm(List<Event> Events, Value Result, OrderedDictionary<Variable, Value> Values);
}
