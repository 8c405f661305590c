using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>A gate or a subroutine. Its body sees the names that were declared before it.</summary>
internal abstract record Callable;

internal abstract record GateDefinition(int Angles, int Qubits) : Callable;

internal sealed record UserGate(GateDefinitionContext Syntax, QasmScope Scope)
    : GateDefinition(Syntax.angles?._items.Count ?? 0, Syntax.qubits?._items.Count ?? 0);

internal sealed record Subroutine(SubroutineContext Syntax, QasmScope Scope) : Callable;

/// <summary>
/// The names that a statement can see. Gates have names of their own, so a register may be called <c>x</c> or <c>s</c>. A null
/// stands for a declaration that had an error.
/// </summary>
internal sealed class QasmScope
{
    private ImmutableDictionary<string, QasmValue?> values = ImmutableDictionary<string, QasmValue?>.Empty;
    private ImmutableDictionary<string, Callable?> callables = ImmutableDictionary<string, Callable?>.Empty;

    /// <summary>The values that a gate's body can see: no qubit and no variable.</summary>
    private ImmutableDictionary<string, QasmValue?> constants = ImmutableDictionary<string, QasmValue?>.Empty;
    private HashSet<string>? own;

    public bool IsGlobal { get; private init; } = true;

    public bool IsInLoop { get; private init; }

    /// <summary>The call of the subroutine that this scope is in.</summary>
    public SubroutineFrame? Frame { get; private init; }

    public bool IsInExpression => Frame is { IsInExpression: true };

    public IEnumerable<string> CallableNames => callables.Keys;

    public QasmScope Inner(bool isLoop = false) =>
        new() { values = values, callables = callables, IsGlobal = false, IsInLoop = IsInLoop || isLoop, Frame = Frame };

    public QasmScope ForGate() => new() { values = constants, callables = callables, IsGlobal = false };

    public QasmScope ForCall(SubroutineFrame frame) =>
        new() { values = values, callables = callables, IsGlobal = false, Frame = frame };

    public void Declare(IToken name, QasmValue? value)
    {
        if (!(own ??= []).Add(name.Text))
            throw new QasmFault(Errors.QasmDeclaredTwice(name.Span(), name.Text));
        values = values.SetItem(name.Text, value);
        if (IsGlobal && value is null or QasmWord or QasmReal)
            constants = constants.SetItem(name.Text, value);
    }

    /// <summary>The program's own gate replaces a standard one, since the standard files have grown over the years.</summary>
    public void Define(IToken name, Callable? callable)
    {
        if (callables.GetValueOrDefault(name.Text) is UserGate or Subroutine)
            throw new QasmFault(Errors.QasmDeclaredTwice(name.Span(), name.Text));
        callables = callables.SetItem(name.Text, callable);
    }

    /// <summary>Adds the callable, unless the name is taken.</summary>
    public void Offer(string name, Callable? callable) =>
        callables = callables.ContainsKey(name) ? callables : callables.Add(name, callable);

    /// <summary>Keeps the uses of a name from getting errors of their own after its declaration has had one.</summary>
    public void Excuse(IToken name)
    {
        if (!values.ContainsKey(name.Text))
            Declare(name, null);
    }

    public QasmValue Find(IToken name)
    {
        if (values.TryGetValue(name.Text, out var value))
            return value ?? throw new QasmFault(null);
        return QasmBuiltIns.Constant(name.Text) ?? throw Unknown(name, "register or variable", values.Keys.Append("pi"));
    }

    public Callable? FindCallable(IToken name) =>
        callables.TryGetValue(name.Text, out var callable) ? callable ?? throw new QasmFault(null) : null;

    public static QasmFault Unknown(IToken name, string kind, IEnumerable<string> candidates)
    {
        var nearest = SpellingSuggestions.Nearest(name.Text, candidates.Order(StringComparer.Ordinal));
        return new(Errors.QasmUnknown(name.Span(), kind, name.Text, nearest is null ? null : $"Did you mean `{nearest}`?"));
    }
}

/// <summary>One call of a subroutine.</summary>
/// <param name="Result">Null if it returns nothing.</param>
/// <param name="IsInExpression">Whether an expression is waiting for it, or for a call that it is part of.</param>
internal sealed record SubroutineFrame(QasmVariable? Result, bool IsInExpression);
