using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Stim;

/// <summary>A valid Stim circuit. As a macro it takes its qubits, then its detectors, then its observables.</summary>
/// <param name="QubitNumbers">Stim's numbers of the qubits that it acts on, in ascending order.</param>
internal sealed record StimCircuit(
    ImmutableArray<StimInstruction> Instructions, ImmutableArray<int> QubitNumbers, int Detectors, int Observables)
        : ICircuitMacro
{
    /// <summary>
    /// The parity of each detector, and then of each observable, in the noiseless run. Empty until that is known.
    /// </summary>
    public ImmutableArray<bool> Reference { get; private init; } = [];

    public int Qubits => QubitNumbers.Length;

    public int Bits => Detectors + Observables;

    public string Signature =>
        $"{Quoting.Count(Qubits, "qubit")}, {Quoting.Count(Detectors, "detector")}, {Quoting.Count(Observables, "observable")}";

    /// <summary>Null after errors, which are in the log.</summary>
    /// <param name="at">Where the DMC file names the path.</param>
    /// <exception cref="LimitException">The circuit nests or expands past a limit.</exception>
    public static StimCircuit? Read(string path, TextSpan at, SourceLoader loader, DiagnosticLog log, Budget budget)
    {
        try
        {
            if (loader.Open(path, at) is not { } file || new StimParser(file, log, budget).Parse() is not { } instructions)
                return null;
            var circuit = Survey(instructions, budget);
            if (circuit.Qubits + circuit.Bits > 0)
                return NoiselessRun.Parities(circuit, log, budget) is { } parities ? circuit with { Reference = parities } : null;
            log.Add(Errors.EmptyStimCircuit(at, path));
            return null;
        }
        catch (LimitException limit)
        {
            throw limit.At(at);
        }
    }

    public ImmutableArray<Event> Instantiate(
        IReadOnlyList<QubitOperand> qubits, IReadOnlyList<Register> bits, ref int nextLocal, Budget budget)
    {
        var output = new StimEvents(this, qubits, nextLocal, budget);
        new StimUnroller(this, bits, output, new(this, output)).Run();
        nextLocal = output.NextLocal;
        return [.. output.Events];
    }

    /// <summary>Each instruction as written, without unrolling.</summary>
    public IEnumerable<StimInstruction> Written()
    {
        var pending = new Stack<StimInstruction>(Instructions.Reverse());
        while (pending.TryPop(out var instruction))
        {
            yield return instruction;
            foreach (var inner in instruction.Body.Reverse())
                pending.Push(inner);
        }
    }

    private static StimCircuit Survey(ImmutableArray<StimInstruction> instructions, Budget budget)
    {
        SortedSet<int> qubits = [];
        var (size, detectors, observables) = (0.0, 0.0, 0.0);
        Visit(instructions, 1);
        return new(instructions, [.. qubits], (int)detectors, (int)observables);

        void Visit(ImmutableArray<StimInstruction> block, double times)
        {
            foreach (var instruction in block)
            {
                budget.Tick();
                var (effect, targets) = (instruction.Gate.Effect, instruction.Groups.SelectMany(group => group).ToList());
                if (effect != StimEffect.Pad)
                    qubits.UnionWith(targets.Where(target => !target.IsBit).Select(target => target.Value));
                detectors += effect == StimEffect.Detector ? times : 0;
                observables = Math.Max(observables, effect == StimEffect.Observable ? instruction.Arguments[0] + 1 : 0);

                // An event has about two operands. This refuses a vast circuit before any of it is unrolled.
                size += times * Math.Max(instruction.Groups.Length, Math.Max(1, targets.Count / 2));
                RequireSize(size + observables, instruction.Span, budget);
                Visit(instruction.Body, times * instruction.Repetitions);
            }
        }
    }

    private static void RequireSize(double events, TextSpan span, Budget budget)
    {
        const string Cause = "The circuit unrolls to too many events";
        if (events > Array.MaxLength / 2)
            throw budget.Beyond(Limit.Events, Cause, "No list can be as long", span);
        budget.Require(Limit.Events, (long)events, Cause, span);
    }
}
