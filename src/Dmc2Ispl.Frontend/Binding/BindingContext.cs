using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>
/// What all parts of the binder share: where errors go, and how far the file has expanded. A part that returns null has met an
/// error, so its caller reports no other.
/// </summary>
internal sealed class BindingContext(
    SourceText source, DiagnosticLog log, UnreadDeclarations gaps, Budget budget, NameIndex? index = null)
{
    /// <summary>How many operands and operators an event may take on average, before its size counts against the limit.</summary>
    private const int WorkPerEvent = 64;

    private readonly long mostEvents = budget[Limit.Events];
    private readonly double mostWork = ((double)budget[Limit.Events] + source.Files[^1].End) * WorkPerEvent;
    private readonly HashSet<int> excusedPlaces = [];
    private long events;
    private long declarations;
    private double repetitions;
    private long work;

    public SourceText Source => source;

    public Budget Budget => budget;

    public UnreadDeclarations Gaps => gaps;

    public DiagnosticLog Log => log;

    /// <summary>Null unless an editor asked for it.</summary>
    public NameIndex? Index => IsQuiet ? null : index;

    public bool HasErrors => log.HasErrors;

    /// <summary>Set while a label or a value of <c>-D</c> is worked out. Its spans need not be in the file.</summary>
    public bool IsQuiet { get; set; }

    /// <summary><c>line 7</c>, with its file if there are several.</summary>
    public string PlaceOf(TextSpan span) =>
        $"line {source.LineOf(span.Start)}{(source.Files.Length > 1 ? $" of {source.FileOf(span.Start).Name}" : "")}";

    public string Quote(TextSpan span) =>
        IsQuiet ? "" : Quoting.Code(Quoting.OneLine(source.Slice(span with { Length = Math.Min(span.Length, 1000) })));

    /// <summary>The likely cause of a list that is too long: digits on both sides of one of its commas.</summary>
    public Diagnostic? DecimalCommaIn(ImmutableArray<ExpressionSyntax> items)
    {
        // A tight list such as `(1,0,0,6)` has many such commas. One after a lone zero is the likeliest.
        Diagnostic? found = null;
        for (var i = 1; i < items.Length && !IsQuiet; i++)
        {
            var (before, after) = (items[i - 1].Span, items[i].Span);
            if (after.Start != before.End + 1)
                continue;
            var whole = before.Length - 1 - source.Slice(before).LastIndexOfAnyExceptInRange('0', '9');
            var fraction = source.Slice(after).IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : after.Length;
            if (whole == 0 || fraction == 0)
                continue;
            var span = new TextSpan(before.End - whole, whole + 1 + fraction);
            var number = source.Slice(span).ToString();
            if (number is ['0', ',', .., not '0'])
                return Errors.DecimalComma(span, number);
            found ??= Errors.DecimalComma(span, number);
        }
        return found;
    }

    /// <summary>
    /// Several comparisons in a row are an error on numbers. On bits they are a parity, which is rarely what was meant.
    /// </summary>
    public bool AcceptsChain(ChainSyntax chain, bool isArithmetic, BindingScope scope)
    {
        if (chain.Operators.Length == 1)
            return true;
        var isRefused = isArithmetic || chain.HasOrder;
        Report(isRefused ? Errors.ChainedComparison(chain.Span) : Warnings.ChainIsParity(chain.Span), scope);
        return !isRefused;
    }

    public T Quietly<T>(Func<T> attempt)
    {
        var wasQuiet = IsQuiet;
        IsQuiet = true;
        var result = attempt();
        IsQuiet = wasQuiet;
        return result;
    }

    public void Report(Diagnostic diagnostic, BindingScope scope)
    {
        if (IsQuiet || !log.Wants(diagnostic))
            return;
        var loops = scope.Loops().Reverse().Select(loop => $"{loop.Name} = {Quoting.Number(loop.Value!.Value.Value)}").ToList();
        if (loops.Count > 0)
            diagnostic = diagnostic with { Message = $"{diagnostic.Message.TrimEnd('.')} (for {string.Join(", ", loops)})." };
        log.Add(diagnostic);
    }

    /// <summary>For an error that a macro's body has only with some arguments: it is shown at the agent's call.</summary>
    public void ReportAtCall(Diagnostic diagnostic, BindingScope scope)
    {
        if (diagnostic.Span is not { } span || !Wants(span))
            return;
        if (scope.Frame is { Call: { } call } frame)
            diagnostic = diagnostic with { Span = call, Notes = [$"in {frame.Macro.Name}, on {PlaceOf(span)}: {Quote(span)}"] };
        Report(diagnostic, scope);
    }

    /// <summary>Whether an error here would be shown.</summary>
    public bool Wants(TextSpan span) => !IsQuiet && log.Wants(span);

    /// <summary>Whether to report that nothing has this name: not if faulty text may have declared it.</summary>
    public bool WantsUnknown(NameSyntax name) => Wants(name.Span) && !gaps.MayHide(name.Word);

    /// <summary>Marks text that an error kept from being bound.</summary>
    /// <param name="declaresIntegers">It has a range, even if it holds no <c>var</c>.</param>
    public void Excuse(TextSpan span, bool declaresIntegers = false)
    {
        RequireError();
        if (!excusedPlaces.Add(span.Start))
            return;
        var text = source.Slice(span);
        declaresIntegers |= text.Contains("var", StringComparison.OrdinalIgnoreCase);
        for (var (start, i) = (0, 0); i <= text.Length; i++)
        {
            if (i < text.Length && (char.IsLetterOrDigit(text[i]) || text[i] == '_'))
                continue;
            if (i > start)
                gaps.Words.Add(text[start..i].ToString());
            if (i > start && declaresIntegers)
                gaps.Integers.Add(text[start..i].ToString());
            start = i + 1;
        }
    }

    /// <summary>Called wherever a part of the file is left out, which without an error would be a wrong network.</summary>
    public void RequireError()
    {
        if (!log.HasErrors)
            throw new UnreachableException("A part of the file was dropped without an error.");
    }

    public void CountEvent(TextSpan span, int count = 1)
    {
        if ((events += count) > mostEvents)
            throw budget.Exceeded(Limit.Events, "The file expands to too many events", span);
    }

    public void CountDeclarations(int count, TextSpan span)
    {
        if ((declarations += count) > mostEvents)
            throw budget.Exceeded(Limit.Events, "The file expands to too many declarations", span);
    }

    /// <summary>Macro calls, and a range's indices before the first is used. They count even if they yield no event.</summary>
    public void CountRepetitions(double count, TextSpan span)
    {
        const string Cause = "Macro calls, loops and ranges repeat too often";
        if (count > int.MaxValue)
            throw budget.Beyond(Limit.Events, Cause, "No list can be as long as this range", span);
        if ((repetitions += count) > mostEvents)
            throw budget.Exceeded(Limit.Events, Cause, span);
    }

    /// <summary>
    /// Bounds what the other counts miss: a huge expression in a loop, or arguments that double with each call.
    /// </summary>
    public void CountWork(TextSpan span, long amount = 1)
    {
        budget.TickInRecursion();
        if (amount > WorkPerEvent)
        {
            // Long names and labels fill the memory in few ticks.
            budget.Cancellation.ThrowIfCancellationRequested();
            budget.RequireMemory(0, "this file");
        }
        if ((work += amount) > mostWork)
            throw budget.Exceeded(Limit.Events, "The file's expressions expand too far", span);
    }
}
