using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Export.Ispl.Agents;

/// <summary>A variable for each qubit and each entangled system. It names a substate while its qubits form a factor.</summary>
internal sealed class QuantumVariables
{
    private const string Undefined = "undef";

    private readonly Model model;
    private readonly Dictionary<Factor, IsplEquality> tests = [];
    private readonly List<IsplVariable> systems = [];
    private readonly List<IsplVariable> initialNames;

    public QuantumVariables(Model model)
    {
        this.model = model;
        var qubits = model.InitialFactors.SelectMany(factor => factor.Qubits).OrderBy(qubit => qubit.Value).ToList();
        var factors = qubits.Select(model.Layout.Of)
            .SelectMany(variable => model.Space.Values[variable.Value].Select(value => model.Factors.FactorAt(variable, value)))
            .OfType<Factor>()
            .Distinct()
            .ToLookup(factor => factor.Qubits.ToRow());

        // MCMAS is quicker with each system beside its first qubit than with all systems after all qubits.
        var entangled = factors.Where(system => system.Key.Items.Length > 1).ToLookup(system => system.Key.Items[0]);
        List<IsplVariable> singles = [];
        foreach (var qubit in qubits)
        {
            foreach (var system in entangled[qubit].OrderByDescending(system => system.Key.Items.Length))
                Declare($"e_{string.Join('_', system.Key.Items)}", system);
            singles.Add(Declare($"q{qubit}", factors[new([qubit])]));
        }

        var initial = model.InitialFactors.Select(factor => tests[factor])
            .ToDictionary(test => test.Variable, test => test.Value);
        Initially = [.. systems.Select(system => system.Is(initial.GetValueOrDefault(system, Undefined)))];
        initialNames = singles.ConvertAll(qubit => new IsplVariable(
            IsplAgent.Environment, $"init_{qubit.Name}", new Enumeration([initial.GetValueOrDefault(qubit, Undefined)])));
    }

    public IEnumerable<IsplVariable> Variables => systems.Concat(initialNames);

    public ImmutableArray<IsplEquality> Initially { get; }

    public IsplEquality Is(FactorAssignment test) => tests[model.Factors.FactorAt(test.Variable, test.Value)!];

    /// <summary>The systems that a rule makes get their names, and those that it ends become undefined.</summary>
    public IEnumerable<IsplEquality> Writes(Rule rule)
    {
        var changes = rule.Changes.Where(change => change.From != change.To && model.Layout[change.Variable] is QubitVariable)
            .ToList();
        var made = Named(change => change.To);
        var ended = Named(change => change.From).Select(test => test.Variable).Except(made.Select(test => test.Variable));
        return made.Concat(ended.Select(system => system.Is(Undefined)));

        List<IsplEquality> Named(Func<VariableChange, int> side) =>
        [
            .. changes.Select(change => model.Factors.FactorAt(change.Variable, side(change)))
                .OfType<Factor>()
                .Distinct()
                .OrderBy(factor => factor.Qubits[0].Value)
                .Select(factor => tests[factor]),
        ];
    }

    private IsplVariable Declare(string name, IEnumerable<Factor> factors)
    {
        var named = factors.Select(factor => (Factor: factor, Name: model.Substates[factor.Substate]))
            .OrderBy(each => each.Name.Length)
            .ThenBy(each => each.Name, StringComparer.Ordinal)
            .ToList();
        var variable = new IsplVariable(
            IsplAgent.Environment, name, new Enumeration([.. named.Select(each => each.Name), Undefined]));
        systems.Add(variable);
        foreach (var each in named)
            tests[each.Factor] = variable.Is(each.Name);
        return variable;
    }
}
