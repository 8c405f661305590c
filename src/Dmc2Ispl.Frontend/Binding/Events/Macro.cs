using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>A macro or a procedure.</summary>
internal sealed class Macro(
    string name, MacroSyntax syntax, BindingScope scope, ImmutableArray<(string Name, NameSyntax Syntax)> parameters)
{
    public string Name => name;

    public MacroSyntax Syntax => syntax;

    public BindingScope Scope => scope;

    public ImmutableArray<(string Name, NameSyntax Syntax)> Parameters => parameters;

    public bool IsProcedure => syntax.IsProcedure;

    public bool HasIndexedParameters { get; } = parameters.Any(parameter => parameter.Name.EndsWith(']'));

    /// <summary>What it does in place of a body, if it comes from the file of a circuit.</summary>
    public ICircuitMacro? Program { get; init; }

    public int Arity => Program is null ? parameters.Length : Program.Inputs + Program.Qubits + Program.Bits;

    public string Form => $"{name}({Program?.Signature ?? string.Join(", ", parameters.Select(parameter => parameter.Name))})";

    /// <summary>It has an error that makes its calls meaningless, so they are not expanded.</summary>
    public bool IsFaulty { get; set; }

    /// <summary>It is on the path of calls that is being followed.</summary>
    public bool IsActive { get; set; }

    /// <summary>The scope of its body for one call, or without arguments for a trial.</summary>
    public BindingScope Enter(MacroFrame frame, ImmutableArray<ExpressionSyntax>? arguments)
    {
        var inside = scope.Inside(frame);
        for (var i = 0; i < parameters.Length; i++)
            inside.TryDeclare(parameters[i].Name, new MacroParameter(parameters[i].Syntax, arguments?[i], frame.Caller));
        return inside;
    }
}

/// <summary>One call of a macro or a procedure.</summary>
/// <param name="call">Null while the body is checked by itself.</param>
/// <param name="step">Null for a procedure.</param>
internal sealed class MacroFrame(Macro macro, BindingScope caller, TextSpan? call, MacroStep? step)
{
    public Macro Macro => macro;

    public BindingScope Caller => caller;

    /// <summary>The agent's own call, which may have led here through others.</summary>
    public TextSpan? Call { get; } = caller.Frame?.Call ?? call;

    public int Depth { get; } = 1 + (caller.Frame?.Depth ?? 0);

    public MacroStep? Step => step;

    /// <summary>A macro's own variables. Those of a procedure are the agent's, under longer names.</summary>
    public Dictionary<string, VariableSymbol> Locals => field ??= [];

    /// <summary>Part of the body was skipped, and may have declared or set any variable.</summary>
    public bool HasUnknownLocals { get; set; }

    /// <summary>The names that a macro has read without having set them.</summary>
    public List<(TypedTerm Name, bool AsNumber)>? EarlyReads { get; set; }
}

/// <summary>The one step that a call of a macro makes.</summary>
internal sealed class MacroStep
{
    /// <summary>
    /// Where the next event goes: a branch, or what <c>inv</c> or <c>ctrl</c> will change, has a list of its own.
    /// </summary>
    public List<Event> Events { get; set; } = [];

    public int Locals { get; set; }

    public bool IsComplete { get; set; } = true;
}
