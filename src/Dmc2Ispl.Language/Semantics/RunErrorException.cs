using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>Ends a run that has met with an error in the network, such as a read of an undefined register.</summary>
/// <param name="culprit">The agent whose instruction the error points at.</param>
internal sealed class RunErrorException(Diagnostic diagnostic, AgentId culprit) : Exception(diagnostic.Message)
{
    public Diagnostic Diagnostic => diagnostic;

    public AgentId Culprit => culprit;
}
