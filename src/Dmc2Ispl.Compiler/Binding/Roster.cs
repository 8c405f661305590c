using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>The network's agents, qubits and bits, by the names and numbers that the file gives them.</summary>
internal sealed class Roster(BindingContext context, NumberBinder numbers)
{
    private readonly Dictionary<string, AgentId> agentIds = [];
    private readonly Dictionary<int, TextSpan> stateSpans = [];
    private readonly Dictionary<int, AgentId> holders = [];
    private readonly HashSet<int> reportedStateless = [];

    public List<string> AgentNames { get; } = [];

    public List<RegisterDeclaration> Bits { get; } = [];

    public List<QubitNameDeclaration> QubitNames { get; } = [];

    public Dictionary<string, Group?> Groups { get; } = [];

    public AgentId? FindAgent(string name) => agentIds.TryGetValue(name, out var id) ? id : null;

    public AgentId AddAgent(string name)
    {
        AgentNames.Add(name);
        return agentIds[name] = new(AgentNames.Count - 1);
    }

    public AgentId? Agent(ExpressionSyntax expression, Scope scope)
    {
        if (expression is not NameSyntax name)
        {
            context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "an agent", null), scope);
            return null;
        }
        if (numbers.Name(name, scope) is not { } spelt)
            return null;
        if (FindAgent(spelt) is { } id)
            return id;
        if (context.WantsUnknown(name))
            context.Report(Errors.UnknownAgent(name.Span, spelt, AgentNames, isGroup: Groups.ContainsKey(spelt)), scope);
        return null;
    }

    public bool HasState(QubitId qubit) => stateSpans.ContainsKey(qubit.Value);

    public void GiveState(QubitId qubit, TextSpan span, Scope scope)
    {
        if (!stateSpans.TryAdd(qubit.Value, span))
            context.Report(Errors.TwoStates(span, qubit.Value, context.LineOf(stateSpans[qubit.Value])), scope);
    }

    public string? FirstHolder(QubitId qubit) => holders.TryGetValue(qubit.Value, out var id) ? AgentNames[id.Value] : null;

    public void GiveHolder(QubitId qubit, AgentId agent, TextSpan span, Scope scope)
    {
        if (!holders.TryAdd(qubit.Value, agent) && holders[qubit.Value] != agent)
            context.Report(Errors.TwoHolders(span, qubit.Value, FirstHolder(qubit)!), scope);
    }

    /// <summary>A qubit's number, whether or not there is such a qubit.</summary>
    public QubitId? Number(ExpressionSyntax expression, Scope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope) || numbers.Whole(expression, scope, "A qubit") is not { } value)
            return null;
        if (value is >= 0 and <= int.MaxValue)
            return new((int)value);
        context.ReportAtCall(Errors.QubitOutOfRange(expression.Span, value), scope);
        return null;
    }

    /// <summary>A qubit that is used, and so needs an initial state. The lack of one is reported at its first use only.</summary>
    public QubitId? Qubit(ExpressionSyntax expression, Scope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope) || Number(expression, scope) is not { } qubit)
            return null;
        var isCertain = !context.Gaps.MayHideStates && scope.Frame is not { IsTrial: true };
        if (!HasState(qubit) && isCertain && reportedStateless.Add(qubit.Value))
            context.ReportAtCall(Errors.NoInitialState(expression.Span, qubit.Value), scope);
        return qubit;
    }

    /// <summary>The different qubits of a list that have no error, each with its place.</summary>
    public List<(QubitId Qubit, TextSpan Span)> List(
        ImmutableArray<ExpressionSyntax> list, Scope scope, bool declaresStates, out bool isComplete)
    {
        var items = numbers.Expand(list, scope);
        isComplete = items is not null;
        List<(QubitId, TextSpan)> qubits = [];
        HashSet<int> seen = [];
        foreach (var item in items ?? [])
        {
            var qubit = declaresStates ? Number(item, scope) : Qubit(item, scope);
            if (qubit is not null && seen.Add(qubit.Value.Value))
            {
                qubits.Add((qubit.Value, item.Span));
                continue;
            }
            isComplete = false;
            if (qubit is not null)
                context.Report(Errors.ListedTwice(item.Span, $"Qubit {qubit}"), scope);
        }
        return qubits;
    }
}
