using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Qasm.Gates;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>
/// Unrolls one program. It runs the classical part while it reads, with the outcomes of measurements as unknowns, so what is left
/// for the macro is gates with plain angles, measurements, resets, and tests and assignments on bits. This holds the parts.
/// </summary>
internal sealed class QasmInterpreter
{
    private readonly QasmScope global = new();
    private readonly Budget budget;
    private readonly DiagnosticLog log;
    private bool hasNotedNoEffect;

    public QasmInterpreter(int version, QasmInputs inputs, DiagnosticLog log, Budget budget)
    {
        Version = version;
        Inputs = inputs;
        this.log = log;
        this.budget = budget;
        Buffer = new(budget);
        Logic = new(Buffer);
        Forks = new(Buffer, Logic);
        Casts = new(version, Buffer, Logic, Forks, log);
        Arithmetic = new(version, Buffer, Logic, Forks, Casts, log);
        Functions = new(Logic, Forks, Casts, Arithmetic);
        Registers = new(Buffer);
        Expressions = new(this);
        Operands = new(this);
        Declarations = new(this);
        Statements = new(this);
        Control = new(this);
        Gates = new(this, log);
        Offer(StandardGates.BuiltIn(version));
    }

    public int Version { get; }

    public QasmInputs Inputs { get; }

    /// <summary>Whether it has included one of Quantinuum's headers.</summary>
    public bool IsQuantinuum { get; set; }

    public EventBuffer Buffer { get; }

    public BitBlasting Logic { get; }

    public SymbolicBranching Forks { get; }

    public Casts Casts { get; }

    public QasmOperators Arithmetic { get; }

    public QasmBuiltIns Functions { get; }

    public QasmRegisters Registers { get; }

    public QasmExpressions Expressions { get; }

    public QasmOperands Operands { get; }

    public QasmDeclarations Declarations { get; }

    public QasmStatements Statements { get; }

    public QasmControlFlow Control { get; }

    public GateCalls Gates { get; }

    /// <summary>One note serves the whole program.</summary>
    public void NoteNoEffect(TextSpan span)
    {
        if (!hasNotedNoEffect)
            log.Add(Notes.QasmWithoutEffect(span));
        hasNotedNoEffect = true;
    }

    public void RunGlobal(StatementContext statement)
    {
        try
        {
            Control.RunGlobal(statement, global);
        }
        catch (QasmFault)
        {
            QasmDeclarations.Excuse(statement, global);
            throw;
        }
    }

    public QasmProgram Finish() => Registers.Finish(budget);

    /// <summary>Adds the gates whose names are free.</summary>
    public void Offer(Dictionary<string, StandardGate> gates)
    {
        foreach (var (name, gate) in gates)
            global.Offer(name, gate);
    }
}
