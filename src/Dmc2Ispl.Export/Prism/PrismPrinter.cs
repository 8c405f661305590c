using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Export.Common;

namespace Dmc2Ispl.Export.Prism;

/// <summary>Alone knows about the layout and the parentheses of PRISM's language.</summary>
internal sealed class PrismPrinter(TextWriter output, Budget budget)
{
    private const int WrapAfter = 100;

    // PRISM recurses once for each link of a chain, and overflows its stack on a very long one.
    private const int LongestChain = 64;

    private int column;

    public int Indent { get; set; }

    /// <summary>Whether long lines are broken. One that may become a comment must not be.</summary>
    public bool Wraps { get; init; } = true;

    public PrismPrinter Write(string text)
    {
        for (; column < Indent; column++)
            output.Write(' ');
        output.Write(text);
        column += text.Length;
        return this;
    }

    /// <summary>A space, or a new line if this one is full.</summary>
    public PrismPrinter Space()
    {
        if (!Wraps || column <= WrapAfter)
            return Write(" ");
        Line();
        return Write("    ");
    }

    public void Line(string text = "")
    {
        if (text.Length > 0)
            Write(text);
        output.Write('\n');
        column = 0;
    }

    public void Comment(string text) => Line($"{(column > 0 ? "  " : "")}// {ExportComments.OnOneLine(text)}".TrimEnd());

    public PrismPrinter Write(PrismTerm term)
    {
        budget.Tick();
        switch (term)
        {
            case PrismWord word:
                return Write(word.Text);
            case PrismComparison bound:
                // PRISM would read `<-` as the arrow of a renaming.
                var gap = bound.Operator == "<" && bound.Value.StartsWith('-') ? " " : "";
                return Write(bound.Variable).Write(gap + bound.Operator + gap).Write(bound.Value);
            case PrismInfix infix:
                return Write(infix.Operator, infix.Operands.AsSpan());
            case PrismNegation { Operand: PrismWord word }:
                return Write("!").Write(word);
            case PrismNegation negated:
                return Write("!(").Write(negated.Operand).Write(")");
            case PrismXor differ:
                return Write("(").Write(differ.Left).Write(")").Space().Write("!= (").Write(differ.Right).Write(")");
            case PrismIndicator indicator:
                return Write("(").Operand(indicator.Condition).Write(" ? 1 : 0)");
            default:
                throw new UnreachableException($"Unhandled term {term}");
        }
    }

    private PrismPrinter Write(string infix, ReadOnlySpan<PrismTerm> operands)
    {
        var stride = operands.Length <= LongestChain ? 1 : Math.Max(LongestChain, ((operands.Length - 1) / LongestChain) + 1);
        for (var i = 0; i < operands.Length; i += stride)
        {
            if (i > 0)
                Space().Write(infix).Write(" ");
            var part = operands.Slice(i, Math.Min(stride, operands.Length - i));
            Operand(part.Length == 1 ? part[0] : new PrismInfix(infix, [.. part]));
        }
        return this;
    }

    private PrismPrinter Operand(PrismTerm operand) =>
        operand is PrismInfix or PrismXor ? Write("(").Write(operand).Write(")") : Write(operand);
}
