using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Exploration.Ordering;

/// <summary>
/// The small groups of variables that the parts of a large formula or expression relate. One such part costs little wherever its
/// variables stand, but n of them that are open at once cost 2^n.
/// </summary>
internal sealed class Ties(Network network)
{
    private const int MostInGroup = 6;

    private readonly List<Variable[]> found = [];

    public static List<Variable[]> In(Expression expression, Network network)
    {
        var ties = new Ties(network);
        ties.Of(expression);
        return ties.found;
    }

    public static List<Variable[]> InFormulae(Network network)
    {
        var ties = new Ties(network);
        foreach (var property in network.Formulae)
            ties.Of(property.Formula);
        return ties.found;
    }

    // These give the variables if they are few. Otherwise they give null, and have noted the groups inside.
    private Variable[]? Of(Formula formula) => formula switch
    {
        BitAtom atom => Of(atom.Expression),
        SameStateAtom same => Join([.. same.Left.Zip(same.Right, (left, right) => Of([left, right]))]),
        StateAtom state => Of(state.Qubits),
        InitAtom init => Of(init.Qubits),
        HasAtom has => Of([has.Qubit]),
        KnownStateAtom known => Of([known.Qubit]),
        _ => Join([.. formula.Parts().Select(Of)]),
    };

    private Variable[]? Of(Expression expression) => expression is AgentRegister register
        ? [new RegisterVariable(network[register.Id])]
        : Join([.. expression.Operands().Select(Of)]);

    private static Variable[]? Of(ImmutableArray<QubitId> qubits) =>
        qubits.Length > MostInGroup ? null : [.. qubits.Select(qubit => new QubitVariable(qubit))];

    private Variable[]? Join(Variable[]?[] parts)
    {
        if (!parts.Contains(null)
            && parts.SelectMany(part => part!).Distinct().Take(MostInGroup + 1).ToArray() is { Length: <= MostInGroup } all)
            return all;
        found.AddRange(parts.OfType<Variable[]>().Where(part => part.Length > 1));
        return null;
    }
}
