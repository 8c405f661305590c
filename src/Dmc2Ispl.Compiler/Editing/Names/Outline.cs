using Antlr4.Runtime;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Syntax.DmcParser;

namespace Dmc2Ispl.Editing.Names;

internal enum ItemKind { Agent, State, Group, Macro, Procedure, Circuit, Constant, Loop, Include, Formula, Query }

/// <summary>One declaration.</summary>
/// <param name="Head">What names it, within its span.</param>
internal sealed record Item(ItemKind Kind, string Name, TextSpan Span, TextSpan Head, ImmutableArray<Item> Children)
{
    /// <summary>A syntax error has cut it short, so the text after it may be meant as its own.</summary>
    public bool IsOpen { get; init; }

    public bool HasEvents => Kind is ItemKind.Agent or ItemKind.Macro or ItemKind.Procedure;
}

/// <summary>A path in quotes.</summary>
internal sealed record Link(TextSpan Span, string Path, bool IsDmc);

/// <summary>
/// A file's tokens and declarations. It reads the parse trees, since a syntax tree has no place for a half-typed declaration.
/// </summary>
internal sealed class Outline
{
    private const int LongestName = 80;

    private readonly SourceFile file;
    private readonly List<Item> items = [];

    public Outline(SourceFile file, Budget budget)
    {
        this.file = file;
        var log = new DiagnosticLog();
        try
        {
            SourceLoader.RequireSize(file.Text.Length, budget, "The file is too large");
            Tokens = new Scanner(file, new(), log, budget).Scan();
            Brackets.RequireShallow(Tokens, budget);
            var parser = new DmcParser(Tokens, new Recovery(file, Tokens, log, new()), budget);
            while (parser.CurrentToken.Type != Syntax.Tokens.End && !log.IsFull)
                items.AddRange(Read([parser.declaration()]));
        }
        catch (LimitException)
        {
            // The analysis has met the same limit, and reports it.
        }
    }

    /// <summary>The end of the file is the last.</summary>
    public List<IToken> Tokens { get; } = [];

    public IReadOnlyList<Item> Items => items;

    public IEnumerable<Link> Links =>
        from pair in Tokens.Zip(Tokens.Skip(1))
        where pair.First.Type is INCLUDE or QASM && pair.Second.Type == STRING
        select new Link(pair.Second.Span(), pair.Second.Text[1..^1], pair.First.Type == INCLUDE);

    /// <summary>The declarations that hold an offset, the outermost first.</summary>
    public List<Item> Around(int offset)
    {
        List<Item> path = [];
        for (var level = Items; LastBefore(level, offset) is { } item; level = item.Children)
        {
            if (offset >= item.Span.End && !item.IsOpen)
                break;
            path.Add(item);
        }
        return path;
    }

    private static Item? LastBefore(IReadOnlyList<Item> level, int offset)
    {
        var (low, high) = (0, level.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = level[middle].Span.Start <= offset ? (middle + 1, high) : (low, middle);
        }
        return low == 0 ? null : level[low - 1];
    }

    private ImmutableArray<Item> Read(DeclarationContext[] declarations) => [.. declarations.Select(Read).OfType<Item>()];

    private Item? Read(DeclarationContext context)
    {
        var (kind, head) = context.GetChild(0) switch
        {
            AgentContext agent => (ItemKind.Agent, agent.reference()),
            InitialStateContext state => (ItemKind.State, state.list()),
            GroupContext group => (ItemKind.Group, group.reference()),
            MacroContext macro => (macro.STEPS() is null ? ItemKind.Macro : ItemKind.Procedure, macro.reference()),
            CircuitContext circuit => (ItemKind.Circuit, circuit.reference()),
            ConstantContext constant => (ItemKind.Constant, constant.name()),
            RepetitionContext loop => (ItemKind.Loop, loop.binding()),
            InclusionContext inclusion => (ItemKind.Include, inclusion),
            ClaimContext claim => (ItemKind.Formula, claim.formula()),
            QueryContext query => (ItemKind.Query, query),
            _ => (default(ItemKind), (ParserRuleContext?)null),
        };
        if (head?.Stop is null || head.Span().Length <= 0)
            return null;
        var span = context.Span() with { Length = Math.Max(context.Span().End, head.Span().End) - context.Span().Start };
        var shown = kind is ItemKind.Loop ? span.Through(head.Span()) : kind is ItemKind.State ? span : head.Span();
        var name = Quoting.OneLine(file.Slice(shown with { Length = Math.Min(shown.Length, 10 * LongestName) })).TrimEnd(';');
        name = DiagnosticPrinter.Harmless(name.Length > LongestName ? $"{name[..LongestName]}..." : name);
        var children = context.repetition() is { } repetition ? Read(repetition.declaration()) : [];
        return string.IsNullOrWhiteSpace(name) ? null : new(kind, name, span, head.Span(), children)
        {
            IsOpen = context.exception is not null
                && (context.Stop.Type != SEMICOLON || Tokens[context.Stop.TokenIndex + 1].Type == Syntax.Tokens.End),
        };
    }
}
