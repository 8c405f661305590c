using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;

namespace Dmc2Ispl.Export.Prism;

/// <summary>Writes a model as a Markov decision process, in which PRISM finds one state for each configuration.</summary>
internal sealed class PrismWriter
{
    private readonly Model model;
    private readonly PrismState state;
    private readonly PrismInitialStates starts;
    private readonly PrismPrinter output;

    private PrismWriter(Model model, PrismPrinter output)
    {
        (this.model, this.output, state) = (model, output, new(model));
        starts = new(model, state);
    }

    /// <param name="properties">Takes the queries. Without it they are comments at the end of the model.</param>
    public static void Write(Model model, FormulaChecker checker, TextWriter output, TextWriter? properties, Budget budget) =>
        DeepStack.Run(() =>
        {
            var queries = new PrismQueries(model, checker.ForQueries);
            var writer = new PrismWriter(model, new(output, budget));
            writer.WriteHeading();
            writer.WriteModule(budget);
            queries.WriteLabels(writer.state, writer.output);

            var printer = new PrismPrinter(properties ?? output, budget) { Wraps = properties is not null };
            if (properties is null)
                printer.Line();
            printer.Comment(
                properties is null ? "The queries. With -o they go to a .props file." : "Written by dmc2ispl: the queries.");
            queries.WriteQueries(writer.starts, printer, prefix: properties is null ? "// " : "");
            return output;
        });

    private void WriteHeading()
    {
        output.Comment("Written by dmc2ispl. A state is a configuration of the network, and the scheduler picks the next step.");
        output.Comment("An agent has her counter (Alice_pc), her variables (Alice_x) and her flag for each qubit (Alice_q1).");
        output.Comment("A qubit (q1) names its substate. Of an entangled system, one qubit does. What is constant is left out.");
        output.Line();
        output.Line("mdp");
        if (model.Substates.All.Count > 0)
            output.Line();
        foreach (var line in ExportComments.OnSubstates(model))
            output.Comment(line);
        var named = state.Variables.Select(each => each.Variable.Constants).Where(constants => !constants.IsEmpty).ToList();
        if (named.Count > 0)
            output.Line();
        var flagsFirst = named.Distinct().OrderBy(each => each != PrismState.Flags);
        foreach (var (number, name) in flagsFirst.SelectMany(each => each.Index()).Distinct())
            output.Line($"const int {name} = {number};");

        output.Line();
        output.Comment("The configuration is an initial one.");
        output.Write("formula start = ").Write(starts.Condition).Line(";");
        output.Comment("No step is left.");
        output.Write("formula ended = ").Write(Ended()).Line(";");
    }

    private PrismTerm Ended() => PrismTerm.All(
    [
        .. model.Steps.Where(step => step is { Partner: null, IsGuarded: false })
            .GroupBy(step => step.Actor.Agent, step => step.Actor.Place)
            .Select(own => IsElsewhere(model.Layout.PlaceOf(own.Key), own)),
        .. model.Steps.Where(step => step.Partner is not null || step.IsGuarded)
            .Select(step => PrismTerm.Not(state.Translate(model.Awaits(step)))),
    ]);

    private PrismTerm IsElsewhere(VariableId place, IEnumerable<int> places) =>
        state.Translate(new OneOf(place, [.. model.Space.Values[place.Value].Except(places)]));

    private void WriteModule(Budget budget)
    {
        output.Line();
        output.Line("module network");
        output.Indent = 2;
        foreach (var (id, variable) in state.Variables)
        {
            output.Write(FormattableString.Invariant($"{variable.Name} : [{variable.Numbers[0]}..{variable.Numbers[^1]}]"))
                .Write(starts.AreDeclared ? ";" : $" init {variable.Spell(starts.First(id).Number)};");
            if (variable.Comment is { } comment)
                output.Comment(comment);
            else
                output.Line();
        }
        if (!state.Variables.Any())
            output.Write("unused : [0..1] init 0;").Comment("nothing ever changes, and PRISM demands a variable");
        starts.WriteCommands(output);

        var rewards = new PrismRewards(model);
        var commands = new PrismCommands(model, state, rewards, output, budget);
        foreach (var step in model.Steps)
        {
            output.Line();
            commands.Write(step);
        }
        output.Line();
        output.Line("[idle] ended -> true;");
        output.Indent = 0;
        output.Line("endmodule");
        starts.WriteDeclaration(output);
        rewards.Write(output);
    }
}
