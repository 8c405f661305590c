using System.Numerics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra;

namespace Dmc2Ispl.Tests.Twin;

internal enum FaultKind { Undefined, UnsetName, NotHeld, RepeatedQubit, WrongQubit, OutOfRange, NoValue, NoProbability, NoTicks }

/// <summary>An event that cannot be carried out.</summary>
internal sealed class TwinFaultException(FaultKind kind) : Exception(kind.ToString())
{
    public FaultKind Kind => kind;
}

/// <summary>
/// One way that an agent's event may turn out. It holds no quantum state, so pure and mixed states can both use it: its
/// probability is its weight times what its operators leave of the state.
/// </summary>
internal sealed record Outcome(LocalState Local)
{
    public double Weight { get; init; } = 1;

    /// <summary>In time order.</summary>
    public ImmutableList<(Matrix<Complex> Matrix, ImmutableArray<QubitId> Qubits)> Operators { get; init; } = [];

    public ImmutableList<(TallyId Tally, double Amount)> Tallied { get; init; } = [];

    /// <summary>Every value that she got in this step, those that it forgets too.</summary>
    public ImmutableList<int> Seen { get; init; } = [];

    /// <summary>How many channels and misreadings have struck.</summary>
    public int Strikes { get; init; }

    /// <summary>What went wrong after these operators. It is an error only if they can happen.</summary>
    public FaultKind? Fault { get; init; }

    public double Read(Expression expression) => PlainNumbers.Of(expression, Local.ValueOf) switch
    {
        null => throw new TwinFaultException(FaultKind.Undefined),
        double.NaN => throw new TwinFaultException(FaultKind.NoValue),
        var value => value.Value,
    };

    public bool IsSet(Expression? signal) => signal is not null && Read(signal) == 1;

    /// <summary>The qubits that the operands stand for, which she must hold and which must differ.</summary>
    public ImmutableArray<QubitId> Touch(params ImmutableArray<QubitOperand> operands)
    {
        var qubits = ImmutableArray.CreateRange(operands, operand => operand switch
        {
            NumberedQubit numbered => numbered.Qubit,
            NamedQubit named when Local.Names.TryGetValue(named.Name, out var meant) => meant,
            _ => throw new TwinFaultException(FaultKind.UnsetName),
        });
        return !qubits.All(Local.Flags.ContainsKey) ? throw new TwinFaultException(FaultKind.NotHeld)
            : qubits.Distinct().Count() < qubits.Length ? throw new TwinFaultException(FaultKind.RepeatedQubit)
            : qubits;
    }

    public Outcome Set(Register register, double value, ValueRange range)
    {
        var whole = Math.Round(value);
        if (Math.Abs(value - whole) > 1e-12 || whole < range.Min || whole > range.Max)
            throw new TwinFaultException(FaultKind.OutOfRange);
        var values = Local.Values.SetItem(register, (int)whole);
        var seen = register is LocalRegister { IsHidden: true } ? Seen : Seen.Add((int)whole);
        return this with { Local = Local with { Values = values }, Seen = seen };
    }

    public Outcome Flag(IEnumerable<QubitId> qubits, int flag) => this with
    {
        Local = Local with { Flags = Local.Flags.SetItems(qubits.Select(qubit => KeyValuePair.Create(qubit, flag))) },
    };

    public Outcome Apply(Matrix<Complex> matrix, ImmutableArray<QubitId> qubits) =>
        this with { Operators = Operators.Add((matrix, qubits)) };

    public Outcome Struck(bool isStruck) => this with { Strikes = Strikes + (isStruck ? 1 : 0) };

    public Outcome Times(double weight) => this with { Weight = Weight * weight };
}
