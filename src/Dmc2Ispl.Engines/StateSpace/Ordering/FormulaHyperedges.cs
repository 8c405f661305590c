using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// The small groups of variables that the parts of a large formula or expression relate. One such part costs little wherever its
/// variables stand, but n of them that are open at once cost 2^n.
/// </summary>
internal sealed class FormulaHyperedges(Network network)
{
    private const int MostInGroup = 6;

    private readonly List<StateVariable[]> found = [];

    public static List<StateVariable[]> In(Expression expression, Network network)
    {
        var ties = new FormulaHyperedges(network);
        ties.Of(expression);
        return ties.found;
    }

    public static List<StateVariable[]> InFormulae(Network network)
    {
        var ties = new FormulaHyperedges(network);
        foreach (var formula in network.ModelFormulae)
            ties.Of(formula);
        return ties.found;
    }

    // These give the variables if they are few. Otherwise they give null, and have noted the groups inside.
    private StateVariable[]? Of(Formula formula) => formula switch
    {
        BitAtom atom => Of(atom.Expression),
        SameStateAtom same => Join([.. same.Left.Zip(same.Right, (left, right) => Of([left, right]))]),
        StateAtom state => Of(state.Qubits),
        InitAtom init => Of(init.Qubits),
        HasAtom has => Of([has.Qubit]),
        KnownStateAtom known => Of([known.Qubit]),
        _ => Join([.. formula.Parts().Select(Of)]),
    };

    private StateVariable[]? Of(Expression expression) => expression is AgentRegister register
        ? [new RegisterVariable(network[register.Id])]
        : Join([.. expression.Operands().Select(Of)]);

    private static StateVariable[]? Of(ImmutableArray<QubitId> qubits) =>
        qubits.Length > MostInGroup ? null : [.. qubits.Select(qubit => new QubitVariable(qubit))];

    private StateVariable[]? Join(StateVariable[]?[] parts)
    {
        if (!parts.Contains(null)
            && parts.SelectMany(part => part!).Distinct().Take(MostInGroup + 1).ToArray() is { Length: <= MostInGroup } all)
            return all;
        found.AddRange(parts.OfType<StateVariable[]>().Where(part => part.Length > 1));
        return null;
    }
}
