using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>How a network begins.</summary>
internal static class InitialConfigurations
{
    public static ImmutableArray<Factor> Declare(ExplorationContext context, List<Diagnostic> warnings) =>
        [.. context.Network.InitialStates.SelectMany(state => Declare(state, context, warnings))];

    public static StateSet Configurations(ExplorationContext context, ImmutableArray<Factor> factors)
    {
        var forest = context.Forest;
        var layout = context.Layout;
        var coding = context.Layout.Coding;
        var values = Values(context, factors);
        ImmutableArray<ImmutableArray<int>> digits =
        [
            .. Enumerable.Range(0, coding.Depth)
                .Select(level => coding[level].IsWhole ? values[coding[level].Variable] : [coding.DigitAt(level, 0)]),
        ];
        var all = forest.Product(digits, coding);
        return context.Abstraction is not { } abstraction ? all : new ConditionFilter(forest, coding, digits).Where(
            all, new AllOf([.. abstraction.Draws.OfType<InputDraw>().Select(draw => Agreeing(draw, layout, forest))]));
    }

    private static ImmutableArray<Factor> Declare(InitialState initial, ExplorationContext context, List<Diagnostic> warnings)
    {
        try
        {
            var declared = context.Engine.Declare(initial.State, initial.Qubits);
            if (declared.NearlyProduct)
                warnings.Add(Warnings.NearlyProductState(initial.Span));
            return declared.Factors;
        }
        catch (LimitException limit)
        {
            throw limit.At(initial.Span);
        }
    }

    private static ImmutableArray<ImmutableArray<int>> Values(ExplorationContext context, ImmutableArray<Factor> factors)
    {
        var (network, layout) = (context.Network, context.Layout);
        var values = new int[layout.Count];
        foreach (var (variable, value) in factors.SelectMany(factor => context.Factors.ValuesFor(factor)))
            values[variable.Value] = value;
        foreach (var agent in network.Agents)
        {
            foreach (var qubit in agent.Held)
                values[layout.FlagOf(agent.Id, qubit)!.Value.Value] = FlagVariable.Held;
            foreach (var qubit in agent.Known)
                values[layout.FlagOf(agent.Id, qubit)!.Value.Value] = FlagVariable.Known;
        }
        return
        [
            .. layout.Variables.Select(ImmutableArray<int> (variable, index) => variable switch
            {
                RegisterVariable bit =>
                    network[bit.Register].IsInput ? [.. Enumerable.Range(0, bit.Range.Count)] : [bit.Undefined],
                PlaceVariable or TimerVariable => [0],
                NameVariable => [NameVariable.Unset],
                FlagVariable or QubitVariable => [values[index]],
                InputDraw draw => [.. Enumerable.Range(1, network[draw.Input].Range.Count)],
                DrawVariable => [DrawVariable.NotDrawn],
                _ => throw new UnreachableException($"Unhandled variable {variable}"),
            }),
        ];
    }

    // That an input's register holds what its draw says.
    private static Among Agreeing(InputDraw draw, VariableLayout layout, Forest forest)
    {
        var (kept, register) = (layout.Of(draw), layout.Of(draw.Input));
        var (upper, mark) = (kept.Value < register.Value ? 1 : 0, forest.Mark);
        for (var value = 0; value < layout.Network[draw.Input].Range.Count; value++)
            forest.Push(value + upper, forest.Nodes.Intern([new(value + 1 - upper, NodeTable.End)]));
        return new(upper == 1 ? [kept, register] : [register, kept], forest.Hold(forest.Build(mark)));
    }
}
