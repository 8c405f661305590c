using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Expressions;

/// <summary>A bit or an integer while the file is bound. An integer of the range 0..1 is still no bit.</summary>
/// <param name="declared">Its declaration, or for a bit its first use.</param>
internal sealed class VariableSymbol(Register register, string name, ValueRange? range, NameSyntax declared)
{
    public Register Register => register;

    public string Name => name;

    /// <summary>What stands for it in an expression, if that is not its register.</summary>
    public Literal? FixedValue { get; init; }

    public bool IsInteger => range is not null;

    public ValueRange Range => range ?? ValueRange.Bit;

    public NameSyntax Declared => declared;

    /// <summary>It is an input or has a <c>var</c>, or some event sets it. Any other name is only ever read.</summary>
    public bool IsIntroduced { get; set; }
}

/// <summary>
/// What the name of a variable means: in events it is the agent's or the macro's own, and in formulae anybody's.
/// </summary>
internal interface IVariableScope
{
    /// <summary>One that is known by now. It neither reports nor declares.</summary>
    VariableSymbol? Find(string name, BindingScope scope);

    /// <summary>Null after an error.</summary>
    /// <param name="asNumber">A name that turns out to be no variable was probably meant as a constant.</param>
    VariableSymbol? Read(TypedTerm name, bool asNumber);

    IEnumerable<string> Names(BindingScope scope);
}
