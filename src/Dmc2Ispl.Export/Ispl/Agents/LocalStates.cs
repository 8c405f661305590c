using System.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Export.Ispl.Agents;

/// <summary>The variables of the agents themselves: section 3.1 of the paper.</summary>
internal sealed class LocalStates
{
    private readonly Model model;
    private readonly VariableLayout layout;
    private readonly HashSet<VariableId> numeric;
    private readonly IsplVariable[] variables;
    private readonly ImmutableArray<IsplVariable> actions;

    public LocalStates(Model model)
    {
        (this.model, layout, numeric) = (model, model.Layout, IsplIntegers.InArithmetic(model));
        AgentNames = IsplNames.NewScope().TakeAll(model.Network.Agents.Select(agent => agent.Name));
        actions = ImmutableArray.CreateRange(AgentNames, IsplVariable.ActionOf);
        variables = new IsplVariable[layout.Count];
        foreach (var agent in model.Network.Agents)
            Declare(agent);
    }

    public ImmutableArray<string> AgentNames { get; }

    public IsplVariable this[VariableId variable] => variables[variable.Value];

    /// <summary>The paper counts events from 1.</summary>
    public static int CounterAt(int place) => place + 1;

    public IsplVariable ActionOf(AgentId agent) => actions[agent.Value];

    /// <summary>In the paper's order: bits and integers, qubit names, flags, her ticks, the counter.</summary>
    public IEnumerable<VariableId> Of(AgentId agent) => layout.ObservedBy(agent).OrderBy(variable => layout[variable] switch
    {
        RegisterVariable bit => (0, bit.Register.Value),
        NameVariable name => (1, name.Name.Value),
        FlagVariable flag => (2, flag.Qubit.Value),
        TimerVariable => (3, 0),
        _ => (4, 0),
    });

    public IsplEquality Is(FactorAssignment test) => this[test.Variable].Is(Spell(test.Variable, test.Value));

    public IsplEquality IsAt(ProgramPoint at) => Is(new(layout.PlaceOf(at.Agent), at.Place));

    public IsplExpression Test(VariableId variable, IReadOnlyList<int> values) => layout[variable] is PlaceVariable
        ? this[variable].IsAmong([.. values.Select(CounterAt)])
        : layout[variable] is RegisterVariable register && HasRange(register)
            ? this[variable].IsAmong([.. values.Select(value => register.Range.Min + value)])
        : IsOneOf(variable, values);

    /// <summary>With equalities alone, as InitStates demands.</summary>
    public IsplExpression IsOneOf(VariableId variable, IEnumerable<int> values) =>
        IsplExpression.Any(values.Select(value => Is(new(variable, value))));

    private static bool HasRange(RegisterVariable register) =>
        register.Range != ValueRange.Bit && IsplIntegers.FitsARange(register.Range);

    private string Spell(VariableId variable, int value) => layout[variable] switch
    {
        PlaceVariable => $"{CounterAt(value)}",
        TimerVariable => $"t{value}",
        RegisterVariable register when numeric.Contains(variable) || HasRange(register) => IsplIntegers.Spell(register, value),
        RegisterVariable register when register.Range == ValueRange.Bit => value switch { 0 => "zero", 1 => "one", _ => "undef" },
        RegisterVariable register => register.NumberAt(value) is { } number ? $"n{Numerals.InName(number)}" : "undef",
        FlagVariable => value switch { FlagVariable.NotHeld => "absent", FlagVariable.Held => "held", _ => "known" },
        NameVariable name => layout.QubitAt(name.Name, value) is { } qubit ? $"qubit{qubit}" : "undef",
        var other => throw new UnreachableException($"Unhandled variable {other}"),
    };

    private void Declare(Agent agent)
    {
        List<(VariableId Id, IsplType Type, string? Given)> all = [.. Of(agent.Id).Select(id => (id, TypeOf(id), GivenName(id)))];

        // MCMAS cannot tell a variable from a value of the same name.
        var scope = IsplNames.NewScope(all.Select(each => each.Type).OfType<Enumeration>().SelectMany(type => type.Values));
        foreach (var (id, type, _) in all.Where(each => each.Given is null))
        {
            var name = scope.Take(
                layout[id] switch { FlagVariable flag => $"q{flag.Qubit}", TimerVariable => "waited", _ => "pc" });
            variables[id.Value] = new(AgentNames[agent.Id.Value], name, type);
        }
        var named = all.FindAll(each => each.Given is not null);
        foreach (var ((id, type, given), name) in named.Zip(scope.TakeAll(named.Select(each => each.Given!))))
        {
            var comment = layout[id] switch
            {
                RegisterVariable register when register.Range != ValueRange.Bit => $"{given}: {register.Range}"
                    + (HasRange(register) && !IsInput(register) ? $"; {Spell(id, register.Undefined)} is undefined" : ""),
                _ when numeric.Contains(id) => $"{given}, in a long sum; 2 is undefined",
                _ => name == given ? null : given,
            };
            variables[id.Value] = new(AgentNames[agent.Id.Value], name, type, comment);
        }
    }

    private bool IsInput(RegisterVariable register) => model.Network[register.Register].IsInput;

    private string? GivenName(VariableId variable) => layout[variable] switch
    {
        RegisterVariable bit => model.Network[bit.Register].Name,
        NameVariable name => model.Network[name.Name].Name,
        _ => null,
    };

    private IsplType TypeOf(VariableId variable)
    {
        return layout[variable] switch
        {
            PlaceVariable place => Interval.Covering(CounterAt(0), CounterAt(model.Network[place.Agent].End)),
            RegisterVariable register when HasRange(register) =>
                IsplIntegers.TypeOf(register.Range, mayBeUndefined: !IsInput(register)),
            RegisterVariable bit when numeric.Contains(variable) => IsplIntegers.TypeOf(bit.Range, mayBeUndefined: true),
            RegisterVariable bit when bit.Range == ValueRange.Bit =>
                IsInput(bit) ? Enumerate(0, 1) : Enumerate(0, 1, bit.Undefined),
            FlagVariable => Enumerate(FlagVariable.NotHeld, FlagVariable.Held, FlagVariable.Known),
            _ => Enumerate(model.Space.Values[variable.Value]),
        };

        Enumeration Enumerate(params IEnumerable<int> values) => new([.. values.Select(value => Spell(variable, value))]);
    }
}
