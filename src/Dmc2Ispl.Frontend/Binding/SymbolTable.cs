using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>
/// The network's agents, groups, qubits, variables and tallies, by the names and numbers that the file gives them.
/// </summary>
internal sealed class SymbolTable(BindingContext context, NumberBinder numbers)
{
    private readonly Dictionary<string, AgentId> agentIds = [];
    private readonly List<NameSyntax> agentDeclarations = [];
    private readonly Dictionary<string, NameSyntax> groupDeclarations = [];
    private readonly Dictionary<string, (TallyId Id, NameSyntax Declared)> tallies = [];
    private readonly Dictionary<int, TextSpan> stateSpans = [];
    private readonly Dictionary<int, AgentId> holders = [];
    private readonly HashSet<int> reportedStateless = [];

    public List<string> AgentNames { get; } = [];

    public List<RegisterDeclaration> Registers { get; } = [];

    public List<QubitNameDeclaration> QubitNames { get; } = [];

    /// <summary>A group with an error is null.</summary>
    public Dictionary<string, Group?> Groups { get; } = [];

    public List<string> TallyNames { get; } = [];

    public AgentId? FindAgent(string name) => agentIds.TryGetValue(name, out var id) ? id : null;

    public AgentId AddAgent(string name, NameSyntax declared)
    {
        context.Index?.Add(declared, NameKind.Agent, declared);
        agentDeclarations.Add(declared);
        AgentNames.Add(name);
        return agentIds[name] = new(AgentNames.Count - 1);
    }

    /// <param name="groupHint">What to say if it names a group.</param>
    public AgentId? Agent(ExpressionSyntax expression, BindingScope scope, string groupHint = "Name one of its members.")
    {
        if (expression is not NameSyntax name)
        {
            context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "an agent", null), scope);
            return null;
        }
        if (!name.Indices.IsEmpty && scope.Find(name.Word) is MacroParameter)
        {
            var hint = "A parameter takes no index. Pass the agent herself, or only the index.";
            context.Report(Errors.Misplaced(name.Span, context.Quote(name.Span), "an agent", hint), scope);
            return null;
        }
        if (numbers.Name(name, scope) is not { } spelt)
            return null;
        if (FindAgent(spelt) is { } id)
        {
            context.Index?.Add(name, NameKind.Agent, agentDeclarations[id.Value]);
            return id;
        }
        if (context.WantsUnknown(name))
        {
            context.Report(
                Errors.UnknownAgent(name.Span, spelt, AgentNames, Groups.ContainsKey(spelt) ? groupHint : null), scope);
        }
        return null;
    }

    public Group? AddGroup(string name, NameSyntax declared, Group? group)
    {
        groupDeclarations[name] = declared;
        context.Index?.Add(declared, NameKind.Group, declared, Members(group));
        return Groups[name] = group;
    }

    public Group? Group(NameSyntax name, BindingScope scope)
    {
        if (numbers.Name(name, scope) is not { } spelt)
            return null;
        if (Groups.TryGetValue(spelt, out var group))
            context.Index?.Add(name, NameKind.Group, groupDeclarations[spelt], Members(group));
        else if (context.WantsUnknown(name))
            context.Report(Errors.UnknownGroup(name.Span, spelt, Groups.Keys, FindAgent(spelt) is not null), scope);
        return group;
    }

    /// <summary>The tally that an event adds to. Its first use declares it.</summary>
    public TallyId? Tally(ExpressionSyntax expression, BindingScope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        if (expression is not NameSyntax name)
        {
            var hint = "Its form is `tally(name)` or `tally(name, amount)`.";
            context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "the name of a tally", hint), scope);
            return null;
        }
        if (numbers.Name(name, scope) is not { } spelt || scope.IsTrial)
            return null;
        if (tallies.TryAdd(spelt, (new(TallyNames.Count), name)))
            TallyNames.Add(spelt);
        return FindTally(spelt, name);
    }

    public TallyId? FindTally(string spelt, NameSyntax name)
    {
        if (!tallies.TryGetValue(spelt, out var tally))
            return null;
        context.Index?.Add(name, NameKind.Tally, tally.Declared);
        return tally.Id;
    }

    public bool HasState(QubitId qubit) => stateSpans.ContainsKey(qubit.Value);

    public void GiveState(QubitId qubit, TextSpan span, BindingScope scope)
    {
        if (!stateSpans.TryAdd(qubit.Value, span))
            context.Report(Errors.TwoStates(span, qubit.Value, context.PlaceOf(stateSpans[qubit.Value])), scope);
    }

    public string? FirstHolder(QubitId qubit) => holders.TryGetValue(qubit.Value, out var id) ? AgentNames[id.Value] : null;

    public void GiveHolder(QubitId qubit, AgentId agent, TextSpan span, BindingScope scope)
    {
        if (!holders.TryAdd(qubit.Value, agent) && holders[qubit.Value] != agent)
            context.Report(Errors.TwoHolders(span, qubit.Value, FirstHolder(qubit)!), scope);
    }

    /// <summary>A qubit's number, whether or not there is such a qubit.</summary>
    public QubitId? Number(ExpressionSyntax expression, BindingScope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope)
            || numbers.Whole(expression, scope, "A qubit", mayBeHuge: true) is not { } value)
        {
            return null;
        }
        if (value is >= 0 and <= int.MaxValue)
            return new((int)value);
        context.ReportAtCall(Errors.QubitOutOfRange(expression.Span, value), scope);
        return null;
    }

    /// <summary>A qubit that is used, and so needs an initial state. The lack of one is reported at its first use only.</summary>
    public QubitId? Qubit(ExpressionSyntax expression, BindingScope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope) || Number(expression, scope) is not { } qubit)
            return null;
        var isCertain = !context.Gaps.MayHideStates && !scope.IsTrial;
        if (!HasState(qubit) && isCertain && reportedStateless.Add(qubit.Value))
            context.ReportAtCall(Errors.NoInitialState(expression.Span, qubit.Value), scope);
        return qubit;
    }

    /// <summary>The different qubits of a list that have no error, each with its place.</summary>
    public List<(QubitId Qubit, TextSpan Span)> List(
        ImmutableArray<ExpressionSyntax> list, BindingScope scope, bool declaresStates, out bool isComplete)
    {
        var items = numbers.Ranges.Expand(list, scope);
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

    private string? Members(Group? group) => group is null ? null
        : string.Join(", ", group.Members.Take(10).Select(member => AgentNames[member.Value]))
            + (group.Members.Length > 10 ? ", ..." : "");
}
