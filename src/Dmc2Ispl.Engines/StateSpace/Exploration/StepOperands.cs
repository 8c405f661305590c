using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// How the events of a step come by their qubits and values, and store their results. Each of these can be an error.
/// </summary>
/// <param name="seen">What the variables had before the step, ascending. A value in a branch comes first.</param>
internal sealed class StepOperands(ExplorationContext setting, Step step, ImmutableArray<FactorAssignment> seen)
{
    private readonly VariableLayout layout = setting.Layout;
    private readonly bool[] isRead = new bool[seen.Length];

    private Agent Actor => setting.Network[step.Actor.Agent];

    private TextSpan Span => step.Instruction.Span;

    /// <summary>Whether some branch has read the value seen at this index.</summary>
    public bool IsRead(int index) => isRead[index] || layout[seen[index].Variable] is QubitVariable or PlaceVariable;

    /// <summary>The event's qubits, which she must hold. It sets their flags as the event leaves them.</summary>
    public ImmutableArray<QubitId> Touch(Event e, StepBranch branch)
    {
        ImmutableArray<QubitId> qubits = [.. e.Qubits().Select(Resolve)];
        foreach (var qubit in qubits)
        {
            if (layout.FlagOf(Actor.Id, qubit) is not { } flag || (branch.Get(flag) ?? ValueOf(flag)) == FlagVariable.NotHeld)
                throw new FaultException(Errors.ReachedQubitNotHeld(Span, Actor.Name, qubit.Value));
            if (KrausOperators.FlagAfter(e) is { } after)
                branch.Set(flag, after);
        }
        return qubits.Length < 2 || qubits.Distinct().Count() == qubits.Length
            ? qubits
            : throw new FaultException(
                Errors.ReachedSameQubitTwice(Span, qubits.First(qubit => qubits.Count(other => other == qubit) > 1).Value));
    }

    /// <param name="reckoned">The values of those expressions that have been worked out already.</param>
    public double[] Values(Event e, StepBranch branch, Func<int, double?>? reckoned)
    {
        var expressions = e.Expressions();
        double[] values = expressions.IsEmpty ? [] : new double[expressions.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = expressions[i] is Literal literal ? literal.Value
                : reckoned?.Invoke(i) ?? expressions[i].Value(register => Read(register, branch));
            if (double.IsNaN(values[i]))
                throw new FaultException(Errors.ReachedNoValue(Span, Actor.Name));
        }
        return KrausOperators.Accepts(e, values)
            ? values
            : throw new FaultException(Errors.ReachedNoProbability(Span, Actor.Name, values));
    }

    private int Read(Register register, StepBranch branch)
    {
        var (variable, range) = (VariableOf(register), setting.Network.RangeOf(register));
        var value = branch.Get(variable);
        if (value is null && register is AgentRegister)
        {
            isRead[IndexOf(variable.Value)] = true;
            value = ValueOf(variable);
        }
        return value < range.Count ? range.Min + value.Value : throw Undefined(register);
    }

    public FaultException Undefined(Register register) => new(Errors.ReachedUndefinedBit(
        Span, Actor.Name, setting.Network.NameOf(register), register is AgentRegister own ? NearBit(own.Id) : null));

    // Only a bit that a single event mentions is likely to be a slip of the pen.
    private string? NearBit(RegisterId bit)
    {
        if (Actor.Instructions.Count(each => each.Event.Registers().Contains(new AgentRegister(bit))) > 1)
            return null;
        var others = setting.Network.Registers.Where(other => other.Owner == Actor.Id && other.Id != bit);
        return SpellingSuggestions.Nearest(setting.Network[bit].Name, others.Select(other => other.Name));
    }

    public StepBranch Set(Register target, double value, StepBranch branch, TextSpan span)
    {
        var range = setting.Network.RangeOf(target);
        var number = range.Admit(value)
            ?? throw new FaultException(
                Errors.ReachedOutOfRange(span, setting.Network.NameOf(target), value, range.Min, range.Max));
        branch.Set(VariableOf(target), number - range.Min);
        return branch;
    }

    private VariableId VariableOf(Register register) =>
        register is LocalRegister local ? StepBranch.Local(local.Index) : layout.Of(((AgentRegister)register).Id);

    private QubitId Resolve(QubitOperand operand)
    {
        if (operand is not NamedQubit { Name: var name })
            return ((NumberedQubit)operand).Qubit;
        isRead[IndexOf(layout.Of(name).Value)] = true;
        return layout.QubitAt(name, ValueOf(layout.Of(name)))
            ?? throw new FaultException(Errors.ReachedUnsetQubitName(Span, Actor.Name, setting.Network[name].Name));
    }

    private int ValueOf(VariableId variable) => seen[IndexOf(variable.Value)].Value;

    private int IndexOf(int level) => seen.AsSpan().BinarySearch(new AtLevel(level));

    private readonly struct AtLevel(int level) : IComparable<FactorAssignment>
    {
        public int CompareTo(FactorAssignment other) => level - other.Variable.Value;
    }
}
