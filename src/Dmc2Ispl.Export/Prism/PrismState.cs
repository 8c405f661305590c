using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Language.Networks;
using static System.FormattableString;

namespace Dmc2Ispl.Export.Prism;

/// <summary>
/// A configuration as PRISM's variables, one state for each. What never changes is left out, and one qubit of each system names
/// it.
/// </summary>
internal sealed class PrismState
{
    public const string Entangled = "entangled";
    public static readonly ImmutableArray<string> Flags = ["absent", "held", "known"];

    private readonly Model model;
    private readonly VariableLayout layout;
    private readonly PrismVariable?[] variables;
    private readonly Dictionary<FactorAssignment, PrismValue> codes = [];

    public PrismState(Model model)
    {
        (this.model, layout) = (model, model.Layout);
        variables = new PrismVariable?[layout.Count];
        var all = Enumerable.Range(0, layout.Count).Select(level => new VariableId(level))
            .Where(id => model.Space.Values[id.Value].Length > 1)
            .ToLookup(id => layout[id] is QubitVariable);
        foreach (var id in all[true])
            DeclareQubit(id);
        foreach (var (id, name) in all[false].Zip(Names.TakeAll(all[false].Select(Wish))))
            DeclareLocal(id, name);
    }

    /// <summary>
    /// No word of PRISM's, and none that the file always has, holds an underscore. Every name that is made of the user's does.
    /// </summary>
    public NameScope Names { get; } = new(_ => false);

    /// <summary>In the order of our diagrams, which suits PRISM's too.</summary>
    public IEnumerable<(VariableId Id, PrismVariable Variable)> Variables =>
        variables.Index().Where(each => each.Item is not null).Select(each => (new VariableId(each.Index), each.Item!));

    /// <summary>Null if it is not stored.</summary>
    public PrismVariable? this[VariableId variable] => variables[variable.Value];

    /// <summary>What is stored when a variable gets a value.</summary>
    public PrismValue? Store(FactorAssignment value) => codes.GetValueOrDefault(value);

    /// <summary>The test for a value that is not just "entangled". Null if it cannot fail.</summary>
    public PrismValue? Is(FactorAssignment test) => layout[test.Variable] is QubitVariable
        ? Store(model.Factors.TestFor(model.Factors.FactorAt(test.Variable, test.Value)!))
        : Store(test);

    public PrismTerm IsAt(ProgramPoint at) => Translate(new OneOf(layout.PlaceOf(at.Agent), [at.Place]));

    public PrismTerm Translate(Condition condition) => condition switch
    {
        OneOf test => Translate(test),
        Negation negation => PrismTerm.Not(Translate(negation.Operand)),
        AllOf all => PrismTerm.All(all.Operands.Select(Translate)),
        AnyOf any => PrismTerm.Any(any.Operands.Select(Translate)),
        OddParity parity => PrismTerm.Odd([.. parity.Operands.Select(Translate)]),
        ArithmeticCondition arithmetic when arithmetic.IsPortable() => new PrismArithmetic(arithmetic, model, this).Holds(),
        ArithmeticCondition arithmetic => Translate(SetCondition.Of(arithmetic, model)),
        _ => throw new UnreachableException($"Unhandled condition {condition}"),
    };

    public static PrismTerm Cover(IEnumerable<SequenceKey<PrismValue>> table, Budget budget) => new StoredCover(budget).Of(table);

    private PrismTerm Translate(OneOf test)
    {
        var reachable = model.Space.Values[test.Variable.Value];
        var values = test.Values.RemoveAll(value => reachable.BinarySearch(value) < 0);
        if (values.IsEmpty || values.Length == reachable.Length)
            return values.IsEmpty ? PrismTerm.False : PrismTerm.True;

        // "Entangled" names no system, so it can only be said as "none of the others".
        if (layout[test.Variable] is QubitVariable && model.Factors.FactorAt(test.Variable, values[0]) is null)
            return PrismTerm.Not(Translate(new OneOf(test.Variable, [.. reachable.Except(values)])));
        return PrismTerm.Any(values.Select(value => Is(new(test.Variable, value))!)
            .GroupBy(stored => stored.Variable, stored => stored.Number)
            .Select(same => same.Key.IsAmong(same)));
    }

    private string Wish(VariableId id) => $"{model.Network[layout.OwnerOf(id)!.Value].Name}_" + layout[id] switch
    {
        PlaceVariable => "pc",
        TimerVariable => "waited",
        RegisterVariable register => model.Network[register.Register].Name,
        NameVariable name => model.Network[name.Name].Name,
        FlagVariable flag => $"q{flag.Qubit}",
        var other => throw new UnreachableException($"Unhandled variable {other}"),
    };

    private void DeclareQubit(VariableId id)
    {
        List<string> constants = [Entangled];
        List<(int, int)> coding = [];
        foreach (var value in model.Space.Values[id.Value])
        {
            if (model.Factors.FactorAt(id, value) is not { } factor || model.Factors.CarrierOf(factor.Qubits) != id)
            {
                coding.Add((value, 0));
                continue;
            }
            coding.Add((value, constants.Count));
            constants.Add(Names.Take($"{model.Substates[factor.Substate]}_on_{string.Join('_', factor.Qubits)}"));
        }
        Declare(id, $"q{((QubitVariable)layout[id]).Qubit}", coding, null, [.. constants]);
    }

    private void DeclareLocal(VariableId id, string name)
    {
        var (network, values) = (model.Network, model.Space.Values[id.Value]);
        var owner = network[layout.OwnerOf(id)!.Value];
        var comment = layout[id] switch
        {
            PlaceVariable => $"{owner.Name}'s next event" + (values[^1] == owner.End ? $"; {owner.End + 1} is the end" : ""),
            RegisterVariable register => $"{owner.Name}'s {network[register.Register].Name}"
                + (network[register.Register].IsInput ? ", an input" : Invariant($"; {register.Range.Max + 1} is undefined")),
            TimerVariable => $"the ticks that {owner.Name} has waited at her present event",
            NameVariable qubit => $"the qubit that {owner.Name} calls {network[qubit.Name].Name}; -1 is none yet",
            _ => null,
        };
        var constants = layout[id] is FlagVariable ? Flags : [];
        Declare(id, name, [.. values.Select(value => (value, NumberOf(value)))], comment, constants);

        int NumberOf(int value) => layout[id] switch
        {
            PlaceVariable => value + 1,
            NameVariable qubit => layout.QubitAt(qubit.Name, value)?.Value ?? -1,
            RegisterVariable register => register.Range.Min + value,
            _ => value,
        };
    }

    private void Declare(
        VariableId id, string name, List<(int Value, int Number)> coding, string? comment, ImmutableArray<string> constants)
    {
        ImmutableArray<int> numbers = [.. coding.Select(each => each.Number).Distinct().Order()];
        if (numbers.Length == 1)
            return;
        var variable = variables[id.Value] = new(name, numbers, comment, constants);
        foreach (var (value, number) in coding)
            codes[new(id, value)] = new(variable, number);
    }

    private sealed class StoredCover(Budget budget) : TableCover<PrismValue, PrismTerm>(budget)
    {
        protected override object VariableOf(PrismValue test) => test.Variable;

        protected override PrismTerm OneOf(IReadOnlyList<PrismValue> tests) =>
            tests[0].Variable.IsAmong(tests.Select(test => test.Number));

        protected override PrismTerm AllOf(IEnumerable<PrismTerm> operands) => PrismTerm.All(operands);

        protected override PrismTerm AnyOf(IEnumerable<PrismTerm> operands) => PrismTerm.Any(operands);
    }
}
