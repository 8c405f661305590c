using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>
/// A circuit as the events of a macro. In them a qubit's number is its place among the parameters, and a local's index is that
/// of a bit parameter or, after those, of a scratch bit. Every bit is set before it is read, and every parameter is set.
/// </summary>
/// <param name="Signature">The registers in the order of the parameters: <c>q[5], a[2], c[3]</c>.</param>
/// <param name="ScratchNames">What explanations call each scratch bit.</param>
/// <param name="Size">The number of events, with those inside a <see cref="Conditional"/>.</param>
internal sealed record QasmProgram(
    int Qubits, int Bits, string Signature, ImmutableArray<string> ScratchNames, ImmutableArray<Event> Events, int Size)
    : ICircuitMacro
{
    /// <summary>
    /// Only then can it be inverted or controlled, and only then does it keep its global phase, as a last gate.
    /// </summary>
    public bool IsUnitary { get; } = Events.All(e => e is ApplyGate);

    public ImmutableArray<Event> Instantiate(
        IReadOnlyList<QubitOperand> qubits, IReadOnlyList<Register> bits, ref int nextLocal, Budget budget)
    {
        var index = nextLocal;
        nextLocal += ScratchNames.Length;
        return Instantiate(qubits, bits, name => new LocalRegister(index++, name, ValueRange.Bit));
    }

    /// <summary>The events for one call, whose qubits differ and whose bits differ.</summary>
    /// <param name="newLocalBit">Makes a bit of this name that lives only in the call.</param>
    public ImmutableArray<Event> Instantiate(
        IReadOnlyList<QubitOperand> qubits, IReadOnlyList<Register> bits, Func<string, Register> newLocalBit)
    {
        Register[] registers = [.. bits, .. ScratchNames.Select(newLocalBit)];
        var renaming = new Renaming(qubit => qubits[qubit], index => registers[index]);
        return ImmutableArray.CreateRange(Events, renaming.Of);
    }
}

/// <summary>Replaces the qubits and bits in the few kinds of event that a circuit is made of.</summary>
internal sealed class Renaming(Func<int, QubitOperand> qubit, Func<int, Register> bit)
{
    public Event Of(Event e) => e switch
    {
        ApplyGate gate => gate with { Qubits = ImmutableArray.CreateRange(gate.Qubits, Of) },
        Prepare reset => reset with { Qubits = ImmutableArray.CreateRange(reset.Qubits, Of) },
        Measure measure => measure with { Qubit = Of(measure.Qubit), Outcome = Of(measure.Outcome) },
        Assign assign => new Assign(Of(assign.Target), Of(assign.Value)),
        Conditional test => new Conditional(
            Of(test.Condition), ImmutableArray.CreateRange(test.Then, Of), ImmutableArray.CreateRange(test.Else, Of)),
        CircuitLoop loop => new CircuitLoop(Of(loop.Test), ImmutableArray.CreateRange(loop.Body, Of)),
        _ => throw new UnreachableException($"A circuit holds no {e}"),
    };

    public Expression Of(Expression expression) => expression switch
    {
        Register register => Of(register),
        BitSum sum => new BitSum(ImmutableArray.CreateRange(sum.Terms, Of)),
        BitProduct product => new BitProduct(ImmutableArray.CreateRange(product.Factors, Of)),
        Literal => expression,
        _ => throw new UnreachableException($"A circuit holds no {expression}"),
    };

    public QubitOperand Of(QubitOperand operand) => qubit(((NumberedQubit)operand).Qubit.Value);

    private Register Of(Register register) => bit(((LocalRegister)register).Index);
}
