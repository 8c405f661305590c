using System.Diagnostics;
using System.Globalization;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Export.Ispl.Compact;

/// <summary>
/// The configuration in as few bits as it takes, since MCMAS spends most of its time reordering them. Values of an agent's
/// variable share a code where her place tells them apart, and one qubit of each system names it. What has one code is not
/// stored.
/// </summary>
internal sealed class PackedState : IStorage
{
    private const string Entangled = "entangled";

    // Finding which values can share a code takes the square of their number.
    private const int MostValuesShared = 256;

    private readonly Model model;
    private readonly VariableLayout layout;
    private readonly ImmutableArray<ImmutableArray<int>> initial;
    private readonly Dictionary<VariableId, List<ValuePhase>> phases;
    private readonly IsplVariable?[] variables;
    private readonly Dictionary<FactorAssignment, IsplEquality> codes = [];

    public PackedState(Model model)
    {
        (this.model, layout, initial) = (model, model.Layout, model.Space.Initial.Values());
        phases = PlaceDependentValues.Of(model, initial);
        variables = new IsplVariable?[layout.Count];
        var numeric = IsplIntegers.InArithmetic(model);
        var moving = model.Steps.SelectMany(step => step.Positions).Select(at => at.Agent).ToHashSet();
        foreach (var id in Enumerable.Range(0, layout.Count).Select(level => new VariableId(level)))
        {
            model.Space.Forest.Budget.Poll();
            var values = model.Space.Values[id.Value];
            if (layout[id] is QubitVariable)
                Declare(id, values.Select(value => (value, SystemCode(id, value))));
            else if (numeric.Contains(id) && layout[id] is RegisterVariable register)
                DeclareInteger(id, register);
            else if (layout[id] is not PlaceVariable place)
                DeclareShared(id);
            else if (moving.Contains(place.Agent) || values.Length > 1)
                Declare(id, values.Select(value => (value, $"{value}")), Interval.Covering(0, values[^1]));
        }
    }

    public IEnumerable<IsplVariable> Variables => variables.OfType<IsplVariable>();

    public IsplExpression Initially => IsplExpression.All(variables.Select((variable, level) =>
        variable?.IsOneOf(CodesOf(new(level), initial[level])) ?? IsplExpression.True));

    /// <summary>Null if it is not stored.</summary>
    public IsplVariable? this[VariableId variable] => variables[variable.Value];

    /// <summary>What is stored when a variable gets a value.</summary>
    public IsplEquality? Store(FactorAssignment value) => codes.GetValueOrDefault(value);

    /// <summary>The test for a value, at a known place of the variable's agent. Null if it cannot fail.</summary>
    public IsplEquality? Is(FactorAssignment test) => Store(
        layout[test.Variable] is QubitVariable
            ? model.Factors.TestFor(model.Factors.FactorAt(test.Variable, test.Value)!)
            : test);

    public IsplExpression Test(VariableId variable, IReadOnlyList<int> values)
    {
        if (layout[variable] is QubitVariable)
            return IsplExpression.Any(values.Select(value => Is(new(variable, value)) ?? IsplExpression.True));
        if (layout[variable] is PlaceVariable)
            return this[variable]!.IsAmong(values);
        var (timeline, place) = (phases[variable], this[layout.PlaceOf(layout.OwnerOf(variable)!.Value)]);
        return IsplExpression.Any(timeline.Select((phase, i) =>
        {
            var wanted = phase.Values.Intersect(values).ToList();
            var last = i + 1 < timeline.Count ? timeline[i + 1].Start - 1 : int.MaxValue;
            return wanted.Count == 0 ? IsplExpression.False : IsplExpression.All(
                place?.IsBetween(phase.Start, last) ?? IsplExpression.True,
                wanted.Count == phase.Values.Length ? IsplExpression.True : this[variable]!.IsOneOf(CodesOf(variable, wanted)));
        }));
    }

    public IsplVariable IntegerOf(VariableId register) => this[register]!;

    private static string Padded(int number, int count) =>
        number.ToString(CultureInfo.InvariantCulture).PadLeft($"{count}".Length, '0');

    private List<string> CodesOf(VariableId variable, IEnumerable<int> values) =>
        [.. values.Select(value => codes[new(variable, value)].Value).Distinct()];

    private string SystemCode(VariableId variable, int value) =>
        model.Factors.FactorAt(variable, value) is { } factor && model.Factors.CarrierOf(factor.Qubits) == variable
            ? model.Substates[factor.Substate] + (factor.Qubits.Length > 1 ? $"_on_{string.Join('_', factor.Qubits)}" : "")
            : Entangled;

    private void DeclareInteger(VariableId id, RegisterVariable register) => Declare(
        id,
        model.Space.Values[id.Value].Select(value => (value, IsplIntegers.Spell(register, value))),
        IsplIntegers.TypeOf(register.Range, mayBeUndefined: true));

    private void DeclareShared(VariableId id)
    {
        var values = phases[id].SelectMany(phase => phase.Values).Distinct().Order().ToList();
        var colours = values.Count > MostValuesShared
            ? values.Index().ToDictionary(each => each.Item, each => each.Index)
            : Colours(id);
        var count = colours.Values.Max() + 1;
        if (count == 2)
            Declare(id, colours.Select(each => (each.Key, each.Value == 1 ? "true" : "false")), new TruthValue());
        else
            Declare(id, colours.Select(each => (each.Key, $"c{Padded(each.Value, count)}")));
    }

    private Dictionary<int, int> Colours(VariableId id)
    {
        Dictionary<int, int> colours = [];
        var meetings = phases[id].SelectMany(phase => phase.Values, (phase, value) => (phase, value))
            .ToLookup(each => each.value);
        foreach (var met in meetings.OrderBy(met => met.Key))
        {
            var used = met.SelectMany(each => each.phase.Values).Select(other => colours.GetValueOrDefault(other, -1))
                .ToHashSet();
            colours[met.Key] = Enumerable.Range(0, colours.Count + 1).First(colour => !used.Contains(colour));
        }
        return colours;
    }

    private void Declare(VariableId id, IEnumerable<(int Value, string Code)> coding, IsplType? type = null)
    {
        var table = coding.ToList();
        type ??= new Enumeration([.. table.Select(each => each.Code).Distinct()]);
        if (type.Size == 1)
            return;

        // MCMAS builds "nothing else changes" in the order of the names, and is quicker when that is the order of the variables.
        var name = $"v{Padded(id.Value, layout.Count)}_{NameScope.Flatten(Describe(id))}";
        var variable = variables[id.Value] = new(IsplAgent.Environment, name, type);
        foreach (var (value, code) in table)
            codes[new(id, value)] = variable.Is(code);
    }

    private string Describe(VariableId id) =>
        layout.OwnerOf(id) is { } owner ? $"{model.Network[owner].Name}_{OwnName(id)}" : OwnName(id);

    private string OwnName(VariableId id) => layout[id] switch
    {
        PlaceVariable => "pc",
        TimerVariable => "waited",
        RegisterVariable bit => model.Network[bit.Register].Name,
        NameVariable name => model.Network[name.Name].Name,
        FlagVariable flag => $"q{flag.Qubit}",
        QubitVariable qubit => $"q{qubit.Qubit}",
        var other => throw new UnreachableException($"Unhandled variable {other}"),
    };
}
