using System.Diagnostics;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults;

/// <summary>
/// Judges a formula about the end on a run that may not have got there. It uses Kleene's logic, with null for what is still open.
/// </summary>
internal sealed class RunGoal(Formula goal, RunStepper run, WorkCounter work)
{
    private readonly Dictionary<Atom, ImmutableArray<Register>> registers = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Whether the states in which it is false form a subspace, whatever the classical state. That holds if all it can ask of the
    /// qubits is that some of them miss a fixed state.
    /// </summary>
    public bool IsLinear { get; } = IsLinearIn(goal, isNegated: false);

    public static IEnumerable<QubitId> QubitsOf(Atom atom) => atom switch
    {
        InitAtom init => init.Qubits,
        StateAtom state => state.Qubits,
        SameStateAtom same => same.Left.Concat(same.Right),
        _ => [],
    };

    /// <summary>True or false if it will be so at every end of this run. At an end it is never null.</summary>
    public bool? Value() => Value(goal);

    private static bool IsLinearIn(Formula formula, bool isNegated)
    {
        if (formula is Atom atom)
            return atom is InitAtom or StateAtom ? isNegated : atom is not SameStateAtom;
        var parts = formula.Parts();
        var isConjunction = formula is And ? !isNegated : formula is Or or Implies && isNegated;
        return (!isConjunction || parts.Count(part => part.Atoms().SelectMany(QubitsOf).Any()) <= 1)
            && parts.Index().All(part => IsLinearIn(part.Item, isNegated ^ (formula is Not or Implies && part.Index == 0)));
    }

    private bool? Value(Formula formula)
    {
        work.Spend(20);
        return formula switch
        {
            Truth truth => truth.Value,
            Not not => !Value(not.Operand),
            And and => Joined(and.Operands, decisive: false),
            Or or => Joined(or.Operands, decisive: true),
            Implies implies => !Value(implies.Left) | Value(implies.Right),
            BitAtom bits => Value(bits),
            _ when !run.HasEnded => null,
            DoneAtom => run.Unfinished().Count == 0,
            DeadlockAtom => run.Unfinished().Count > 0,
            HasAtom has => run.Holds(has.Agent, has.Qubit),
            InitAtom or StateAtom or SameStateAtom => run.Qubits.Satisfy((Atom)formula),
            _ => throw new UnreachableException($"Unhandled formula {formula}"),
        };
    }

    private bool? Joined(ImmutableArray<Formula> operands, bool decisive)
    {
        var isOpen = false;
        foreach (var operand in operands)
        {
            var value = Value(operand);
            if (value == decisive)
                return decisive;
            isOpen |= value is null;
        }
        return isOpen ? null : !decisive;
    }

    private bool? Value(BitAtom atom)
    {
        if (!registers.TryGetValue(atom, out var read))
            registers[atom] = read = [.. atom.Expression.Registers().Distinct()];
        work.Spend(20L * read.Length);
        return read.All(run.IsFinal)
            ? read.All(register => run.Read(register) is not null)
                && atom.Expression.Value(register => run.Read(register)!.Value) == 1
            : null;
    }
}
