using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>
/// Adds an <see cref="ErrorCheck"/> for each error that a step may run into, unless the guards and bounds rule it out.
/// </summary>
internal sealed class CheckLowering(SymbolicStore store)
{
    private readonly Network network = store.Network;
    private readonly GuardDiagrams guards = store.Guards;

    public void Fail(Guard guard, Diagnostic fault) => store.Unordered.Add(new GuardCheck(fault, new(guards.TestsOf(guard))));

    public void Defined(ProgramPoint at, Register register, SymbolicValue number, Guard guard)
    {
        if (!guards.Meet(guard, number.Lacking))
            return;
        var fault = Errors.ReachedUndefinedBit(network[at].Span, NameOf(at), network.NameOf(register), null);
        FailWhere(guard, number, Wire.Undefined, isNegated: false, fault);
    }

    public void HasValue(ProgramPoint at, Expression bound, Guard guard)
    {
        if (!WireRegister.BoundsOf(bound).IsSure)
            Add(new ValueCheck(Errors.ReachedNoValue(network[at].Span, NameOf(at)), new([], bound)), guard);
    }

    public void InRange(Expression bound, Register target, TextSpan span, Guard guard) =>
        Add(new RangeCheck(network.NameOf(target), network.RangeOf(target), span, new([], bound)), guard);

    public void Probabilities(ProgramPoint at, Event e, ImmutableArray<Expression> bound, Guard guard)
    {
        if (e is ApplyChannel or Flip)
            Add(new ProbabilityCheck(e, NameOf(at), network[at].Span, new([], bound)), guard);
    }

    /// <summary>Checks that the agent holds the qubits. False if it is an error to use them in every run of the guard.</summary>
    public bool Usable(ProgramPoint at, ImmutableArray<QubitId> qubits, Guard guard)
    {
        foreach (var qubit in qubits)
        {
            var holder = store.Numbers.Under(guard, store.Holders[qubit]);
            if (holder.Constant == at.Agent.Value)
                continue;
            var fault = Errors.ReachedQubitNotHeld(network[at].Span, NameOf(at), qubit.Value);
            FailWhere(guard, holder, at.Agent.Value, isNegated: true, fault);
            if (holder.Constant is not null)
                return false;
        }
        if (qubits.Length < 2 || qubits.Distinct().Count() == qubits.Length)
            return true;
        var twice = qubits.GroupBy(qubit => qubit.Value).First(same => same.Count() > 1).Key;
        Fail(guard, Errors.ReachedSameQubitTwice(network[at].Span, twice));
        return false;
    }

    private void FailWhere(Guard guard, SymbolicValue number, int value, bool isNegated, Diagnostic fault)
    {
        var tests = guards.TestsOf(guard).Add(new(store.Numbers.WireOf(number), value, isNegated));
        store.Unordered.Add(new GuardCheck(fault, new(tests)));
    }

    // A check on constants that passes is left out, and then the guard needs no wire either.
    private void Add(ErrorCheck unguarded, Guard guard)
    {
        var arguments = unguarded.Operands.Arguments;
        if (!arguments.All(argument => argument is Literal) || unguarded.Fault([]) is not null)
            store.Unordered.Add(unguarded with { Operands = new(guards.TestsOf(guard), arguments) });
    }

    private string NameOf(ProgramPoint at) => network[at.Agent].Name;
}
