using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Export.Prism;

/// <summary>
/// The initial configurations. PRISM can be given several, but its explicit engines then try every combination of values of all
/// the variables, and a state before them would spoil the count. So it starts with the least inputs, and the scheduler may raise
/// them while nobody has moved.
/// </summary>
internal sealed class PrismInitialStates
{
    private readonly PrismState state;
    private readonly ImmutableArray<ImmutableArray<int>> values;
    private readonly List<VariableId> inputs;

    public PrismInitialStates(Model model, PrismState state)
    {
        var space = model.Space;
        (this.state, values) = (state, space.Initial.Values());
        var variables = state.Variables.Select(each => each.Id).ToLookup(id => values[id.Value].Length > 1);
        inputs = [.. variables[true]];
        Condition = PrismTerm.All(variables[false]
            .Where(id => space.HasLoops || model.Layout[id] is PlaceVariable or TimerVariable)
            .Select(First)
            .Select(stored => stored.Variable.IsAmong([stored.Number])));

        // Coming back to the start that she left gains the scheduler nothing: she could as well have raised the inputs at once.
        var changed = model.Steps.SelectMany(step => step.Changes).Where(each => each.From != each.To);
        AreDeclared = space.HasLoops && changed.Any(change => values[change.Variable.Value].Length > 1)
            && !space.After(space.Reachable, space.Initial).IsEmpty;
    }

    public bool AreSeveral => inputs.Count > 0;

    /// <summary>Whether a run may lead from one start to another. Raising an input there would change its future.</summary>
    public bool AreDeclared { get; }

    /// <summary>True in just the initial ones among the reachable configurations.</summary>
    public PrismTerm Condition { get; }

    public PrismValue First(VariableId variable) => state.Store(new(variable, values[variable.Value][0]))!;

    public void WriteCommands(PrismPrinter output)
    {
        if (!AreSeveral || AreDeclared)
            return;
        output.Line();
        output.Comment("Before anyone moves, the scheduler may raise the inputs. That leads to each initial configuration.");
        foreach (var input in inputs)
        {
            var (variable, highest) = state.Store(new(input, values[input.Value][^1]))!;
            output.Line($"[input] start & {variable.Name}<{variable.Spell(highest)} -> ({variable.Name}'={variable.Name}+1);");
        }
    }

    public void WriteDeclaration(PrismPrinter output)
    {
        if (!AreDeclared)
            return;
        output.Line();
        output.Comment("The inputs may start with any value.");
        output.Line("init start endinit");
    }
}
