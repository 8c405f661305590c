using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend;

/// <summary>
/// A circuit from a file in another language. As a macro it takes some numbers, some qubits, and some bits that it sets.
/// </summary>
internal interface ICircuitMacro
{
    int Inputs => 0;

    int Qubits { get; }

    int Bits { get; }

    /// <summary>Its parameters, as a message shows them.</summary>
    string Signature { get; }

    /// <summary>Whether it has a loop, and so takes several steps.</summary>
    bool IsProcedure => false;

    /// <summary>The circuit with these values for its inputs. Null after an error, which is in the log.</summary>
    ICircuitMacro? With(IReadOnlyList<double> inputs) => this;

    /// <summary>The events for one call, whose qubits differ and whose bits differ.</summary>
    /// <param name="nextLocal">The first index that the step has not given to a local register, before and after.</param>
    ImmutableArray<Event> Instantiate(
        IReadOnlyList<QubitOperand> qubits, IReadOnlyList<Register> bits, ref int nextLocal, Budget budget);
}
