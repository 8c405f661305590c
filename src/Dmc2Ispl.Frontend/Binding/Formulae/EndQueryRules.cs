using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>What a network and a formula must be like for a question about the end to have one answer.</summary>
internal sealed class EndQueryRules(BindingContext context, List<AgentBuilder> agents)
{
    private readonly Dictionary<int, bool> canRecall = [];
    private bool isSurveyed;

    /// <summary>Neither a free choice nor a fresh unknown state has a distribution.</summary>
    public void RequireOneDistribution(TextSpan query)
    {
        if (isSurveyed)
            return;
        isSurveyed = true;
        foreach (var agent in agents)
        {
            foreach (var (e, _, _, span, _) in agent.Instructions)
            {
                context.Budget.Tick();
                if (e is Choose)
                    context.Report(Errors.ChoiceAtTheEnd(span, context.PlaceOf(query)), agent.Scope);
                else if (e is Prepare or MacroCall && e.Flatten().Any(each => each is Prepare { State: UnknownState }))
                    context.Report(Errors.UnknownStateAtTheEnd(span, context.PlaceOf(query)), agent.Scope);
            }
        }
    }

    /// <param name="ofOneRun">A single run ends in a pure state, so atoms about qubits have a meaning.</param>
    public bool IsAboutTheEnd(Formula formula, BindingScope scope, bool ofOneRun = false)
    {
        var error = formula switch
        {
            Temporal or Until => Errors.TimeAtTheEnd(formula.Span),
            Knows or GroupKnows => Errors.KnowledgeAtTheEnd(formula.Span),
            StateAtom or InitAtom or SameStateAtom when !ofOneRun => Errors.QubitsAtTheEnd(formula.Span),
            _ => null,
        };
        if (error is null)
            return formula.Parts().Every(part => IsAboutTheEnd(part, scope, ofOneRun));
        context.Report(error, scope);
        return false;
    }

    /// <summary>A guesser uses all her earlier values, and a loop would give her no end of them.</summary>
    public bool CanRecall(Group guessers, TextSpan query) =>
        guessers.Members.Every(member => CanRecall(agents[member.Value], query));

    private bool CanRecall(AgentBuilder agent, TextSpan query)
    {
        if (canRecall.TryGetValue(agent.Id.Value, out var known))
            return known;
        var setter = agent.Instructions.Find(each => each.InLoop && each.Event.Flatten().Any(e => e.Target() is not null));
        if (setter is not null)
            context.Report(Errors.GuesserSetsInLoop(setter.Span, agent.Name, context.PlaceOf(query)), agent.Scope);
        return canRecall[agent.Id.Value] = setter is null;
    }
}
