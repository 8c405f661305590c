using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>The variables that a formula can name: every agent's, with her name in front where several have one.</summary>
internal sealed class FormulaVariables(BindingContext context, SymbolTable symbols, List<AgentBuilder> agents) : IVariableScope
{
    // Where nobody waits it is 0, so the engines that know nothing of time never meet it.
    private VariableSymbol Time => field ??= new(new ElapsedTime(), "time", new(0, int.MaxValue - 1), new(default, "time", []))
    {
        IsIntroduced = true,
        FixedValue = agents.Exists(agent => agent.Instructions.Exists(each => each.Event is Wait)) ? null : Literal.Zero,
    };

    private ILookup<string, AgentBuilder> Owners =>
        field ??= symbols.Registers.ToLookup(each => each.Name, each => agents[each.Owner.Value]);

    /// <summary>Whether the query at hand may mention the number of ticks.</summary>
    public bool KnowsTime { get; set; }

    public VariableSymbol? Find(string name, BindingScope scope) => Split(name) is ({ } agent, var own)
        ? agent.Variables.GetValueOrDefault(own)
        : Owners[name].FirstOrDefault()?.Variables[name] ?? (IsTime(name, scope) ? Time : null);

    public IEnumerable<string> Names(BindingScope scope) => symbols.Registers.Select(register => register.Name);

    public VariableSymbol? Read(TypedTerm name, bool asNumber)
    {
        var (spelt, scope) = (name.Name!, name.Scope);
        var names = name.Syntax is QualifiedSyntax qualified ? qualified.Names : [(NameSyntax)name.Syntax];
        var (agent, own) = Split(spelt);
        if (names.Length > 1 && (agent is not null || !Owners.Contains(spelt)) && symbols.Agent(names[0], scope) is null)
            return null;
        if (agent is null && Owners[spelt].Skip(1).Any())
        {
            context.Report(
                Errors.AmbiguousVariable(name.Syntax.Span, spelt, [.. Owners[spelt].Take(3).Select(each => each.Name)]), scope);
            return null;
        }
        var variable = Find(spelt, scope);
        if (variable is { Register: ElapsedTime } && !KnowsTime)
        {
            context.Report(Errors.TimeOutsideEndQuery(name.Syntax.Span), scope);
            return null;
        }
        if (variable is { Register: ElapsedTime })
            context.Index?.Add(names[^1], NameKind.BuiltIn, null, "time: The number of ticks at the end.");
        else if (variable is not null)
            context.Index?.Add(names[^1], variable);
        else if (context.WantsUnknown(names[^1]))
            context.Report(agent is null ? Unknown(names[0], spelt, scope) : NotHers(names[^1], agent, own), scope);
        return variable;
    }

    /// <summary>What stands before the first dot is an agent if there is one of that name, and otherwise a procedure.</summary>
    private (AgentBuilder? Agent, string Own) Split(string name) =>
        name.IndexOf('.', StringComparison.Ordinal) is >= 0 and var dot && symbols.FindAgent(name[..dot]) is { } id
            ? (agents[id.Value], name[(dot + 1)..])
            : (null, name);

    private bool IsTime(string name, BindingScope scope) => name.Equals("time", StringComparison.OrdinalIgnoreCase)
        && scope.Find(name) is null && !symbols.TallyNames.Contains(name) && !context.Gaps.MayHide(name);

    private Diagnostic NotHers(NameSyntax syntax, AgentBuilder agent, string name) =>
        Errors.NotHerVariable(syntax.Span, agent.Name, name, Owners[name].FirstOrDefault()?.Name, agent.Variables.Keys);

    private Diagnostic Unknown(NameSyntax syntax, string name, BindingScope scope)
    {
        if (symbols.TallyNames.Contains(name))
            return Errors.TallyAsVariable(syntax.Span, name);
        var hint = symbols.QubitNames.Exists(qubit => qubit.Name == name)
            ? "It is an agent's name for a qubit. A formula gives qubits by their numbers."
            : Names(scope).FirstOrDefault(other => other.EndsWith($".{name}", StringComparison.Ordinal)) is { } inProcedure
            ? $"A procedure has one: `{inProcedure}`."
            : null;
        return Errors.UnknownVariable(syntax.Span, name, hint, Names(scope).Concat(symbols.TallyNames).Concat(scope.Names()));
    }
}
