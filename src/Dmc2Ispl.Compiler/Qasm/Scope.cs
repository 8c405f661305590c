using Antlr4.Runtime;
using Dmc2Ispl.Qasm.Classical;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Qasm.QasmParser;

namespace Dmc2Ispl.Qasm;

/// <summary>A gate or a subroutine. Its body sees the names that were declared before it.</summary>
internal abstract record Callable;

internal abstract record GateDefinition(int Angles, int Qubits) : Callable;

internal sealed record UserGate(GateDefinitionContext Syntax, Scope Scope)
    : GateDefinition(Syntax.angles?._items.Count ?? 0, Syntax.qubits?._items.Count ?? 0);

internal sealed record Subroutine(SubroutineContext Syntax, Scope Scope) : Callable;

/// <summary>
/// The names that a statement can see. Gates have names of their own, so a register may be called <c>x</c> or <c>s</c>. A null
/// stands for a declaration that had an error.
/// </summary>
internal sealed class Scope
{
    private ImmutableDictionary<string, Value?> values = ImmutableDictionary<string, Value?>.Empty;
    private ImmutableDictionary<string, Callable?> callables = ImmutableDictionary<string, Callable?>.Empty;

    /// <summary>The values that a gate's body can see: no qubit and no variable.</summary>
    private ImmutableDictionary<string, Value?> constants = ImmutableDictionary<string, Value?>.Empty;
    private HashSet<string>? own;

    public bool IsGlobal { get; private init; } = true;

    public bool IsInLoop { get; private init; }

    /// <summary>The call of the subroutine that this scope is in.</summary>
    public Frame? Frame { get; private init; }

    public bool IsInExpression => Frame is { IsInExpression: true };

    public IEnumerable<string> CallableNames => callables.Keys;

    public Scope Inner(bool isLoop = false) =>
        new() { values = values, callables = callables, IsGlobal = false, IsInLoop = IsInLoop || isLoop, Frame = Frame };

    public Scope ForGate() => new() { values = constants, callables = callables, IsGlobal = false };

    public Scope ForCall(Frame frame) => new() { values = values, callables = callables, IsGlobal = false, Frame = frame };

    public void Declare(IToken name, Value? value)
    {
        if (!(own ??= []).Add(name.Text))
            throw new QasmFault(Errors.QasmDeclaredTwice(name.Span(), name.Text));
        values = values.SetItem(name.Text, value);
        if (IsGlobal && value is null or Word or Real)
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

    public Value Find(IToken name)
    {
        if (values.TryGetValue(name.Text, out var value))
            return value ?? throw new QasmFault(null);
        return Functions.Constant(name.Text) ?? throw Unknown(name, "register or variable", values.Keys.Append("pi"));
    }

    public Callable? FindCallable(IToken name) =>
        callables.TryGetValue(name.Text, out var callable) ? callable ?? throw new QasmFault(null) : null;

    public static QasmFault Unknown(IToken name, string kind, IEnumerable<string> candidates)
    {
        var nearest = Spelling.Nearest(name.Text, candidates.Order(StringComparer.Ordinal));
        return new(Errors.QasmUnknown(name.Span(), kind, name.Text, nearest is null ? null : $"Did you mean `{nearest}`?"));
    }
}

/// <summary>One call of a subroutine.</summary>
/// <param name="Result">Null if it returns nothing.</param>
/// <param name="IsInExpression">Whether an expression is waiting for it, or for a call that it is part of.</param>
internal sealed record Frame(Variable? Result, bool IsInExpression);
