using Dmc2Ispl.Core.Diagnostics;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Gives up one statement of the file, from however deep inside its calls. The reader goes on with the next.</summary>
/// <param name="diagnostic">Null if the statement only uses a name whose declaration has had its error.</param>
internal sealed class QasmFault(Diagnostic? diagnostic) : Exception(diagnostic?.Message)
{
    public Diagnostic? Diagnostic => diagnostic;
}
