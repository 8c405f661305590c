using System.Diagnostics;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Time;

/// <summary>Adds up what a query asks for, over the masses that come to the ends of a timed network.</summary>
internal sealed class EndReader
{
    private readonly EndQuery query;
    private readonly PauliSystem system;
    private readonly WorkCounter work;

    // For a fidelity, each node's factor in the projector.
    private readonly Dictionary<int, ExtendedComplex>? coefficients;
    private ExtendedComplex ending, given, passed, failed, total, undefined;

    /// <param name="observable">For a fidelity, its projector. The system gets a node for each term at each end.</param>
    public EndReader(EndQuery query, PauliSystem system, List<WeightedPauli>? observable, WorkCounter work)
    {
        this.query = query;
        this.system = system;
        this.work = work;
        if (observable is null)
            return;
        coefficients = [];
        foreach (var state in Enumerable.Range(0, system.Graph.Count).Where(state => system.Graph.PauseAt(state) == Pause.End))
        {
            work.SpendEntries(observable.Count);
            foreach (var (paulis, weight) in observable)
                coefficients[system.Node(state, paulis)] = weight;
        }
    }

    public FinalSums Sums => new()
    {
        Ending = ending,
        Given = given,
        Passed = passed,
        Failed = coefficients is null ? failed : given - passed,
        Total = total,
        Undefined = undefined,
    };

    private IClassicalState State => system.Graph.Stepper.Machine;

    public void AddChance(int node, in ExtendedComplex mass, long time)
    {
        var state = system.StateOf(node);
        if (system.Graph.PauseAt(state) != Pause.End)
            return;
        var chance = system.IsIdentity(node) ? mass : ExtendedComplex.Zero;
        ending += chance;
        if (!IsGiven(state, time))
            return;
        given += chance;
        if (coefficients is not null)
            passed += mass * coefficients.GetValueOrDefault(node);
        else if (query.Question is ChanceOf { Formula: var formula } && !Holds(formula, state, time))
            failed += chance;
        else
            passed += chance;
        if (query.Question is not MeanOf { Value: not ElapsedTime and var expression })
            return;
        if (ValueOf(expression, time) is var value && double.IsNaN(value))
            undefined += chance;
        else
            total += chance * value;
    }

    public void AddTotal(int node, in ExtendedComplex mass, long time)
    {
        if (system.IsIdentity(node) && system.Graph.PauseAt(node) == Pause.End && IsGiven(node, time))
            total += mass;
    }

    // It leaves the graph's stepper in the state.
    private bool IsGiven(int state, long time)
    {
        system.Graph.Restore(state);
        return query.Given is null || Holds(query.Given, state, time);
    }

    private bool Holds(Formula formula, int state, long time)
    {
        work.SpendEntries(1);
        return formula switch
        {
            Truth truth => truth.Value,
            Not not => !Holds(not.Operand, state, time),
            And and => and.Operands.All(operand => Holds(operand, state, time)),
            Or or => or.Operands.Any(operand => Holds(operand, state, time)),
            Implies implies => !Holds(implies.Left, state, time) || Holds(implies.Right, state, time),
            DoneAtom => system.Graph.IsDone(state),
            DeadlockAtom => !system.Graph.IsDone(state),
            HasAtom has => State.Holds(has.Agent, has.Qubit),
            BitAtom atom => ValueOf(atom.Expression, time) == 1,
            _ => throw new UnreachableException($"Unhandled formula {formula}"),
        };
    }

    // NaN if a register is undefined.
    private double ValueOf(Expression expression, long time) =>
        expression.Registers().Any(register => register is not ElapsedTime && State.Read(register) is null)
            ? double.NaN
            : At(time, expression).Value(register => State.Read(register)!.Value);

    // The evaluator reads registers as 32-bit numbers, and a time can be larger.
    private static Expression At(long time, Expression expression) => expression switch
    {
        ElapsedTime => new Literal(time),
        BitSum sum => new BitSum([.. sum.Terms.Select(term => At(time, term))]),
        BitProduct product => new BitProduct([.. product.Factors.Select(factor => At(time, factor))]),
        Total sum => new Total([.. sum.Terms.Select(term => At(time, term))]),
        Binary binary => binary with { Left = At(time, binary.Left), Right = At(time, binary.Right) },
        FunctionCall call => call with { Argument = At(time, call.Argument) },
        _ => expression,
    };
}
