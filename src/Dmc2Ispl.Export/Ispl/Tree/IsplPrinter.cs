using System.Diagnostics;
using System.Globalization;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Export.Common;

namespace Dmc2Ispl.Export.Ispl.Tree;

/// <summary>Alone knows about ISPL's layout, indentation and parentheses.</summary>
internal sealed class IsplPrinter(TextWriter output, Budget budget)
{
    private const int WrapAfter = 100;

    // MCMAS recurses once for each link of a chain, and overflows its stack on a very long one.
    private const int LongestChain = 64;

    private string? currentAgent;
    private int depth;
    private int column;

    public void Print(IsplFile file)
    {
        foreach (var line in file.Heading)
            Comment(line);
        foreach (var agent in file.Agents)
            Print(agent);
        TopSection("Evaluation", file.Evaluation);
        TopSection("InitStates", [new FormulaLine(file.InitStates)]);
        if (file.Groups.Count > 0)
            TopSection("Groups", file.Groups);
        if (file.Fairness.Count > 0)
            TopSection("Fairness", file.Fairness);
        TopSection("Formulae", file.Formulae);
    }

    private void Print(IsplAgent agent)
    {
        currentAgent = agent.Name;
        EndLine();
        Comment(agent.Comment);
        Open($"Agent {agent.Name}");
        if (agent.Lobsvars.Count > 0)
            Definition("Lobsvars", agent.Lobsvars.Select(variable => variable.Name));
        Open("Vars:");
        foreach (var variable in agent.Vars)
            Declare(variable);
        Close("Vars");
        Definition("Actions", agent.Actions);
        Section("Protocol", ":", agent.Protocol);
        Section("Evolution", ":", agent.Evolution);
        Close("Agent");
        currentAgent = null;
    }

    private void Declare(IsplVariable variable)
    {
        Write($"{variable.Name} : ");
        if (variable.Type is Enumeration enumeration)
            Set(enumeration.Values);
        else if (variable.Type is Interval range)
            Write(string.Create(CultureInfo.InvariantCulture, $"{range.Low}..{range.High}"));
        else
            Write("boolean");
        Write(";");
        if (variable.Comment is { } comment)
            Comment(comment);
        else
            EndLine();
    }

    private void TopSection(string keyword, IEnumerable<IsplLine> lines)
    {
        EndLine();
        Section(keyword, "", lines);
    }

    private void Section(string keyword, string colon, IEnumerable<IsplLine> lines)
    {
        Open(keyword + colon);
        foreach (var line in lines)
            Print(line);
        Close(keyword);
    }

    private void Print(IsplLine line)
    {
        switch (line)
        {
            case CommentLine comment:
                Comment(comment.Text);
                return;
            case GroupLine group:
                Definition(group.Name, group.Members);
                return;
            case ProtocolLine protocol:
                Print(protocol.Guard ?? new IsplWord("Other"));
                Write(" : ");
                Set(protocol.Actions);
                break;
            case EvolutionLine evolution:
                Print("and", ImmutableArray<IsplExpression>.CastUp(evolution.Assignments).AsSpan());
                Space(column > WrapAfter / 2);
                Write("if ");
                Print(evolution.Guard);
                break;
            case PropositionLine proposition:
                Write($"{proposition.Name} if ");
                Print(proposition.Condition);
                break;
            case FormulaLine formula:
                Print(formula.Formula);
                break;
            default:
                throw new UnreachableException($"Unhandled line {line}");
        }
        Write(";");
        EndLine();
    }

    private void Print(IsplExpression expression)
    {
        budget.Tick();
        switch (expression)
        {
            case IsplWord word:
                Write(word.Text);
                break;
            case IsplReference reference:
                Print(reference.Variable);
                break;
            case IsplEquality equality:
                Print(equality.Variable);
                Write(" = ");
                Write(equality.Value);
                break;
            case IsplComparison comparison:
                Operand(comparison.Left);
                Write($" {comparison.Operator} ");
                Operand(comparison.Right);
                break;
            case IsplInfix { Operands.Length: > 0 } chain:
                Print(chain.Operator, chain.Operands.AsSpan());
                break;
            case IsplPrefix prefixed:
                Write(prefixed.Operator == "!" ? "!" : $"{prefixed.Operator} ");
                Print(prefixed.Operand, bracket: prefixed.Operand is not (IsplWord or IsplCall));
                break;
            case IsplCall bracketed:
                Write($"{bracketed.Operator}(");
                Operand(bracketed.Left);
                Write(bracketed.Separator);
                Operand(bracketed.Right);
                Write(")");
                break;
            default:
                throw new UnreachableException($"ISPL cannot say {expression}");
        }
    }

    private void Print(string infix, ReadOnlySpan<IsplExpression> operands)
    {
        var stride = operands.Length <= LongestChain ? 1 : Math.Max(LongestChain, (operands.Length - 1) / LongestChain + 1);
        for (var i = 0; i < operands.Length; i += stride)
        {
            if (i > 0)
            {
                Space(column > WrapAfter || (column > WrapAfter * 2 / 3 && operands[i] is IsplInfix));
                Write(infix);
                Write(" ");
            }
            var part = operands.Slice(i, Math.Min(stride, operands.Length - i));

            // MCMAS reads `!p U q` as `!(p U q)`.
            if (infix == "U" && part[0] is IsplPrefix)
                Print(part[0], bracket: true);
            else
                Operand(part.Length == 1 ? part[0] : new IsplInfix(infix, [.. part]));
        }
    }

    private void Operand(IsplExpression operand) =>
        Print(operand, bracket: operand is IsplInfix or IsplPrefix { Operator: not "!" });

    private void Print(IsplExpression expression, bool bracket)
    {
        Write(bracket ? "(" : "");
        Print(expression);
        Write(bracket ? ")" : "");
    }

    private void Print(IsplVariable variable)
    {
        if (variable.Owner != currentAgent)
        {
            Write(variable.Owner);
            Write(".");
        }
        Write(variable.Name);
    }

    private void Definition(string name, IEnumerable<string> members)
    {
        Write($"{name} = ");
        Set(members);
        Write(";");
        EndLine();
    }

    private void Set(IEnumerable<string> members)
    {
        Write("{");
        var isFirst = true;
        foreach (var member in members)
        {
            if (!isFirst)
            {
                Write(",");
                Space(column > WrapAfter);
            }
            isFirst = false;
            Write(member);
        }
        Write("}");
    }

    private void Comment(string text)
    {
        budget.Tick();
        Write(column > 0 ? "  -- " : text.Length > 0 ? "-- " : "--");
        Write(ExportComments.OnOneLine(text));
        EndLine();
    }

    private void Open(string heading)
    {
        Write(heading);
        EndLine();
        depth++;
    }

    private void Close(string keyword)
    {
        depth--;
        Write($"end {keyword}");
        EndLine();
    }

    private void Space(bool wrap)
    {
        if (wrap)
            EndLine();
        Write(wrap ? "    " : " ");
    }

    private void Write(string text)
    {
        for (; column < 2 * depth; column++)
            output.Write(' ');
        output.Write(text);
        column += text.Length;
    }

    private void EndLine()
    {
        output.Write('\n');
        column = 0;
    }
}
