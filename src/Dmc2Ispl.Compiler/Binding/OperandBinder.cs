using Dmc2Ispl.Networks;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>
/// Binds the bits and qubits that one agent's events name, and records each use. Her first use of a name declares it; whether it
/// has a value by then is for <see cref="FlowChecker"/> and the explorer.
/// </summary>
internal sealed class OperandBinder(BindingContext context, NumberBinder numbers, Roster roster, AgentDraft agent) : IBitNames
{
    public bool Has(string name, Scope scope) => scope.Frame?.Locals.ContainsKey(name) ?? agent.Bits.ContainsKey(name);

    public Register? Read(ExpressionSyntax name, Scope scope)
    {
        if (BitName(name, scope) is not { } spelt)
            return null;
        if (scope.Frame is { } frame)
            return frame.Read(spelt, (NameSyntax)name, scope);
        return Record(UseKind.ReadBit, spelt, name, scope);
    }

    public Register? Set(ExpressionSyntax name, Scope scope)
    {
        if (!numbers.TryResolve(ref name, ref scope))
            return null;
        if (BitName(name, scope) is { } spelt)
            return scope.Frame is { } frame ? frame.Set(spelt) : Record(UseKind.SetBit, spelt, name, scope);
        if (scope.Frame is not null)
            scope.Frame.HasUnknownLocals = true;
        else
            context.Excuse(name.Span);
        return null;
    }

    public void DeclareInput(ExpressionSyntax name, Scope scope)
    {
        if (BitName(name, scope) is not { } spelt)
            context.Excuse(name.Span);
        else if (agent.Bits.ContainsKey(spelt))
            context.Report(Errors.ListedTwice(name.Span, $"The input {Quoting.Code(spelt)}"), scope);
        else
            Declare(spelt, name.Span, scope, isInput: true);
    }

    public QubitOperand? Qubit(ExpressionSyntax expression, Scope scope, UseKind kind = UseKind.Touch, AgentId peer = default)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        QubitOperand? qubit;
        if (expression is NameSyntax name && scope.Frame is null && numbers.SymbolOf(name, scope) is null)
            qubit = numbers.Name(name, scope) is { } spelt ? Named(spelt) : null;
        else
            qubit = roster.Qubit(expression, scope) is { } number ? new NumberedQubit(number) : null;
        if (qubit is not null)
            agent.Uses.Add(new(kind, agent.Step, expression.Span, scope, Qubit: qubit, Peer: peer));
        return qubit;
    }

    private static bool IsFree(NameSyntax name, Symbol? symbol) =>
        symbol is null or Constant { Scope.IsTop: true } || (!name.Indices.IsEmpty && symbol is not Parameter);

    private NamedQubit Named(string name)
    {
        if (!agent.QubitNames.TryGetValue(name, out var qubit))
        {
            agent.QubitNames[name] = qubit = new(new(roster.QubitNames.Count));
            roster.QubitNames.Add(new(qubit.Name, agent.Id, name));
        }
        return qubit;
    }

    private string? BitName(ExpressionSyntax expression, Scope scope)
    {
        var symbol = expression is NameSyntax { Word: var word } ? scope.Find(word) : null;
        if (expression is NameSyntax name && IsFree(name, symbol))
            return numbers.Name(name, scope);
        var hint = symbol switch
        {
            Parameter => "A parameter takes no index. Pass each bit as an argument of its own.",
            Constant => "A constant of this loop has this name. Give the bit another.",
            LoopVariable => "A loop variable has this name. Give the bit another.",
            _ when expression is QualifiedSyntax => "An agent uses only her own bits, by their plain names. Others arrive by `c?`.",
            _ => null,
        };
        context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "the name of a bit", hint), scope);
        return null;
    }

    private AgentRegister Record(UseKind kind, string name, ExpressionSyntax syntax, Scope scope)
    {
        var bit = agent.Bits.GetValueOrDefault(name) ?? Declare(name, syntax.Span, scope, isInput: false);
        agent.Uses.Add(new(kind, agent.Step, syntax.Span, scope, bit.Id));
        return bit;
    }

    private AgentRegister Declare(string name, TextSpan span, Scope scope, bool isInput)
    {
        if (scope.Find(name) is Constant constant)
        {
            constant.IsAlsoBit = true;
            context.Report(Warnings.BitHidesConstant(span, name, context.LineOf(constant.Syntax.Name.Span)), scope);
        }
        var bit = agent.Bits[name] = new(new(roster.Bits.Count));
        roster.Bits.Add(new(bit.Id, agent.Id, name, isInput, ValueRange.Bit));
        return bit;
    }
}
