using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Faults.Qubits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults;

/// <summary>What happens in one run while it is replayed: its steps, its faults and its free choices.</summary>
internal sealed class RunLog(Network network, DiagnosticLog warnings)
{
    // The chance under which the full method, too, suspects rounding.
    private const double Unlikely = 1e-8;

    private readonly List<TranscriptStep> steps = [];
    private readonly List<List<string>> results = [];
    private readonly Dictionary<RegisterId, int> inputs = [];
    private readonly List<Fault> faults = [];
    private readonly List<string> choices = [];

    public void Input(RegisterId input, int value) => inputs[input] = value;

    public void Begin(FlatInstruction line, ProgramPoint? receiver)
    {
        if (line.Index > 0)
            return;
        steps.Add(new(line.Site, receiver, new(network[line.Site], Outcome: 0, Probability: 1)));
        results.Add([]);
    }

    public void Set(string name, int value) => results[^1].Add($"{name} = {value}");

    public void Drawn(QuantumAction action, RunOption option, Func<QubitOperand, QubitId> qubit)
    {
        var (e, site) = (action.Line.Event, action.Line.Site);
        var isTick = site.Place < 0;
        var span = isTick ? network.Tick.Span : network[site].Span;
        if (!isTick)
            steps[^1] = steps[^1] with { Outcome = new(network[site], option.Outcome, double.NaN) };
        if (option.Chance < Unlikely && e is Measure or MeasurePaulis)
            warnings.Add(Warnings.UnlikelyOutcome(span, option.Chance, isStated: false));

        if (Fault.Happens(e, option.Outcome))
        {
            faults.Add(Fault.Of(e, option.Outcome, site.Agent, site.Place, qubit));
        }
        else if (e is ApplyChannel { IsHeralded: true } channel)
        {
            faults[^1] = faults[^1] with { Paulis = Fault.PaulisOf(channel, option.Outcome) };
        }
        else if (e is Choose choose)
        {
            var choice = $"{network.NameOf(choose.Target)} = {option.Outcome}";
            choices.Add($"{network[site.Agent].Name} chooses {choice} on {network.Source.PlaceOf(span.Start)}");
        }
    }

    /// <summary>The run as the best that is known.</summary>
    public FaultAnswer Witness(double atLeast) => new(atLeast, [.. faults])
    {
        Choices = [.. inputs.Count > 0 ? [DescribeInputs()] : Array.Empty<string>(), .. choices],
    };

    /// <summary>The diagnostic about where the run gets to, with its steps as notes.</summary>
    public Diagnostic Explain(Diagnostic diagnostic, Budget budget) =>
        new RunTranscript(network, HasFailed(diagnostic) ? steps[..^1] : steps, index => results[index], budget)
            .Explain(diagnostic, DescribeInputs());

    // A guard or a delay fails before its step has begun.
    private bool HasFailed(Diagnostic diagnostic) => diagnostic.IsError && steps is [.., var (actor, receiver, _)]
        && (network[actor].Span == diagnostic.Span || network[receiver ?? actor].Span == diagnostic.Span);

    private string DescribeInputs() =>
        RunTranscript.DescribeInputs(network, input => inputs.GetValueOrDefault(input.Id, input.Range.Min));
}
