using Dmc2Ispl.Networks;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

internal sealed class Macro(string name, MacroSyntax syntax, Scope scope, ImmutableArray<string> parameters)
{
    public string Name => name;

    public MacroSyntax Syntax => syntax;

    public Scope Scope => scope;

    public ImmutableArray<string> Parameters => parameters;

    public bool HasIndexedParameters { get; } = parameters.Any(parameter => parameter.EndsWith(']'));

    /// <summary>It has an error that makes its calls meaningless, so they are not expanded.</summary>
    public bool IsFaulty { get; set; }

    /// <summary>It is on the path of calls that is being followed.</summary>
    public bool IsActive { get; set; }
}

/// <summary>One call of a macro, with the bits that are local to it.</summary>
internal sealed class MacroFrame(Macro macro, Scope caller, MacroStep step)
{
    public Macro Macro => macro;

    public Scope Caller => caller;

    /// <summary>The agent's own call, which may have led here through others.</summary>
    public TextSpan? Call => step.Call;

    /// <summary>Whether the body is checked by itself, with no arguments.</summary>
    public bool IsTrial => step.Call is null;

    public MacroStep Step => step;

    public Dictionary<string, LocalRegister> Locals => field ??= [];

    /// <summary>Part of the body was skipped, and may have set any local bit.</summary>
    public bool HasUnknownLocals { get; set; }

    public List<(string Name, NameSyntax Syntax, Scope Scope)>? EarlyReads { get; private set; }

    public LocalRegister Set(string name) => Locals.TryGetValue(name, out var bit) ? bit : Locals[name] = new(step.LocalBits++, name, ValueRange.Bit);

    public LocalRegister? Read(string name, NameSyntax syntax, Scope scope)
    {
        if (Locals.TryGetValue(name, out var bit))
            return bit;
        if (!HasUnknownLocals)
            (EarlyReads ??= []).Add((name, syntax, scope));
        return null;
    }
}

/// <summary>The one step that an agent's call of a macro makes.</summary>
internal sealed class MacroStep(TextSpan? call)
{
    public TextSpan? Call => call;

    public List<Event> Events { get; } = [];

    public int LocalBits { get; set; }

    public int Depth { get; set; }

    public bool IsComplete { get; set; } = true;
}
