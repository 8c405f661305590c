namespace Dmc2Ispl.Tests.Twin.Generator;

internal enum Dialect
{
    /// <summary>The paper's language: lists of its own events, macros and formulae.</summary>
    Paper,

    /// <summary>Control flow on bits, the first gates, <c>Pmin</c> and <c>Pmax</c> too.</summary>
    Full,

    /// <summary><see cref="Full"/>, with one statement that is an error in some networks and not in others.</summary>
    Risky,

    /// <summary>Integers, all gates, procedures, short forms of messages, channels and tallies too.</summary>
    Rich,

    RichRisky,

    /// <summary><see cref="Rich"/>, with no <c>while</c>, <c>{Q = R}</c> or query: what the flow method takes.</summary>
    Loopless,

    LooplessRisky,

    /// <summary>
    /// <see cref="Rich"/> with no <c>choose</c>, and only <c>P</c>, <c>Mean</c> and <c>Fidelity</c>. A loop may have states
    /// that never repeat. A query may be an error, by a condition that cannot hold or by an undefined variable.
    /// </summary>
    Ends,

    EndsRisky,

    /// <summary>Like <see cref="Ends"/>, with an agent who gets hints of the others' variables, and only <c>Guess</c>.</summary>
    Guess,

    /// <summary>Like <see cref="Ends"/>, with an agent who has a few messages, and only <c>Attack</c> by her.</summary>
    Attack,

    /// <summary><see cref="Attack"/>, where she has no qubits and few strategies.</summary>
    ClassicalAttack,

    /// <summary>
    /// She only receives, and then names a secret to a judge. A <c>Guess</c> and an <c>Attack</c> ask the same of her.
    /// </summary>
    Listening,
}

internal static class Dialects
{
    extension(Dialect dialect)
    {
        public bool IsRich => dialect >= Dialect.Rich;

        public bool IsRisky => dialect is Dialect.Risky or Dialect.RichRisky or Dialect.LooplessRisky or Dialect.EndsRisky;

        public bool IsAboutEnds => dialect >= Dialect.Ends;

        public bool HasSpy => dialect >= Dialect.Guess;

        public bool IsForFlow => dialect is Dialect.Loopless or Dialect.LooplessRisky;

        public bool HasLoops => dialect != Dialect.Paper && !dialect.IsForFlow;
    }
}
