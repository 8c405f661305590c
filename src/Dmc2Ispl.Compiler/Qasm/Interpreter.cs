using Dmc2Ispl.Qasm.Classical;
using Dmc2Ispl.Qasm.Gates;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Qasm.QasmParser;

namespace Dmc2Ispl.Qasm;

/// <summary>
/// Unrolls one program. It runs the classical part while it reads, with the outcomes of measurements as unknowns, so what is left
/// for the macro is gates with plain angles, measurements, resets, and tests and assignments on bits. This holds the parts.
/// </summary>
internal sealed class Interpreter
{
    private readonly Scope global = new();
    private readonly Budget budget;

    public Interpreter(int version, DiagnosticLog log, Budget budget)
    {
        (Version, this.budget) = (version, budget);
        Tape = new(budget);
        Logic = new(Tape);
        Forks = new(Tape, Logic);
        Casts = new(Tape, Logic, Forks, log);
        Arithmetic = new(version, Tape, Logic, Forks, Casts, log);
        Functions = new(Logic, Forks, Casts, Arithmetic);
        Registers = new(Tape);
        (Expressions, Operands, Declarations, Statements) = (new(this), new(this), new(this), new(this));
        (Control, Gates) = (new(this), new(this, log));
        Offer(StandardGates.BuiltIn(version));
    }

    public int Version { get; }

    public Tape Tape { get; }

    public Logic Logic { get; }

    public Forks Forks { get; }

    public Casts Casts { get; }

    public Arithmetic Arithmetic { get; }

    public Functions Functions { get; }

    public Registers Registers { get; }

    public Expressions Expressions { get; }

    public Operands Operands { get; }

    public Declarations Declarations { get; }

    public Statements Statements { get; }

    public ControlFlow Control { get; }

    public GateCalls Gates { get; }

    /// <summary>False if the path is not that of a standard file.</summary>
    public bool IncludeLibrary(string path)
    {
        var library = StandardGates.Library(path);
        Offer(library ?? []);
        return library is not null;
    }

    public void RunGlobal(StatementContext statement)
    {
        try
        {
            Control.RunGlobal(statement, global);
        }
        catch (QasmFault)
        {
            Declarations.Excuse(statement, global);
            throw;
        }
    }

    public QasmProgram Finish() => Registers.Finish(budget);

    private void Offer(Dictionary<string, StandardGate> gates)
    {
        foreach (var (name, gate) in gates)
            global.Offer(name, gate);
    }
}
