using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Sampling;

/// <summary>How a sampled run stops, from the best for a chart to the worst.</summary>
internal enum SampleEnding { Done, Deadlock, CutOff }

/// <summary>One step of a <see cref="SampledRun"/>.</summary>
/// <param name="Actor">For a tick, the first agent who waits.</param>
internal sealed record SampledStep(ProgramPoint Actor, ProgramPoint? Receiver)
{
    public required StepOutcome Outcome { get; set; }

    /// <summary>Above 0 if it is a tick, or several in a row without a fault.</summary>
    public int Ticks { get; set; }

    /// <summary>That of a test, if its two ways differ.</summary>
    public bool? Verdict { get; set; }

    /// <summary>The one that it sends.</summary>
    public QubitId? Qubit { get; init; }

    /// <summary>The variables that it sets, such as <c>x = 1</c>.</summary>
    public ImmutableList<string> Values { get; set; } = [];

    /// <summary>Null if nothing in it could have failed.</summary>
    public ImmutableList<Fault>? Faults { get; set; }
}

/// <summary>A run in which chance, inputs and choices were drawn at random.</summary>
/// <param name="Inputs">Their values, in words.</param>
/// <param name="Diagnostic">The error that the run meets, or the warning of its deadlock.</param>
internal sealed record SampledRun(string Inputs, IReadOnlyList<SampledStep> Steps, SampleEnding Ending, Diagnostic? Diagnostic);
