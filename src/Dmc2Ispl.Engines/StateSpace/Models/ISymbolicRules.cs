using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>The rules of a step that has too many to list, such as one that adds up a hundred bits.</summary>
internal interface ISymbolicRules
{
    /// <summary>Its root is a node of <see cref="RuleSets"/>.</summary>
    StateSet Rules { get; }

    /// <summary>The changes that stand in some rule.</summary>
    IEnumerable<VariableChange> Changes { get; }

    /// <summary>The factors that some rule makes, with its outcome.</summary>
    IEnumerable<(Factor Factor, int Outcome)> Made { get; }

    /// <summary>
    /// The same rules, each with a last update below the levels, which stands for its probability. Null for a macro in which
    /// chance comes before the last event.
    /// </summary>
    StateSet? Weighted(Func<double, LevelUpdate> last);

    /// <summary>All of them after all, for a back end that needs a table. It may pass the limit on rules.</summary>
    IEnumerable<Move> List();

    /// <summary>The moves of a reachable configuration in which the step is enabled and no listed move applies.</summary>
    IEnumerable<Move> MovesAt(ReadOnlySpan<int> configuration);

    /// <summary>The rule that leads from a reachable configuration to another. There must be one.</summary>
    Rule Between(ImmutableArray<int> before, ImmutableArray<int> after);
}
