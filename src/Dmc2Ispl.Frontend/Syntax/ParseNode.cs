using Antlr4.Runtime;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>
/// The base of the generated parse trees. ANTLR finds a child through generic virtual methods, and the native build resolves
/// those at run time, which takes longer than parsing a small file.
/// </summary>
internal class ParseNode(ParserRuleContext parent, int invokingState) : ParserRuleContext(parent, invokingState)
{
    public new T? GetRuleContext<T>(int index)
        where T : ParserRuleContext
    {
        for (var i = 0; i < ChildCount; i++)
        {
            if (children[i] is T child && index-- == 0)
                return child;
        }
        return null;
    }

    public new T[] GetRuleContexts<T>()
        where T : ParserRuleContext => [.. ExpressionBuilder.Each(this, (T child) => child)];
}
