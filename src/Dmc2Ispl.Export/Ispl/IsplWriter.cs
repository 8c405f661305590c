using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Ispl.Agents;
using Dmc2Ispl.Export.Ispl.Compact;
using Dmc2Ispl.Export.Ispl.Tree;

namespace Dmc2Ispl.Export.Ispl;

internal enum IsplEncoding
{
    /// <summary>The paper's mapping, made to be read.</summary>
    Agents,

    /// <summary>Made for MCMAS's speed.</summary>
    Compact,
}

/// <summary>Writes a model as ISPL. In either encoding, MCMAS finds one reachable state for each configuration.</summary>
internal static class IsplWriter
{
    public static void Write(Model model, IsplEncoding encoding, TextWriter output, Budget budget) => DeepStack.Run(() =>
    {
        new IsplPrinter(output, budget).Print(encoding switch
        {
            IsplEncoding.Agents => new AgentsEncoding(model, budget).Encode(),
            IsplEncoding.Compact => new CompactEncoding(model, budget).Encode(),
            _ => throw new UnreachableException($"Unhandled encoding {encoding}"),
        });
        return output;
    });
}
