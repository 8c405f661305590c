using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>
/// An OpenQASM file as something to call. One with inputs is unrolled anew for each list of their values, since they may decide
/// anything but its registers.
/// </summary>
internal sealed class QasmCircuit : ICircuitMacro
{
    private readonly Func<IReadOnlyList<double>, QasmProgram?> unroll;
    private readonly Dictionary<string, QasmProgram?> programs = [];
    private readonly QasmProgram form;

    private QasmCircuit(QasmProgram form, QasmReader reader, Func<IReadOnlyList<double>, QasmProgram?> unroll)
    {
        this.form = form;
        this.unroll = unroll;
        Inputs = reader.Inputs.Count;
        Signature = string.Join(", ", [.. reader.Inputs.Shown, form.Signature]);
        IsProcedure = reader.HasWhile;
    }

    public int Inputs { get; }

    public int Qubits => form.Qubits;

    public int Bits => form.Bits;

    public string Signature { get; }

    public bool IsProcedure { get; }

    /// <summary>Null after errors, which are in the log.</summary>
    /// <param name="at">Where the DMC file names the path.</param>
    /// <exception cref="LimitException">The program nests or expands past a limit.</exception>
    public static QasmCircuit? Read(
        string path, TextSpan at, SourceText source, SourceLoader loader, DiagnosticLog log, Budget budget)
    {
        var reader = new QasmReader(source, loader, log, budget, null);
        var form = reader.Read(path, at);
        return form is null ? null : new(form, reader, Unroll);

        QasmProgram? Unroll(IReadOnlyList<double> inputs)
        {
            var program = new QasmReader(source, loader, log, budget, inputs).Read(path, at);
            if (program is null || program.Signature == form!.Signature)
                return program;
            log.Add(Errors.QasmSizeFromInput(at));
            return null;
        }
    }

    public ImmutableArray<Event> Instantiate(
        IReadOnlyList<QubitOperand> qubits, IReadOnlyList<Register> bits, ref int nextLocal, Budget budget) => Inputs == 0
        ? form.Instantiate(qubits, bits, ref nextLocal, budget)
        : throw new InvalidOperationException("The inputs have no values yet.");

    public ICircuitMacro? With(IReadOnlyList<double> inputs)
    {
        if (Inputs == 0)
            return form;
        var key = string.Join(' ', inputs.Select(BitConverter.DoubleToInt64Bits));
        return programs.TryGetValue(key, out var known) ? known : programs[key] = unroll(inputs);
    }
}
