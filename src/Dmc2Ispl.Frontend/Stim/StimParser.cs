using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Stim;

/// <summary>
/// From the text of a Stim circuit to its instructions, without those that do nothing. Each line gets its own error.
/// </summary>
internal sealed class StimParser(SourceFile file, DiagnosticLog log, Budget budget)
{
    private readonly Stack<OpenBlock> blocks = [];
    private List<StimInstruction> current = [];

    // In the first turn of each open block, which is when the fewest lie behind a `rec[-k]`.
    private double recorded;
    private bool hasErrors;

    /// <summary>Null after errors, which are in the log.</summary>
    public ImmutableArray<StimInstruction>? Parse()
    {
        for (var (number, last) = (1, file.LineOf(file.End)); number <= last && !log.IsFull; number++)
        {
            budget.Tick();
            var span = file.SpanOfLine(number);
            try
            {
                Read(new(file, span));
            }
            catch (StimSyntaxException fault)
            {
                log.Add(fault.Diagnostic);
                hasErrors = true;
            }
        }
        if (!hasErrors && blocks.TryPeek(out var open))
            log.Add(Errors.StimSyntax(open.Head.Span, "a `}` that ends this block", "the end of the file"));
        return hasErrors || log.IsFull || blocks.Count > 0 ? null : [.. current];
    }

    private void Read(StimLine line)
    {
        while (line.Next != '#')
        {
            // After an error a `{` may have been lost.
            if (line.Next == '}' && (blocks.Count > 0 || hasErrors))
                Close(line);
            else
                ReadInstruction(line);
        }
    }

    private void ReadInstruction(StimLine line)
    {
        var start = line.Offset;
        var gate = line.Gate();
        line.SkipTag();
        var head = line.From(start);
        var arguments = line.Arguments();
        if (!arguments.IsEmpty)
            head = line.From(start);
        StimRules.CheckArguments(gate, arguments, head);
        if (gate.Effect == StimEffect.Repeat)
        {
            Open(new(gate, [], [], head) { Repetitions = line.Repetitions() }, line);
            return;
        }
        var products = Products(line, gate);
        var span = products.Count == 0 ? head : new(start, products[^1][^1].Span.End - start);
        var groups = StimRules.Group(gate, products, span, hasErrors ? double.PositiveInfinity : recorded);
        recorded += gate.Records ? groups.Length : 0;
        if (gate.Effect != StimEffect.None)
            current.Add(new(gate, arguments, groups, span));
    }

    // Each target by itself, or with those that a `*` joins to it.
    private List<ImmutableArray<StimTarget>> Products(StimLine line, StimGate gate)
    {
        List<ImmutableArray<StimTarget>> products = [];
        List<StimTarget> factors = [];
        while (factors.Count > 0 || line.Next is not ('#' or '}'))
        {
            budget.Tick();
            factors.Add(line.Target());
            if (gate.Targets is StimTargets.Products or StimTargets.Paulis && line.Take('*'))
                continue;
            products.Add([.. factors]);
            factors.Clear();
        }
        return products;
    }

    private void Open(StimInstruction head, StimLine line)
    {
        if (!line.Take('{'))
            throw line.Unexpected("`{` on the line of its `REPEAT`");
        blocks.Push(new(head, current, recorded));
        budget.Require(Limit.Nesting, blocks.Count, "Blocks nest too deeply here", head.Span);
        current = [];
    }

    private void Close(StimLine line)
    {
        line.Take('}');
        if (!blocks.TryPop(out var block))
            return;
        recorded = Math.Min(long.MaxValue, block.Recorded + ((recorded - block.Recorded) * block.Head.Repetitions));
        if (current.Count > 0)
            block.Outer.Add(block.Head with { Body = [.. current] });
        current = block.Outer;
    }

    private sealed record OpenBlock(StimInstruction Head, List<StimInstruction> Outer, double Recorded);
}
