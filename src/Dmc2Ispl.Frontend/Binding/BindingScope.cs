using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>The constants, loop variables and macro parameters that one place in the expanded file can see.</summary>
internal sealed class BindingScope
{
    private readonly BindingScope? outer;
    private readonly LoopVariable? variable;
    private Dictionary<string, Symbol>? symbols;

    public BindingScope()
    {
    }

    private BindingScope(BindingScope outer, MacroFrame? frame, LoopVariable? variable)
    {
        (this.outer, this.variable, Frame) = (outer, variable, frame);
        IsTurn = variable is not null;
        IsInLoop = IsTurn || outer.IsInLoop;
    }

    /// <summary>The call whose body this is.</summary>
    public MacroFrame? Frame { get; }

    public bool IsInLoop { get; }

    /// <summary>Whether it is in a body that is checked by itself, with no arguments.</summary>
    public bool IsTrial => Frame is { Call: null };

    /// <summary>Whether it is one turn of a loop itself, and not only inside one.</summary>
    public bool IsTurn { get; private init; }

    public bool IsTop => outer is null;

    public bool IsEmpty => IsTop && symbols is null;

    public BindingScope With(NameSyntax name, RoundedValue? value) => new(this, Frame, new LoopVariable(name, value));

    public BindingScope Inside(MacroFrame frame) => new(this, frame, null);

    /// <summary>The scope of a block that has constants of its own.</summary>
    public BindingScope Nested() => new(this, Frame, null) { IsTurn = IsTurn };

    /// <summary>False if this very scope has the name already. It may hide an outer one.</summary>
    public bool TryDeclare(string name, Symbol symbol) => name != variable?.Name && (symbols ??= []).TryAdd(name, symbol);

    public Symbol? Find(string name)
    {
        for (var scope = this; scope is not null; scope = scope.outer)
        {
            if (scope.variable?.Name == name)
                return scope.variable;
            if (scope.symbols is not null && scope.symbols.TryGetValue(name, out var symbol))
                return symbol;
        }
        return null;
    }

    public IEnumerable<string> Names()
    {
        for (var scope = this; scope is not null; scope = scope.outer)
        {
            if (scope.variable is not null)
                yield return scope.variable.Name;
            foreach (var name in scope.symbols?.Keys ?? Enumerable.Empty<string>())
                yield return name;
        }
    }

    /// <summary>The loops that led here, through macro calls too, the innermost first.</summary>
    public IEnumerable<LoopVariable> Loops()
    {
        for (var scope = this; scope is not null; scope = scope.variable is null ? scope.Frame?.Caller : scope.outer)
        {
            if (scope.variable is { Value: not null })
                yield return scope.variable;
        }
    }
}

internal abstract class Symbol;

/// <summary>Without a value it stands for any index, and nothing that depends on it is worked out.</summary>
internal sealed class LoopVariable(NameSyntax declared, RoundedValue? value) : Symbol
{
    public NameSyntax Declared => declared;

    public string Name { get; } = declared.Word;

    public RoundedValue? Value => value;
}

/// <summary>Constants come in any order, so each is worked out when it is first needed.</summary>
internal sealed class ConstantSymbol(ConstantSyntax syntax, BindingScope scope) : Symbol
{
    public ConstantSyntax Syntax => syntax;

    public BindingScope Scope => scope;

    /// <summary>The text that <c>-D</c> gave in place of the file's value.</summary>
    public string? Override { get; set; }

    public bool OverrideIsLiteral { get; set; }

    /// <summary>Some agent has a variable of this name.</summary>
    public bool IsAlsoVariable { get; set; }

    public bool IsStarted { get; set; }

    public bool IsFinished { get; set; }

    public RoundedValue? Value { get; set; }
}

/// <summary>A constant list of numbers. Like a constant, it is worked out when it is first needed.</summary>
internal sealed class TableSymbol(ConstantSyntax syntax, BindingScope scope) : Symbol
{
    public ConstantSyntax Syntax => syntax;

    public BindingScope Scope => scope;

    public bool IsStarted { get; set; }

    public bool IsFinished { get; set; }

    /// <summary>Null after an error.</summary>
    public List<RoundedValue>? Entries { get; set; }

    /// <summary>The entries as the network holds them, shared by all lookups.</summary>
    public ImmutableArray<double>? Values { get; set; }
}

/// <summary>
/// A parameter stands for its argument as written, since only its use tells a qubit from an angle or a bit. There is no
/// argument while a macro is checked apart from its calls.
/// </summary>
internal sealed class MacroParameter(NameSyntax declared, ExpressionSyntax? argument, BindingScope caller) : Symbol
{
    public NameSyntax Declared => declared;

    public ExpressionSyntax? Argument => argument;

    public BindingScope Caller => caller;
}
