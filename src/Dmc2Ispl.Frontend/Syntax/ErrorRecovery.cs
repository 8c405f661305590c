using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Syntax.DmcParser;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>
/// After a syntax error, drops the one event, statement or declaration that holds it and reads on. The only token that it ever
/// supplies is a semicolon at the end of a line: other guesses cause errors that the file does not have.
/// </summary>
internal sealed class ErrorRecovery(SourceFile file, List<IToken> tokens, DiagnosticLog log, UnreadDeclarations gaps)
    : IAntlrErrorStrategy
{
    private readonly SyntaxErrorWording wording = new(file, tokens);
    private RecognitionException? reported;
    private bool blockIsUnclosed;

    private int[] Partners => field ??= BracketCheck.PairBraces(tokens);

    public IToken RecoverInline(Parser recognizer)
    {
        var found = recognizer.CurrentToken;
        if (recognizer.GetExpectedTokens().Contains(SEMICOLON) && FollowsMissingSemicolon(found))
        {
            var previous = tokens[found.TokenIndex - 1];
            log.Add(Errors.MissingSemicolon(new(previous.StopIndex + 1, 0)));
            return new CommonToken(SEMICOLON) { TokenIndex = previous.TokenIndex };
        }
        throw new InputMismatchException(recognizer);
    }

    public void ReportError(Parser recognizer, RecognitionException e)
    {
        if (e == reported)
            return;
        reported = e;
        var unclosed = UnclosedBlock(recognizer.Context, e.OffendingToken);
        blockIsUnclosed = unclosed is not null;
        log.Add(unclosed is null ? wording.Describe(recognizer, e) : Errors.UnclosedBlock(unclosed.Span()));
    }

    public void Recover(Parser recognizer, RecognitionException e)
    {
        var context = recognizer.Context;
        var (start, offending) = (context.Start.TokenIndex, e.OffendingToken.TokenIndex);
        var resume = context switch
        {
            DeclarationContext or DefinedValueContext => EndOfStatement(start, offending),
            StatementContext when !blockIsUnclosed => EndOfStatement(start, offending),
            ListedEventContext => EndOfListedEvent(offending),
            _ => null,
        } ?? throw e;

        NoteGap(context, offending, resume);
        recognizer.InputStream.Seek(resume);
    }

    public bool InErrorRecoveryMode(Parser recognizer) => false;

    // The other hooks serve strategies that keep a state between errors, or that repair the input inside loops.
    public void Reset(Parser recognizer) { }

    public void Sync(Parser recognizer) { }

    public void ReportMatch(Parser recognizer) { }

    private void NoteGap(ParserRuleContext context, int offending, int resume)
    {
        var kind = context is DeclarationContext ? context.GetChild(0) : context;
        gaps.MayHideStates |= kind is null or InitialStateContext or RepetitionContext;
        if (context.Start.Type == INCLUDE && context is DeclarationContext && kind is null or InclusionContext)
            (gaps.MayHideStates, gaps.MayHideAnyName) = (true, true);

        // These declare no name, but what is skipped after the error may be another declaration.
        var first = kind is ClaimContext or QueryContext or InitialStateContext ? offending : context.Start.TokenIndex;
        var hasRange = tokens[first..Math.Max(first, resume)].Exists(
            token => token.Type is VAR or CLOCK or COLON || token.Is("int"));
        for (var i = first; i < resume; i++)
        {
            if (tokens[i].IsWord())
                gaps.Words.Add(tokens[i].Text);
            if (tokens[i].IsWord() && hasRange)
                gaps.Integers.Add(tokens[i].Text);
            gaps.MayHideStates |= i >= offending && tokens[i].Type == COLON;
        }
    }

    private bool FollowsMissingSemicolon(IToken found) => found.Type switch
    {
        Tokens.End => true,
        CLOSE_BRACE => Partners[found.TokenIndex] != BracketCheck.Unpaired,
        _ => (found.IsWord() || found.Type is NUMBER or NOT or OPEN_BRACE or OPEN_PAREN)
            && file.HasLineBreakBetween(tokens[found.TokenIndex - 1], found),
    };

    /// <summary>The brace of a block that has run into the end of the file, or into the next declaration.</summary>
    private IToken? UnclosedBlock(ParserRuleContext context, IToken offending)
    {
        var isBetweenStatements = context is BlockContext || (context is StatementContext && context.ChildCount == 0);
        if (!isBetweenStatements && !(context is RepetitionContext && offending.Type == Tokens.End))
            return null;
        for (var outer = context; outer is not null; outer = (ParserRuleContext)outer.Parent)
        {
            if (outer.GetToken(OPEN_BRACE, 0)?.Symbol is { } brace && Partners[brace.TokenIndex] == BracketCheck.Unpaired)
                return brace;
            if (outer is DeclarationContext)
                break;
        }
        return null;
    }

    /// <summary>Just past its semicolon or its last block, or at the brace that closes around it.</summary>
    private int? EndOfStatement(int start, int offending)
    {
        var endsInBlock = tokens[start].Type is FOR or IF or WHILE or ELSE
            || (tokens[start].Type is SELECT or TICK && tokens[start + 1].Type == OPEN_BRACE)
            || tokens[start].Type is ON or AFTER;
        for (var i = start; ; i++)
        {
            switch (tokens[i].Type)
            {
                case Tokens.End:
                case CLOSE_BRACE when Partners[i] != BracketCheck.Unpaired && i > start:
                    return i;
                case SEMICOLON when i >= offending:
                case CLOSE_BRACE when i == start:
                    return i + 1;
                case OPEN_BRACE when Partners[i] != BracketCheck.Unpaired:
                    i = Partners[i];
                    if (endsInBlock && i >= offending && tokens[i + 1].Type is not (ELSE or OPEN_BRACE))
                        return i + 1;
                    break;
            }
        }
    }

    /// <summary>At the comma before the next event, or at the end of the list. Null if the declaration ends first.</summary>
    private int? EndOfListedEvent(int offending)
    {
        for (var i = offending; ; i++)
        {
            switch (tokens[i].Type)
            {
                case Tokens.End or SEMICOLON:
                    return null;
                case CLOSE_BRACE when Partners[i] != BracketCheck.Unpaired && tokens[i + 1].Type == SEMICOLON:
                case COMMA when tokens[i + 1].IsWord() && tokens[i + 2].Type is OPEN_PAREN or NOT or QUESTION:
                    return i;
                case OPEN_BRACE when Partners[i] != BracketCheck.Unpaired:
                    i = Partners[i];
                    break;
            }
        }
    }
}
