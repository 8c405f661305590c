using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// What the explorer must be told if it leaves the qubits out. It takes every measurement as a free coin, and then keeps only the
/// configurations whose draws are possible. Noise or a discard that is not among the draws has one outcome.
/// </summary>
internal interface IClassicalAbstraction
{
    /// <summary>The layout has them in this order, and puts every other variable beside the draw nearest to it.</summary>
    ImmutableArray<DrawVariable> Draws { get; }

    /// <summary>False only for an outcome that no run has. That saves its rules.</summary>
    bool CanGive(DrawVariable draw, int outcome);

    /// <summary>That the draws so far can occur together.</summary>
    Condition Possible(VariableLayout layout, Forest forest);

    /// <summary>For the atoms that compare quantum states.</summary>
    Condition Label(Atom atom, Model model);
}
