using Dmc2Ispl.Networks;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>The bits that a formula can name: every agent's, with her name in front where several have one.</summary>
internal sealed class FormulaBits(BindingContext context, NumberBinder numbers, Roster roster, List<AgentDraft> agents) : IBitNames
{
    private readonly ILookup<string, RegisterDeclaration> byName = roster.Bits.ToLookup(bit => bit.Name);

    public bool Has(string name, Scope scope) => byName.Contains(name);

    public Register? Read(ExpressionSyntax name, Scope scope) =>
        name is QualifiedSyntax qualified ? Qualified(qualified, scope) : Plain((NameSyntax)name, scope);

    private AgentRegister? Plain(NameSyntax syntax, Scope scope)
    {
        if (numbers.Name(syntax, scope) is not { } name)
            return null;
        if (byName[name].Count() == 1)
            return new(byName[name].First().Id);
        if (byName.Contains(name))
        {
            context.Report(Errors.AmbiguousBit(syntax.Span, name, [.. Owners(name).Take(3)]), scope);
        }
        else if (context.WantsUnknown(syntax))
        {
            var isQubitName = roster.QubitNames.Exists(qubit => qubit.Name == name);
            var candidates = roster.Bits.Select(bit => bit.Name).Concat(scope.Names()).Concat(["done", "deadlock"]);
            context.Report(Errors.UnknownBit(syntax.Span, name, isQubitName, candidates), scope);
        }
        return null;
    }

    private AgentRegister? Qualified(QualifiedSyntax syntax, Scope scope)
    {
        if ((roster.Agent(syntax.Agent, scope), numbers.Name(syntax.Bit, scope)) is not ({ } id, { } name))
            return null;
        var agent = agents[id.Value];
        if (!agent.Bits.TryGetValue(name, out var bit) && context.WantsUnknown(syntax.Bit))
            context.Report(Errors.NotHerBit(syntax.Bit.Span, agent.Name, name, Owners(name).FirstOrDefault(), agent.Bits.Keys), scope);
        return bit;
    }

    private IEnumerable<string> Owners(string name) => byName[name].Select(bit => roster.AgentNames[bit.Owner.Value]);
}
