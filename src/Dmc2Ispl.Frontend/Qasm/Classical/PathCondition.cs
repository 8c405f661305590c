namespace Dmc2Ispl.Frontend.Qasm.Classical;

/// <summary>The tests on outcomes that are open, and which way each went.</summary>
internal sealed class PathCondition(EventBuffer buffer)
{
    /// <summary>With more outcomes than this, trying all their values takes too long, and an error stands.</summary>
    private const int MostOutcomes = 16;

    private readonly OrderedDictionary<SymbolicBit, bool> open = [];

    public void Push(SymbolicBit test, bool value)
    {
        if (test is XorBit { Right: ConstantBit } negation)
            open.Add(negation.Left, !value);
        else
            open.Add(test, value);
    }

    public void Pop() => open.RemoveAt(open.Count - 1);

    /// <summary>The value of a test that is constant or open.</summary>
    public bool? Decide(SymbolicBit test) => test switch
    {
        ConstantBit level => level.Value,
        XorBit { Right: ConstantBit } negation => !Decide(negation.Left),
        _ => open.TryGetValue(test, out var value) ? value : null,
    };

    /// <summary>Whether no outcomes at all lead here.</summary>
    public bool AreContradictory() => !IsSatisfiable([]);

    /// <summary>The outcomes that the word rests on and that no open test settles; null if they are more than so many.</summary>
    public List<WireBit>? FreeOutcomes(QasmWord word, int most)
    {
        List<WireBit> free = [];
        HashSet<WireBit> seen = [];
        Stack<SymbolicBit> pending = new(word.Signals);
        while (free.Count <= most && pending.TryPop(out var signal))
        {
            buffer.CountWork();
            if (signal is BinaryBit pair)
            {
                pending.Push(pair.Left);
                pending.Push(pair.Right);
            }
            else if (signal is WireBit wire && seen.Add(wire) && !open.ContainsKey(wire))
            {
                if (buffer.DefinitionOf(wire) is { } definition)
                    pending.Push(definition);
                else
                    free.Add(wire);
            }
        }
        return free.Count <= most ? free : null;
    }

    /// <summary>The number that a word is, once it has no free outcome.</summary>
    public QasmWord Settle(QasmWord word)
    {
        var valuation = new Valuation(this, buffer, []);
        return QasmWord.Of(word.Type, word.Length, i => SymbolicBit.Of(valuation.Of(word[i])!.Value));
    }

    /// <summary>Guesses the outcomes one at a time, as the tests come to ask for them.</summary>
    private bool IsSatisfiable(Dictionary<WireBit, bool> guesses)
    {
        var valuation = new Valuation(this, buffer, guesses);
        if (open.Any(test => valuation.FromParts(test.Key) == !test.Value))
            return false;
        if (valuation.Wanted is not { } wanted || guesses.Count == MostOutcomes)
            return true;
        foreach (var guess in (ReadOnlySpan<bool>)[false, true])
        {
            guesses[wanted] = guess;
            if (IsSatisfiable(guesses))
                return true;
        }
        guesses.Remove(wanted);
        return false;
    }

    /// <summary>
    /// The values that the open tests and some guessed outcomes give to signals; null where they leave one open.
    /// </summary>
    private sealed class Valuation(PathCondition assumptions, EventBuffer buffer, Dictionary<WireBit, bool> guesses)
    {
        private readonly Dictionary<WireBit, bool?> stored = [];

        /// <summary>The last outcome that it met and had no value for.</summary>
        public WireBit? Wanted { get; private set; }

        public bool? Of(SymbolicBit signal) => assumptions.Decide(signal) ?? FromParts(signal);

        public bool? FromParts(SymbolicBit signal)
        {
            buffer.CountWork();
            switch (signal)
            {
                case XorBit parity:
                    return Of(parity.Left) ^ Of(parity.Right);
                case AndBit both:
                    return Of(both.Left) & Of(both.Right);
                case WireBit wire when buffer.DefinitionOf(wire) is { } definition:
                    return stored.TryGetValue(wire, out var value) ? value : stored[wire] = Of(definition);
                case WireBit wire when assumptions.Decide(wire) is null:
                    if (guesses.TryGetValue(wire, out var guess))
                        return guess;
                    Wanted = wire;
                    return null;
                default:
                    return assumptions.Decide(signal);
            }
        }
    }
}
