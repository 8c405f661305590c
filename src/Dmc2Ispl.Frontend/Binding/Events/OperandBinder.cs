using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// Binds the qubits that one agent's events name, and records each use. Her first use of a name declares it; whether she holds
/// the qubit by then is for <see cref="DataFlowChecker"/> and the explorer.
/// </summary>
internal sealed class OperandBinder(BindingContext context, NumberBinder numbers, SymbolTable symbols, AgentBuilder agent)
{
    /// <summary>Up to here a list is searched faster than a set is made.</summary>
    private const int FewQubits = 8;

    public QubitOperand? Qubit(
        ExpressionSyntax expression, BindingScope scope, OperandUseKind kind = OperandUseKind.Touch, AgentId peer = default)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        QubitOperand? qubit;
        if (expression is NameSyntax name && scope.Frame?.Step is null && numbers.SymbolOf(name, scope) is null)
            qubit = numbers.Name(name, scope) is { } spelt && !scope.IsTrial ? Named(spelt, name, scope) : null;
        else
            qubit = symbols.Qubit(expression, scope) is { } number ? new NumberedQubit(number) : null;
        if (qubit is not null)
            agent.Uses.Add(new(kind, agent.Step, expression.Span, scope, Qubit: qubit, Peer: peer));
        return qubit;
    }

    /// <summary>The qubits of one event.</summary>
    public ImmutableArray<QubitOperand>? Different(ReadOnlySpan<ExpressionSyntax> arguments, TextSpan span, BindingScope scope)
    {
        var qubits = ImmutableArray.CreateBuilder<QubitOperand>(arguments.Length);
        var seen = arguments.Length > FewQubits ? new HashSet<QubitOperand>() : null;
        foreach (var argument in arguments)
        {
            if (Qubit(argument, scope, qubits.Count == 0 ? OperandUseKind.Touch : OperandUseKind.TouchAlso) is not { } qubit)
                continue;
            if (seen?.Add(qubit) ?? !qubits.Contains(qubit))
            {
                qubits.Add(qubit);
                continue;
            }
            agent.Uses.RemoveAt(agent.Uses.Count - 1);
            context.ReportAtCall(Errors.SameQubitTwice(span, NameOf(qubit)), scope);
        }
        return qubits.Count == arguments.Length ? qubits.MoveToImmutable() : null;
    }

    public string NameOf(QubitOperand qubit) =>
        qubit is NamedQubit named
            ? Quoting.Code(symbols.QubitNames[named.Name.Value].Name)
            : ((NumberedQubit)qubit).Qubit.ToString();

    private NamedQubit Named(string spelt, NameSyntax syntax, BindingScope scope)
    {
        var name = AgentBuilder.FullName(spelt, scope);
        context.CountWork(syntax.Span, name.Length / 8);
        if (!agent.QubitNames.TryGetValue(name, out var qubit))
        {
            agent.QubitNames[name] = qubit = new(new(symbols.QubitNames.Count));
            symbols.QubitNames.Add(new(qubit.Name, agent.Id, name));
        }
        return qubit;
    }
}
