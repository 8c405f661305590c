using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>
/// Adds a <see cref="ErrorCheck"/> for each error that a step may run into, unless the guards and bounds rule it out.
/// </summary>
internal sealed class CheckLowering(SymbolicStore store)
{
    private readonly Network network = store.Network;
    private readonly GuardDiagrams guards = store.Guards;

    public void Fail(Guard guard, Diagnostic fault) =>
        store.Draft.Add(new ErrorCheck(guards.InputsOf(guard), inputs => inputs is [] or [1] ? fault : null));

    public void Defined(ProgramPoint at, Register register, SymbolicValue number, Guard guard)
    {
        if (!guards.Meet(guard, number.Lacking))
            return;
        var fault = Errors.ReachedUndefinedBit(SpanOf(at), NameOf(at), network.NameOf(register), null);
        Demand(guard, number, value => value != Wire.Undefined, fault);
    }

    public void HasValue(ProgramPoint at, Expression bound, Guard guard)
    {
        if (!WireBounds.Of(bound).IsSure)
            Add(guard, [bound], values => double.IsNaN(values[0]) ? Errors.ReachedNoValue(SpanOf(at), NameOf(at)) : null);
    }

    public void InRange(Expression bound, Register target, TextSpan span, Guard guard)
    {
        var range = network.RangeOf(target);
        Add(guard, [bound], values => double.IsNaN(values[0]) || range.Admit(values[0]) is not null
            ? null
            : Errors.ReachedOutOfRange(span, network.NameOf(target), values[0], range.Min, range.Max));
    }

    public void Probabilities(ProgramPoint at, Event e, ImmutableArray<Expression> bound, Guard guard)
    {
        if (e is ApplyChannel or Flip)
        {
            Add(guard, bound, values => values.Any(double.IsNaN) || KrausOperators.Accepts(e, values)
                ? null
                : Errors.ReachedNoProbability(SpanOf(at), NameOf(at), values));
        }
    }

    /// <summary>Checks that she holds the qubits. False if it is an error to use them in every run of the guard.</summary>
    public bool Usable(ProgramPoint at, ImmutableArray<QubitId> qubits, Guard guard)
    {
        foreach (var qubit in qubits)
        {
            var holder = store.Numbers.Under(guard, store.Holders[qubit]);
            if (holder.Constant == at.Agent.Value)
                continue;
            Demand(
                guard, holder, value => value == at.Agent.Value, Errors.ReachedQubitNotHeld(SpanOf(at), NameOf(at), qubit.Value));
            if (holder.Constant is not null)
                return false;
        }
        if (qubits.Length < 2 || qubits.Distinct().Count() == qubits.Length)
            return true;
        var twice = qubits.GroupBy(qubit => qubit.Value).First(same => same.Count() > 1).Key;
        Fail(guard, Errors.ReachedSameQubitTwice(SpanOf(at), twice));
        return false;
    }

    private void Demand(Guard guard, SymbolicValue number, Func<int, bool> isRight, Diagnostic fault)
    {
        ImmutableArray<Wire> inputs = [.. guards.InputsOf(guard).Append(store.Numbers.WireOf(number)).Distinct()];
        store.Draft.Add(
            new ErrorCheck(inputs, values => (guard.IsAlways || values[0] == 1) && !isRight(values[^1]) ? fault : null));
    }

    private void Add(Guard guard, ImmutableArray<Expression> bound, Func<double[], Diagnostic?> fault)
    {
        if (bound.All(each => each is Literal) && fault([.. bound.Select(each => ((Literal)each).Value)]) is null)
            return;
        var terms = new WireExpressions(guards.InputsOf(guard), bound);
        store.Draft.Add(new ErrorCheck(terms.Inputs, inputs => terms.IsActive(inputs) ? fault(terms.Values(inputs)) : null));
    }

    private TextSpan SpanOf(ProgramPoint at) => network[at.Agent].Instructions[at.Place].Span;

    private string NameOf(ProgramPoint at) => network[at.Agent].Name;
}
