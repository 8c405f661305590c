using Antlr4.Runtime;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Cli.Editing.Names;

/// <summary>A place in a file, and the names that mean something there.</summary>
internal sealed class NamesAtCursor(DocumentAnalysis analysis, SourceFile file, int offset)
{
    public DocumentAnalysis Analysis => analysis;

    public SourceFile File => file;

    public int Offset => offset;

    public Outline Outline => analysis.OutlineOf(file);

    /// <summary>The declarations around it, the outermost first.</summary>
    public List<OutlineItem> Around => field ??= Outline.Around(offset);

    /// <summary>The word that it is in or just after.</summary>
    public IToken? Word => Outline.Tokens.Find(token => token.IsWord() && token.Span().Touches(offset));

    /// <summary>The first use of each name that the binder met.</summary>
    public IEnumerable<NameUse> Declarations => analysis.Index.Uses.Where(use => use.Span == use.Declaration);

    public static bool IsVariable(NameUse use) => use.Kind is NameKind.Bit or NameKind.Integer;

    public static bool IsCalled(NameUse use) => use.Kind is NameKind.Macro or NameKind.Procedure;

    public IToken After(IToken token) => Outline.Tokens[Math.Min(Outline.Tokens.IndexOf(token) + 1, Outline.Tokens.Count - 1)];

    /// <summary>What the binder took the word for. Where it never came, a name that can mean only one thing.</summary>
    public NameUse? Name()
    {
        if (Word is not { } word)
            return null;
        if (analysis.Index.At(word.StartIndex) is { } use && use.Span == word.Span())
            return use;
        var isCall = After(word).Type == DmcLexer.OPEN_PAREN;
        var candidates = Visible().Where(each => each.Word == word.Text && (!isCall || IsCalled(each))).Take(2).ToList();
        return candidates is [var only] && (isCall || !IsCalled(only)) ? only with { Span = word.Span() } : null;
    }

    /// <summary>Where the name was declared, or the start of the file whose path this is.</summary>
    public TextSpan? Definition() => Outline.Links.FirstOrDefault(link => link.Span.Touches(offset)) is { } path
        ? analysis.FileOf(path) is { } target ? new(target.Start, 0) : null
        : Name()?.Declaration;

    /// <summary>The declared names that may be written here. Outside events, these include every agent's variables.</summary>
    public IEnumerable<NameUse> Visible()
    {
        var hasEvents = Around is [.., { HasEvents: true }];
        return Locals().Reverse().DistinctBy(use => use.Word).Concat(Declarations.Where(use => use.Kind switch
        {
            NameKind.Bit or NameKind.Integer when !hasEvents => HomeOf(use) is not [.., { Kind: OutlineItemKind.Macro }],
            NameKind.Bit or NameKind.Integer => HomeOf(use) is [.., var home] && Around.Contains(home),
            NameKind.Parameter or NameKind.LoopVariable => false,
            NameKind.Constant => HomeOf(use) is not [.., var loop, _] || Around.Contains(loop),
            _ => true,
        }));
    }

    /// <summary>The declarations around the one of a name.</summary>
    public List<OutlineItem> HomeOf(NameUse use) =>
        use.Declaration is { Start: var start } ? analysis.OutlineOf(analysis.Source.FileOf(start)).Around(start) : [];

    // Parameters and loop variables come from the tokens, since the binder records one only once it has been used.
    private IEnumerable<NameUse> Locals()
    {
        if (Around is not [.., var item])
            yield break;

        // The heads of the loops around it, and its own declaration as far as the token after its word.
        var last = Word is { } word ? After(word).StartIndex : offset;
        var tokens = Outline.Tokens.FindAll(token => Around.Exists(each =>
            each.Span.Start <= token.StartIndex
                && token.StartIndex <= (each.Kind == OutlineItemKind.Loop ? each.Head.End : last)));
        var inHeading = item.Kind is OutlineItemKind.Macro or OutlineItemKind.Procedure;
        for (var i = 1; i < tokens.Count; i++)
        {
            var (lead, token, next) = (tokens[i - 1].Type, tokens[i], tokens.ElementAtOrDefault(i + 1)?.Type);
            var isOwn = token.StartIndex >= item.Head.End;
            inHeading &= !isOwn || token.Type != DmcLexer.EQUAL;
            if (token.IsWord() && lead is DmcLexer.FOR or DmcLexer.OPEN_PAREN && next == DmcLexer.IN)
                yield return new(token.Span(), NameKind.LoopVariable, token.Text, token.Span(), null, null);
            else if (token.IsWord() && lead is DmcLexer.COMMA or DmcLexer.OPEN_PAREN && inHeading && isOwn)
                yield return new(token.Span(), NameKind.Parameter, token.Text, token.Span(), null, null);
        }
    }
}
