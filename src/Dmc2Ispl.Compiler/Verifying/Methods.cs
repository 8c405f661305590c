using Dmc2Ispl.Exploration;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Verifying;

internal enum Method { Auto, Full, Flow }

/// <summary>Picks the way to a model.</summary>
internal static class Methods
{
    public static Result<Model> Explore(Network network, Budget budget, CheckOptions options) => Explorer.Explore(network, budget);
}
