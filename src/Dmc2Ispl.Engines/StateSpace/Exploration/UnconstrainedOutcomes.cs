using System.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// The coarsest abstraction of the qubits: nothing is known of them, so any measurement may give either outcome.
/// </summary>
internal sealed class UnconstrainedOutcomes : IClassicalAbstraction
{
    public ImmutableArray<DrawVariable> Draws => [];

    public bool CanGive(DrawVariable draw, int outcome) => true;

    public Condition Possible(VariableLayout layout, Forest forest) => Condition.True;

    public Condition Label(Atom atom, Model model) => throw new UnreachableException($"{atom} needs the qubits");
}
