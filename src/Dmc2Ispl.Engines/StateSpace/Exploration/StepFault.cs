using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>An error that a step can run into.</summary>
/// <param name="Ways">
/// Gives a node of <see cref="RuleSets"/>. Its rules match where the step does so, and make the draws that come before the error.
/// </param>
internal sealed record StepFault(Diagnostic Diagnostic, Func<int> Ways)
{
    /// <summary>The reachable configurations from which it happens, with draws that are possible.</summary>
    public StateSet Sources(ConfigurationSpace space, Condition? possible)
    {
        var ways = space.Forest.Hold(Ways());
        var struck = space.By(ways, backwards: false).Step(space.Reachable);
        if (possible is not null)
            struck = new ConditionFilter(space.Forest, space.Coding, struck.Digits()).Where(struck, possible);
        return space.By(ways, backwards: true).Step(struck, space.Reachable);
    }
}
