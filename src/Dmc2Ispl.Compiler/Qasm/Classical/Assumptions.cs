using System.Diagnostics;

namespace Dmc2Ispl.Qasm.Classical;

/// <summary>The tests on outcomes that are open, and which way each went.</summary>
internal sealed class Assumptions(Tape tape)
{
    /// <summary>With more outcomes than this, trying all their values takes too long, and an error stands.</summary>
    private const int MostOutcomes = 16;

    private readonly OrderedDictionary<Signal, bool> open = [];

    public void Push(Signal test, bool value)
    {
        if (test is Parity { Right: Level } negation)
            open.Add(negation.Left, !value);
        else
            open.Add(test, value);
    }

    public void Pop() => open.RemoveAt(open.Count - 1);

    /// <summary>The value of a test that is constant or open.</summary>
    public bool? Decide(Signal test) => test switch
    {
        Level level => level.Value,
        Parity { Right: Level } negation => !Decide(negation.Left),
        _ => open.TryGetValue(test, out var value) ? value : null,
    };

    /// <summary>Whether no outcomes at all lead here.</summary>
    public bool AreContradictory()
    {
        // The search settles the outcomes one at a time, as the tests come to ask for them.
        Dictionary<Wire, bool> outcomes = [];
        return !IsSatisfiable();

        bool IsSatisfiable()
        {
            Wire? wanted = null;
            Dictionary<Wire, bool?> stored = [];
            if (open.Any(test => Evaluate(test.Key) == !test.Value))
                return false;
            if (wanted is null || outcomes.Count == MostOutcomes)
                return true;
            foreach (var guess in (ReadOnlySpan<bool>)[false, true])
            {
                outcomes[wanted] = guess;
                if (IsSatisfiable())
                    return true;
            }
            outcomes.Remove(wanted);
            return false;

            bool? Evaluate(Signal signal)
            {
                tape.CountWork();
                switch (signal)
                {
                    case Level level:
                        return level.Value;
                    case Parity parity:
                        return Evaluate(parity.Left) ^ Evaluate(parity.Right);
                    case Conjunction both:
                        return Evaluate(both.Left) & Evaluate(both.Right);
                    case Wire wire when tape.DefinitionOf(wire) is { } definition:
                        return stored.TryGetValue(wire, out var value) ? value : stored[wire] = Evaluate(definition);
                    case Wire wire when outcomes.TryGetValue(wire, out var outcome):
                        return outcome;
                    case Wire wire:
                        wanted = wire;
                        return null;
                    default:
                        throw new UnreachableException($"Unhandled signal {signal}");
                }
            }
        }
    }
}
