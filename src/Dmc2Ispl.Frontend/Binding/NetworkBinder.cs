using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Binding.Formulae;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>Binds a file's declarations, which come in any order, kind by kind: each kind needs only those before it.</summary>
internal sealed class NetworkBinder
{
    private readonly BindingContext context;
    private readonly NumberBinder numbers;
    private readonly StateBinder states;
    private readonly SymbolTable symbols;
    private readonly MacroTable macros;
    private readonly List<(DeclarationSyntax Syntax, BindingScope Scope)> declarations = [];
    private readonly List<AgentBuilder> agents = [];

    public NetworkBinder(BindingContext context, SourceLoader loader)
    {
        this.context = context;
        numbers = new(context);
        states = new(context, numbers);
        symbols = new(context, numbers);
        macros = new(context, numbers, loader);
    }

    /// <summary>After an error the result lacks parts, and is of no use.</summary>
    public Network Bind(FileSyntax file, IReadOnlyDictionary<string, string>? defines)
    {
        var top = new BindingScope();
        numbers.Declarations.Declare(file.Declarations.OfType<ConstantSyntax>(), top);
        Override(top, defines);
        Unroll(file.Declarations, top);

        var initialStates = BindEach<InitialStateSyntax, InitialState>(InitialState);
        ForEach<AgentSyntax>(DeclareAgent);
        var groups = BindEach<GroupSyntax, Group>(Group);
        ForEach<MacroSyntax>(macros.Declare);
        ForEach<CircuitSyntax>(macros.Declare);
        var tick = BindEvents();

        var propertyBinder = new PropertyBinder(context, numbers, states, symbols, agents);
        var properties = BindProperties(propertyBinder);
        var fairness = BindEach<FairnessSyntax, Fairness>(propertyBinder.Fairness);
        var recall = new RecallBinder(context, numbers, symbols, agents);
        ForEach<RecallSyntax>(recall.Bind);
        if (agents.Count == 0 && initialStates.IsEmpty && properties.IsEmpty && !context.HasErrors)
            context.Report(Errors.NoAgent(), top);
        ImmutableArray<Agent> finished = [.. agents.Select(agent => agent.Finish())];
        var network = new Network(
            context.Source, finished, [.. symbols.Registers], [.. symbols.QubitNames], initialStates, groups, properties)
        {
            Tallies = [.. symbols.TallyNames],
            Fairness = fairness,
            Tick = tick,
        };
        if (context.HasErrors)
            return network;
        var mayStall =
            Announcements.MayStall(network, agents.Exists(agent => agent.FirstUncertainMessage is not null), context.Budget);
        return PerfectRecall.Add(network with { MayStallAnnouncing = mayStall }, recall.Agents, context.Budget);
    }

    private void Override(BindingScope top, IReadOnlyDictionary<string, string>? defines)
    {
        foreach (var name in defines?.Keys.Order(StringComparer.Ordinal) ?? Enumerable.Empty<string>())
        {
            if (top.Find(name) is ConstantSymbol constant)
                constant.Override = defines![name];
            else if (top.Find(name) is TableSymbol)
                context.Report(Errors.DefinesATable(name), top);
            else if (!context.Gaps.MayHide(name))
                context.Report(Errors.UnknownDefine(name, top.Names()), top);
        }
    }

    /// <summary>Writes out each <c>for</c>, and works out every constant, used or not.</summary>
    private void Unroll(ImmutableArray<DeclarationSyntax> block, BindingScope scope)
    {
        foreach (var declaration in block)
        {
            switch (declaration)
            {
                case ConstantSyntax syntax:
                    numbers.Declarations.WorkOut(syntax, scope);
                    break;
                case RepetitionSyntax loop when numbers.Ranges.Iterations(loop.Binding, scope) is { } iterations:
                    foreach (var inner in iterations)
                    {
                        context.CountDeclarations(loop.Body.Length, loop.Binding.Range.Span);
                        numbers.Declarations.Declare(loop.Body.OfType<ConstantSyntax>(), inner);
                        Unroll(loop.Body, inner);
                    }
                    break;
                case RepetitionSyntax loop:
                    context.Excuse(loop.Span);
                    context.Gaps.MayHideStates = true;
                    break;
                case IncludeSyntax include:
                    context.Log.Add(Errors.IncludeInLoop(include.File.Span));
                    (context.Gaps.MayHideStates, context.Gaps.MayHideAnyName) = (true, true);
                    break;
                default:
                    declarations.Add((declaration, scope));
                    break;
            }
        }
    }

    private ImmutableArray<Property> BindProperties(PropertyBinder binder)
    {
        var count = 0;
        ForEach<PropertySyntax>((syntax, scope) =>
        {
            if (syntax is QuerySyntax { Name: { } name })
                binder.Results.Declare(name, count, scope);
            count++;
        });
        var properties = BindEach<PropertySyntax, Property>(binder.Property);
        if (properties.Length == count)
            binder.Results.RequireNoCycle(properties);
        return properties;
    }

    private void ForEach<TSyntax>(Action<TSyntax, BindingScope> bind)
    {
        foreach (var (syntax, scope) in declarations)
        {
            context.Budget.Tick();
            if (syntax is TSyntax wanted)
                bind(wanted, scope);
        }
    }

    private ImmutableArray<TResult> BindEach<TSyntax, TResult>(Func<TSyntax, BindingScope, TResult?> bind)
        where TResult : class
    {
        var results = ImmutableArray.CreateBuilder<TResult>();
        ForEach<TSyntax>((syntax, scope) =>
        {
            if (bind(syntax, scope) is { } result)
                results.Add(result);
            else if (syntax is not InitialStateSyntax)
                context.RequireError();
        });
        return results.DrainToImmutable();
    }

    /// <summary>Null also for an empty range, so that <c>2..n: ghz;</c> is harmless where n is 1.</summary>
    private InitialState? InitialState(InitialStateSyntax syntax, BindingScope scope)
    {
        var qubits = symbols.List(syntax.Qubits, scope, declaresStates: true, out var isComplete);
        context.Gaps.MayHideStates |= !isComplete;
        if (isComplete && qubits.Count == 0)
            return null;
        foreach (var (qubit, span) in qubits)
            symbols.GiveState(qubit, span, scope);
        if (states.State(syntax.State, isComplete ? qubits.Count : null, scope) is { } state)
            return new([.. qubits.Select(listed => listed.Qubit)], state, syntax.Span);
        context.RequireError();
        return null;
    }

    private void DeclareAgent(AgentSyntax syntax, BindingScope scope)
    {
        var name = numbers.Name(syntax.Name, scope);
        if (name is not null && symbols.FindAgent(name) is null)
        {
            agents.Add(new(symbols.AddAgent(name, syntax.Name), name, syntax, scope));
            GiveQubits(agents[^1]);
            return;
        }
        if (name is not null)
        {
            var earlier = agents[symbols.FindAgent(name)!.Value.Value].Syntax.Span;
            context.Report(Errors.DeclaredTwice(syntax.Name.Span, "agent", name, context.PlaceOf(earlier)), scope);
        }
        context.Excuse(syntax.Span);
    }

    private void GiveQubits(AgentBuilder agent)
    {
        var held = symbols.List(agent.Syntax.Held, agent.Scope, declaresStates: false, out var hasAllHeld);
        var known = symbols.List(agent.Syntax.Known, agent.Scope, declaresStates: false, out var hasAllKnown);
        agent.HasUnknownQubits = !hasAllHeld || !hasAllKnown;
        agent.Known.AddRange(known.Select(listed => listed.Qubit));
        foreach (var (qubit, span) in held.Concat(known).DistinctBy(listed => listed.Qubit.Value))
        {
            symbols.GiveHolder(qubit, agent.Id, span, agent.Scope);
            agent.Held.Add(qubit);
        }
    }

    private Group? Group(GroupSyntax syntax, BindingScope scope)
    {
        if (numbers.Name(syntax.Name, scope) is not { } name)
        {
            context.Excuse(syntax.Name.Span);
            return null;
        }
        if (symbols.Groups.ContainsKey(name))
        {
            context.Report(Errors.DeclaredTwice(syntax.Name.Span, "group", name, null), scope);
            return null;
        }
        if (syntax.Members.FirstOrDefault(member => member is CallSyntax) is { } call)
        {
            var hint = $"A macro has parentheses: `{name}() = ...`.";
            context.Report(Errors.Misplaced(call.Span, context.Quote(call.Span), "an agent", hint), scope);
            context.Excuse(syntax.Name.Span);
            return null;
        }
        var members = numbers.Ranges.Expand(syntax.Members, scope)?.Select(member => symbols.Agent(member, scope)).ToList();
        var isValid = members is not null && !members.Contains(null);
        return symbols.AddGroup(
            name, syntax.Name, isValid ? new(name, [.. members!.Select(member => member!.Value).Distinct()]) : null);
    }

    private Tick BindEvents()
    {
        macros.Survey();
        var calls = new CallResolver(context, numbers, symbols, macros);
        foreach (var macro in macros.All.Where(macro => macro.Parameters.Length > 0 || macro.Syntax.Parameters.IsEmpty))
        {
            // Its body names nothing of an agent's, so one who is in no network will do.
            var nobody = new AgentBuilder(
                new(-1), "", new(default, macro.Syntax.Name, [], [], [], macro.Syntax.Body), macro.Scope);
            new BlockBinder(context, numbers, symbols, calls, new(context, numbers, states, symbols, nobody)).Try(macro);
        }
        foreach (var agent in agents)
        {
            var events = new EventBinder(context, numbers, states, symbols, agent);
            foreach (var input in agent.Syntax.Inputs)
                events.Variables.Declare(input, agent.Scope);
            new BlockBinder(context, numbers, symbols, calls, events).Bind();
            events.Variables.ReportUnknownNumbers();
        }
        DataFlowChecker.Check(context, symbols, agents);
        var ticks = new TickBinder(context, numbers, states, symbols, calls);
        ForEach<TickSyntax>(ticks.Bind);
        if (!context.HasErrors && !ticks.Tick.Events.IsEmpty
            && !agents.Exists(agent => agent.Instructions.Exists(each => each.Event is Wait)))
            context.Log.Add(Notes.NoTickHappens(ticks.Tick.Span));
        return ticks.Tick;
    }
}
