using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Density;

/// <summary>The value of an end query, and what helps to read it.</summary>
internal sealed record EndAnswer(double Value)
{
    /// <summary>For a value that was optimised: a proved lower and upper bound.</summary>
    public (double Lower, double Upper)? Bounds { get; init; }

    /// <summary>One less a probability, where that was summed by itself and so keeps its digits near 1.</summary>
    public double? Complement { get; init; }

    /// <summary>For a positive value that is too small for a double.</summary>
    public double? Log10 { get; init; }

    /// <summary>The absolute error that dropped outcomes may have caused; 0 when nothing that was dropped can matter.</summary>
    public double Floor { get; init; }

    /// <summary>For a mean or a fidelity: the probability of the runs that never end, which the value leaves out.</summary>
    public double Endless { get; init; }

    /// <summary>What the value should be compared with. It is always shown beside it.</summary>
    public Baseline? Baseline { get; init; }

    /// <summary>What else must be read with the value. These are always shown beside it too.</summary>
    public ImmutableArray<ValueRemark> Remarks { get; init; } = [];

    /// <summary>For a finite number of faults: those of a run that has so few.</summary>
    public ImmutableArray<(Fault Fault, string Agent)>? Faults { get; init; }

    /// <summary>Lines for people, shown on request or where the value is not the expected one.</summary>
    public ImmutableArray<string> Explanation { get; init; } = [];
}

/// <param name="Field">Its name in JSON.</param>
/// <param name="Words">What follows the number in text, such as "with no information".</param>
internal sealed record Baseline(double Value, string Field, string Words);

/// <summary>
/// In text it is the number, if it has one, and the words. In JSON its field has the number, or else the words.
/// </summary>
internal sealed record ValueRemark(string Field, string Words, double? Value = null);
