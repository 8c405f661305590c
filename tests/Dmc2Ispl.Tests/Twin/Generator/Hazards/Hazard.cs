namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>Kinds of network that strain a shortcut of the engines, and that the dialects hardly ever write by chance.</summary>
internal enum Hazard
{
    /// <summary>A tally of both signs beside a wide state of low rank.</summary>
    SignedTally,

    /// <summary>Who holds a qubit depends on a coin or a measurement.</summary>
    SentUnderTest,

    /// <summary>A branch that no run takes holds what would be an error.</summary>
    ImpossibleBranch,

    LoopLeftAtOnce,

    /// <summary>A loop is left once in 1e8 to 1e18 rounds.</summary>
    RareExit,

    /// <summary>Long sums of both signs over ranges near 1e9.</summary>
    LargeSum,

    /// <summary>Sums are compared with constants that are whole but for rounding, or just short of that.</summary>
    NearlyWhole,

    /// <summary>An attacker sends numbers into ranges that lie far apart.</summary>
    FarRanges,

    /// <summary>A tiny rotation leaves a faint entanglement, beside gates that later ones undo.</summary>
    TinyRotation,

    /// <summary>A code against rare bit flips, with each qubit in a basis of its own.</summary>
    OtherBasis,

    /// <summary>A condition asks for many unlikely outcomes in a row, each of which comes from amplitudes that cancel.</summary>
    RareConditions,

    GuesserInLoop,

    /// <summary>A guesser receives qubits by name in a loop.</summary>
    NameInLoop,
}
