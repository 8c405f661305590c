using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Exploration;

/// <summary>What stays the same while a network is explored.</summary>
internal sealed record Setting(Network Network, Layout Layout, FactorValues Factors, QuantumEngine Engine, Budget Budget)
{
    // Work space for making a rule, of which there may be millions.
    public List<Assignment> Old { get; } = [];

    public List<Assignment> Made { get; } = [];

    public List<Change> Changes { get; } = [];
}
