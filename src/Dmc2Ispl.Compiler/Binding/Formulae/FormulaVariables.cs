using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>The variables that a formula can name: every agent's, with her name in front where several have one.</summary>
internal sealed class FormulaVariables(BindingContext context, Roster roster, List<AgentDraft> agents) : IVariables
{
    private ILookup<string, AgentDraft> Owners =>
        field ??= roster.Registers.ToLookup(each => each.Name, each => agents[each.Owner.Value]);

    public Variable? Find(string name, Scope scope) => Split(name) is ({ } agent, var own)
        ? agent.Variables.GetValueOrDefault(own)
        : Owners[name].FirstOrDefault()?.Variables[name];

    public IEnumerable<string> Names(Scope scope) => roster.Registers.Select(register => register.Name);

    public Variable? Read(Term name, bool asNumber)
    {
        var (spelt, scope) = (name.Name!, name.Scope);
        var names = name.Syntax is QualifiedSyntax qualified ? qualified.Names : [(NameSyntax)name.Syntax];
        var (agent, own) = Split(spelt);
        if (names.Length > 1 && (agent is not null || !Owners.Contains(spelt)) && roster.Agent(names[0], scope) is null)
            return null;
        if (agent is null && Owners[spelt].Skip(1).Any())
        {
            context.Report(
                Errors.AmbiguousVariable(name.Syntax.Span, spelt, [.. Owners[spelt].Take(3).Select(each => each.Name)]), scope);
            return null;
        }
        var variable = Find(spelt, scope);
        if (variable is not null)
            context.Index?.Add(names[^1], variable);
        else if (context.WantsUnknown(names[^1]))
            context.Report(agent is null ? Unknown(names[0], spelt, scope) : NotHers(names[^1], agent, own), scope);
        return variable;
    }

    /// <summary>What stands before the first dot is an agent if there is one of that name, and otherwise a procedure.</summary>
    private (AgentDraft? Agent, string Own) Split(string name) =>
        name.IndexOf('.', StringComparison.Ordinal) is >= 0 and var dot && roster.FindAgent(name[..dot]) is { } id
            ? (agents[id.Value], name[(dot + 1)..])
            : (null, name);

    private Diagnostic NotHers(NameSyntax syntax, AgentDraft agent, string name) =>
        Errors.NotHerVariable(syntax.Span, agent.Name, name, Owners[name].FirstOrDefault()?.Name, agent.Variables.Keys);

    private Diagnostic Unknown(NameSyntax syntax, string name, Scope scope)
    {
        if (roster.TallyNames.Contains(name))
            return Errors.TallyAsVariable(syntax.Span, name);
        var hint = roster.QubitNames.Exists(qubit => qubit.Name == name)
            ? "It is an agent's name for a qubit. A formula gives qubits by their numbers."
            : Names(scope).FirstOrDefault(other => other.EndsWith($".{name}", StringComparison.Ordinal)) is { } inProcedure
            ? $"A procedure has one: `{inProcedure}`."
            : null;
        return Errors.UnknownVariable(syntax.Span, name, hint, Names(scope).Concat(roster.TallyNames).Concat(scope.Names()));
    }
}
