using System.Globalization;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Tests.Frontend.Binding;

/// <summary>Runs the front end alone, and shows what it made in a short form that tests compare.</summary>
internal static class Loading
{
    public static Result<Network> Load(string text, params (string Name, string Value)[] defines) =>
        FrontEnd.Load(new SourceText("test.dmc", text), new Budget(), defines.ToDictionary());

    public static IEnumerable<string> Codes(string text) => Load(text).Diagnostics.Select(diagnostic => diagnostic.Code);

    public static string Printed(this Diagnostic diagnostic, string text, bool colour = false)
    {
        var writer = new StringWriter();
        DiagnosticPrinter.Write(writer, diagnostic, "test.dmc", new SourceText("test.dmc", text), colour);
        return writer.ToString();
    }

    public static IEnumerable<string> Events(this Network network, int agent = 0) =>
        network.Agents[agent].Instructions.Select(instruction => network.Show(instruction.Event));

    public static string Show(this Network network, object item)
    {
        return item switch
        {
            null => "-",
            double number => number.ToString("0.####", CultureInfo.InvariantCulture),
            NumberedQubit qubit => $"{qubit.Qubit}",
            NamedQubit qubit => network[qubit.Name].Name,
            AgentId agent => network[agent].Name,
            AgentRegister bit => network[bit.Id].Name,
            LocalRegister bit => $"#{bit.Index}",
            Literal constant => network.Show(constant.Value),
            BitSum sum => Form("+", [.. sum.Terms]),
            BitProduct product => Form("*", [.. product.Factors]),
            Total total => Form("add", [.. total.Terms]),
            Binary binary => Form(binary.Operator, binary.Left, binary.Right),
            FunctionCall call => Form(call.Function, call.Argument),
            MeasurePaulis measure => Form(string.Concat(measure.Paulis), [.. measure.Qubits, measure.Outcome]),
            ApplyChannel channel => Form(channel.Kind, [.. channel.Qubits, .. channel.Probabilities]),
            AddToTally tally => Form("tally", network.Tallies[tally.Tally.Value], tally.Amount),
            Conditional test => Form("if", test.Condition, Form("", [.. test.Then]), Form("", [.. test.Else])),
            WState state => $"w{state.QubitCount}",
            ChanceOf chance => Form("P", chance.Formula),
            MeanOf mean => Form("Mean", mean.Value),
            MeanOfTally mean => Form("Tally", network.Tallies[mean.Tally.Value]),
            FidelityTo target => Form("Fidelity", string.Join(',', target.Qubits), target.State),
            FidelityToInitial target => Form("Initial", string.Join(',', target.Qubits), string.Join(',', target.Initial)),
            GuessOf guess => Form("Guess", [Form(guess.Guessers.Name, [.. guess.Guessers.Members]), .. guess.Secrets]),
            AttackBy attack => Form("Attack", attack.Attacker, attack.Goal),
            ApplyGate gate => Form(gate.Kind, [.. gate.Qubits, .. gate.Angles]),
            Correct correction => Form($"c{correction.Pauli}", correction.Qubit, correction.Signal),
            Measure measure => Form("M", measure.Qubit, measure.Angle, measure.S, measure.T, measure.Outcome),
            Prepare prepare => Form("Prep", [.. prepare.Qubits, prepare.State]),
            Send send => Form("c!", send.To, send.Value),
            Receive receive => Form("c?", receive.From, receive.Target),
            SendQubit send => Form("qc!", send.To, send.Qubit),
            ReceiveQubit receive => Form("qc?", receive.From, receive.Qubit),
            Assign assign => Form(":=", assign.Target, assign.Value),
            Choose choose => Form("choose", choose.Target),
            Flip flip => Form("flip", flip.Target, flip.Probability),
            Test test => Form("test", test.Condition, test.Else),
            MacroCall call => Form(call.Name, [.. call.Events]),
            KetSum sum =>
                Form("kets", [.. sum.Kets.Select(ket => Form(ket.Symbols, ket.Coefficient.Real, ket.Coefficient.Imaginary))]),
            AmplitudeList list => Form("amplitudes", [.. list.Amplitudes.Select(value => Form("", value.Real, value.Imaginary))]),
            UnknownState unknown => $"?{unknown.Index}",
            Truth truth => truth.Value ? "true" : "false",
            Not not => Form("not", not.Operand),
            And and => Form("and", [.. and.Operands]),
            Or or => Form("or", [.. or.Operands]),
            Implies implies => Form("->", implies.Left, implies.Right),
            Temporal temporal => Form(temporal.Operator, temporal.Operand),
            Until until => Form(until.OnAllPaths ? "AU" : "EU", until.Left, until.Right),
            Knows knows => Form("K", knows.Agent, knows.Operand),
            GroupKnows knows => Form(knows.Operator, knows.Group.Name, knows.Operand),
            BitAtom atom => network.Show(atom.Expression),
            InitAtom atom => Form("init", string.Join(',', atom.Qubits), string.Join(',', atom.Initial)),
            SameStateAtom atom => Form("same", string.Join(',', atom.Left), string.Join(',', atom.Right)),
            StateAtom atom => Form("state", string.Join(',', atom.Qubits), atom.State),
            HasAtom atom => Form("has", atom.Agent, atom.Qubit),
            KnownStateAtom atom => Form("known", atom.Agent, atom.Qubit),
            DoneAtom => "DONE",
            DeadlockAtom => "DEADLOCK",
            _ => item.ToString(),
        };

        string Form(object head, params object[] parts) =>
            $"{head}({string.Join(' ', parts.Select(part => network.Show(part)))})";
    }
}
