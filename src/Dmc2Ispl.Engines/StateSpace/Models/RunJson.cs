using System.Text.Json;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>Runs and configurations as data.</summary>
internal sealed class RunJson(Utf8JsonWriter json, Model model)
{
    private readonly ModelPrinter printer = new(model);

    public void Write(Run run)
    {
        json.WriteStartObject();
        json.WriteStartArray("steps");
        foreach (var rule in run.Rules)
            Write(rule);
        json.WriteEndArray();
        if (run.LoopFrom is { } from)
            json.WriteNumber("loopFrom", from);
        json.WriteEndObject();
    }

    public void Write(Rule rule)
    {
        json.WriteStartObject();
        if (rule.Step.IsTick)
            json.WriteString("event", Tick.Word);
        else
            Write(rule.Step.Actor);
        if (rule.Step.Partner is { } partner)
        {
            json.WriteStartObject("partner");
            Write(partner);
            json.WriteEndObject();
        }
        var e = rule.Step.Instruction.Event;
        if (!e.Audience().IsEmpty)
            WriteListeners(rule.Step);
        if (e is Test || e.Branches() is Branching.SeenChance or Branching.Choice)
            json.WriteNumber("outcome", rule.Outcome);
        var isChancy = e is MacroCall or ApplyChannel || e.Branches() == Branching.SeenChance;
        if (rule.Probability < 1 || (isChancy && !double.IsNaN(rule.Probability)))
            json.WriteNumber("probability", Math.Round(rule.Probability, 12));
        json.WriteStartArray("changes");
        foreach (var effect in printer.Effects(rule))
            json.WriteStringValue(effect);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    public void WriteConfiguration(ImmutableArray<int> configuration)
    {
        json.WriteStartObject();
        json.WriteStartObject("agents");
        foreach (var agent in model.Network.Agents)
            WriteLocalState(agent, configuration);
        json.WriteEndObject();
        if (model.HasSubstates)
            WriteSystems(configuration);
        json.WriteEndObject();
    }

    private void WriteListeners(Step step)
    {
        json.WriteStartArray("listeners");
        foreach (var listener in step.Receivers)
        {
            json.WriteStartObject();
            Write(listener);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private void WriteSystems(ImmutableArray<int> configuration)
    {
        json.WriteStartArray("systems");
        foreach (var factor in model.Factors.In(configuration))
        {
            json.WriteStartObject();
            json.WriteStartArray("qubits");
            foreach (var qubit in factor.Qubits)
                json.WriteNumberValue(qubit.Value);
            json.WriteEndArray();
            json.WriteString("substate", model.Substates[factor.Substate]);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private void Write(ProgramPoint at)
    {
        json.WriteString("agent", model.Network[at.Agent].Name);
        json.WriteString("event", printer.InstructionAt(at).Text);
        json.WriteNumber("line", printer.LineOf(at));
    }

    // Undefined bits, flags of 0 and names that stand for nothing are left out.
    private void WriteLocalState(Agent agent, ImmutableArray<int> configuration)
    {
        var (network, layout) = (model.Network, model.Layout);
        json.WriteStartObject(agent.Name);
        json.WriteNumber("place", configuration[layout.PlaceOf(agent.Id).Value]);
        if (layout.TimerOf(agent.Id) is { } timer)
            json.WriteNumber("waited", configuration[timer.Value]);
        Section<RegisterVariable>("bits", bit => network[bit.Register].Name, (bit, value) => bit.NumberAt(value));
        Section<FlagVariable>("flags", flag => flag.Qubit.ToString(), (_, value) => value == FlagVariable.NotHeld ? null : value);
        Section<NameVariable>("names", name => network[name.Name].Name, (name, value) => layout.QubitAt(name.Name, value)?.Value);
        json.WriteEndObject();

        void Section<T>(string title, Func<T, string> key, Func<T, int, int?> number)
        {
            json.WriteStartObject(title);
            foreach (var id in layout.ObservedBy(agent.Id))
            {
                if (layout[id] is T variable && number(variable, configuration[id.Value]) is { } value)
                    json.WriteNumber(key(variable), value);
            }
            json.WriteEndObject();
        }
    }
}
