using Antlr4.Runtime;
using Dmc2Ispl.Core.Resources;
using static Dmc2Ispl.Frontend.Syntax.DmcLexer;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>What the brackets alone say about a file, before it is parsed or where it cannot be.</summary>
internal static class BracketCheck
{
    public const int Unpaired = -1;

    /// <summary>The parser recurses once for each open bracket and each prefix operator in front of it.</summary>
    public static void RequireShallow(List<IToken> tokens, Budget budget)
    {
        var limit = budget[Limit.Nesting];
        List<int> closers = [];
        List<(int Depth, int Prefixes)> outside = [];
        var (depth, prefixes) = (0, 0);
        for (var i = 0; i + 1 < tokens.Count; i++)
        {
            var (token, type) = (tokens[i], tokens[i].Type);
            if (type is OPEN_PAREN or OPEN_BRACKET or OPEN_BRACE)
            {
                closers.Add(type == OPEN_PAREN ? CLOSE_PAREN : type == OPEN_BRACKET ? CLOSE_BRACKET : CLOSE_BRACE);
                outside.Add((depth, prefixes));
                depth += prefixes + 1;
            }
            else if (closers.Count > 0 && closers[^1] == type)
            {
                Close();
            }

            // Brackets that a faulty statement leaves open must not add up over the file.
            while (type == SEMICOLON && closers.Count > 0 && closers[^1] != CLOSE_BRACE)
                Close();

            // The prefixes in `!K(` are still open inside the bracket, and so are those in `-2^` in the exponent.
            if (type is NOT or PLUS or MINUS or TEMPORAL or POWER)
                prefixes++;
            else if (tokens[i + 1].Type != POWER && (!token.IsWord() || tokens[i + 1].Type is not (OPEN_PAREN or OPEN_BRACKET)))
                prefixes = 0;
            if (depth + prefixes > limit)
                throw budget.Exceeded(Limit.Nesting, "Brackets and prefix operators nest too deeply here", token.Span());
        }

        void Close()
        {
            (depth, prefixes) = outside[^1];
            outside.RemoveAt(outside.Count - 1);
            closers.RemoveAt(closers.Count - 1);
        }
    }

    /// <summary>For the index of each brace, that of its partner, or <see cref="Unpaired"/>.</summary>
    public static int[] PairBraces(List<IToken> tokens)
    {
        var partners = new int[tokens.Count];
        Array.Fill(partners, Unpaired);
        var someAreOpen = tokens.Count(token => token.Type == OPEN_BRACE) > tokens.Count(token => token.Type == CLOSE_BRACE);
        Stack<int> open = [];
        HashSet<int> blocks = [];
        var blockIsNext = false;
        for (var i = 0; i < tokens.Count; i++)
        {
            switch (tokens[i].Type)
            {
                case DO or ELSE or FOR or IF or STEPS or WHILE:
                    blockIsNext = true;
                    break;
                case OPEN_BRACE when i > 0 && tokens[i - 1].Type == IN:
                    open.Push(i);
                    break;
                case OPEN_BRACE:
                    open.Push(i);
                    if (blockIsNext)
                        blocks.Add(i);
                    blockIsNext = false;
                    break;
                case CLOSE_BRACE when open.TryPop(out var opener):
                    (partners[i], partners[opener]) = (opener, i);
                    break;
                case SEMICOLON:
                    // Only a block holds a semicolon, so any other open brace is one of those that are never closed.
                    while (someAreOpen && open.Count > 0 && !blocks.Contains(open.Peek()))
                        open.Pop();
                    blockIsNext = false;
                    break;
            }
        }
        return partners;
    }
}
