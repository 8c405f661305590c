using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Frontend.Syntax;

internal static class RecursionGuard
{
    /// <summary>
    /// A tick that also stops short of the end of the stack, which a raised limit on nesting no longer protects.
    /// </summary>
    public static void TickInRecursion(this Budget budget)
    {
        budget.Tick();
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw budget.Beyond(Limit.Nesting, "The file nests too deeply", "The stack holds no more");
    }
}
