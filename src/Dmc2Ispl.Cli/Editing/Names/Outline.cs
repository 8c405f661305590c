using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Syntax.DmcParser;

namespace Dmc2Ispl.Cli.Editing.Names;

internal enum OutlineItemKind { Agent, State, Group, Macro, Procedure, Circuit, Constant, Loop, Include, Formula, Query }

/// <summary>One declaration.</summary>
/// <param name="Head">What names it, within its span.</param>
internal sealed record OutlineItem(
    OutlineItemKind Kind, string Name, TextSpan Span, TextSpan Head, ImmutableArray<OutlineItem> Children)
{
    /// <summary>A syntax error has cut it short, so the text after it may be meant as its own.</summary>
    public bool IsOpen { get; init; }

    public bool HasEvents => Kind is OutlineItemKind.Agent or OutlineItemKind.Macro or OutlineItemKind.Procedure;
}

/// <summary>A path in quotes.</summary>
internal sealed record FileLink(TextSpan Span, string Path, bool IsDmc);

/// <summary>
/// A file's tokens and declarations. It reads the parse trees, since a syntax tree has no place for a half-typed declaration.
/// </summary>
internal sealed class Outline
{
    private const int LongestName = 80;

    private readonly SourceFile file;
    private readonly List<OutlineItem> items = [];

    public Outline(SourceFile file, Budget budget)
    {
        this.file = file;
        var log = new DiagnosticLog();
        try
        {
            SourceLoader.RequireSize(file.Text.Length, budget, "The file is too large");
            Tokens = new DmcScanner(file, new(), log, budget).Scan();
            BracketCheck.RequireShallow(Tokens, budget);
            var parser = new DmcParser(Tokens, new ErrorRecovery(file, Tokens, log, new()), budget);
            while (parser.CurrentToken.Type != TokenConstants.EOF && !log.IsFull)
                items.AddRange(Read([parser.declaration()]));
        }
        catch (LimitException)
        {
            // The analysis has met the same limit, and reports it.
        }
    }

    /// <summary>The end of the file is the last.</summary>
    public List<IToken> Tokens { get; } = [];

    public IReadOnlyList<OutlineItem> Items => items;

    public IEnumerable<FileLink> Links =>
        from pair in Tokens.Zip(Tokens.Skip(1))
        where pair.First.Type is INCLUDE or QASM or STIM && pair.Second.Type == STRING
        select new FileLink(pair.Second.Span(), pair.Second.Text[1..^1], pair.First.Type == INCLUDE);

    /// <summary>The declarations that hold an offset, the outermost first.</summary>
    public List<OutlineItem> Around(int offset)
    {
        List<OutlineItem> path = [];
        for (var level = Items; LastBefore(level, offset) is { } item; level = item.Children)
        {
            if (offset >= item.Span.End && !item.IsOpen)
                break;
            path.Add(item);
        }
        return path;
    }

    private static OutlineItem? LastBefore(IReadOnlyList<OutlineItem> level, int offset)
    {
        var (low, high) = (0, level.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = level[middle].Span.Start <= offset ? (middle + 1, high) : (low, middle);
        }
        return low == 0 ? null : level[low - 1];
    }

    private ImmutableArray<OutlineItem> Read(DeclarationContext[] declarations) =>
        [.. declarations.Select(Read).OfType<OutlineItem>()];

    private OutlineItem? Read(DeclarationContext context)
    {
        var (kind, head) = context.GetChild(0) switch
        {
            AgentContext agent => (OutlineItemKind.Agent, agent.reference()),
            InitialStateContext state => (OutlineItemKind.State, state.list()),
            GroupContext group => (OutlineItemKind.Group, group.reference()),
            MacroContext macro => (macro.STEPS() is null ? OutlineItemKind.Macro : OutlineItemKind.Procedure, macro.reference()),
            CircuitContext circuit => (OutlineItemKind.Circuit, circuit.reference()),
            ConstantContext constant => (OutlineItemKind.Constant, constant.name()),
            RepetitionContext loop => (OutlineItemKind.Loop, loop.binding()),
            InclusionContext inclusion => (OutlineItemKind.Include, inclusion),
            ClaimContext claim => (OutlineItemKind.Formula, claim.formula()),
            QueryContext query => (OutlineItemKind.Query, query),
            _ => (default(OutlineItemKind), (ParserRuleContext?)null),
        };
        if (head?.Stop is null || head.Span().Length <= 0)
            return null;
        var span = context.Span() with { Length = Math.Max(context.Span().End, head.Span().End) - context.Span().Start };
        var shown = kind is OutlineItemKind.Loop ? span.Through(head.Span()) : kind is OutlineItemKind.State ? span : head.Span();
        var name = Quoting.OneLine(file.Slice(shown with { Length = Math.Min(shown.Length, 10 * LongestName) })).TrimEnd(';');
        name = DiagnosticPrinter.Harmless(name.Length > LongestName ? $"{name[..LongestName]}..." : name);
        var children = context.repetition() is { } repetition ? Read(repetition.declaration()) : [];
        return string.IsNullOrWhiteSpace(name) ? null : new(kind, name, span, head.Span(), children)
        {
            IsOpen = context.exception is not null
                && (context.Stop.Type != SEMICOLON || Tokens[context.Stop.TokenIndex + 1].Type == TokenConstants.EOF),
        };
    }
}
