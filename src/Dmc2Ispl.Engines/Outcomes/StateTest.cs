using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>
/// Where some qubits are in a state. They are, exactly if a test for it cannot fail, whatever goes on elsewhere first. The
/// circuit is cut only in the ways that the configurations asked about have, since all ways may be very many.
/// </summary>
internal sealed class StateTest(OutcomePlan plan, Model model, Atom atom, ImmutableArray<QubitId> qubits, StateLiteral state)
{
    private const double NearlyPassing = Tolerance.Suspicious * Tolerance.Suspicious;

    private readonly List<Answer> answers = [];
    private Setup? setup;

    public StateSet Passing(StateSet set)
    {
        if (set.IsEmpty)
            return set;
        try
        {
            setup ??= Prepare();
            var cuts = model.Space.Onto(setup.Cuts).Of(set);
            if (answers.Find(known => (cuts - known.Cuts).IsEmpty) is not { } answer)
                answers.Add(answer = Follow(setup, cuts));
            var passing = model.Space.Where(set, new Negation(answer.Fails));
            if (answer.FailsClearly is { } clearly && !model.Space.Where(set - passing, new Negation(clearly)).IsEmpty)
                model.LateWarnings.Add(Warnings.NearlyEqualSides(atom.Span));
            return passing;
        }
        catch (LimitException limit)
        {
            throw limit.At(atom.Span);
        }
    }

    private Setup Prepare()
    {
        var (circuit, mismatch) = plan.Test(qubits, state);
        var over = ClassicalAbstraction.Over(circuit, model.Layout);
        return new(circuit, mismatch, over, [.. over.Where(variable => model.Layout[variable] is StepDraw)]);
    }

    private Answer Follow(Setup test, StateSet cuts)
    {
        var (fails, leastFailure) = Failing(OutcomeSearch.Impossible);
        return new(cuts, fails, leastFailure <= NearlyPassing ? Failing(NearlyPassing).Where : null);

        (Condition Where, double LeastFailure) Failing(double least)
        {
            var search = new OutcomeSearch(model.Network, plan.States, cuts.Forest.Budget, least);
            search.Run(test.Circuit, cuts);
            return (ClassicalAbstraction.Among(test.Over, search.Diagram(cuts.Forest, test.Mismatch)), search.LeastFailure);
        }
    }

    private sealed record Setup(Circuit Circuit, Wire Mismatch, ImmutableArray<VariableId> Over, ImmutableArray<VariableId> Cuts);

    /// <param name="FailsClearly">Where it fails by more than an author's rounding; null if that makes no difference.</param>
    private sealed record Answer(StateSet Cuts, Condition Fails, Condition? FailsClearly);
}
