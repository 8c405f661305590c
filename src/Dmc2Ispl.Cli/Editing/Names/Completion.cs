using Antlr4.Runtime;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Syntax.DmcLexer;

namespace Dmc2Ispl.Cli.Editing.Names;

/// <param name="Kind">Null for a built-in word that is no event.</param>
internal sealed record Completion(string Word, NameKind? Kind, string? Form, string Meaning)
{
    /// <summary>What may stand at the cursor, the file's own names first. The editor narrows them as one types.</summary>
    public static IEnumerable<Completion> At(NamesAtCursor cursor)
    {
        var start = cursor.Word?.StartIndex ?? cursor.Offset;
        var before = cursor.Outline.Tokens.FindAll(token => token.StartIndex < start && token.Type != Tokens.End);
        if (IsInText(cursor.File, before.LastOrDefault(), start))
            return [];
        var (names, settings) = before is [.., { Type: DOT }] ? (Members(cursor, before), []) : Choose(cursor, before);

        // A word that is being typed may have been bound as a new variable.
        var own = names.Where(use => use.Span.Start != start).Select(use => new Completion(
            use.Word, use.Kind, NamesAtCursor.IsCalled(use) ? use.Detail : null, Hover.Describe(use, cursor.HomeOf(use))));
        var builtIn = Glossary.All.Where(entry => settings.Contains(entry.Setting)).Select(entry =>
            new Completion(entry.Word, entry.Setting == WordContext.Event ? NameKind.BuiltIn : null, entry.Form, entry.Meaning));
        return own.Concat(builtIn).DistinctBy(each => each.Word);
    }

    // In a comment, a path, a number or a ket.
    private static bool IsInText(SourceFile file, IToken? previous, int start)
    {
        var end = previous is null ? file.Start : previous.StopIndex + 1;
        if (end > start || (end == start && previous?.Type == NUMBER) || previous?.Text == "\"")
            return true;
        var gap = file.Slice(new(end, start - end));
        return gap.LastIndexOf("--") is >= 0 and var comment && comment + Quoting.LineLength(gap[comment..]) == gap.Length;
    }

    private static (IEnumerable<NameUse> Names, WordContext[] Settings) Choose(NamesAtCursor cursor, List<IToken> before)
    {
        var (called, values) =
            (cursor.Visible().Where(NamesAtCursor.IsCalled), cursor.Visible().Where(use => !NamesAtCursor.IsCalled(use)));
        if (cursor.Around is not [.., { HasEvents: true } item])
            return (values, [WordContext.Declaration, WordContext.Formula, WordContext.Value]);

        // Each open bracket, with the token before it. An agent's first three braces are her qubits and inputs.
        Stack<(int Type, IToken Lead)> open = [];
        var sets = item.Kind == OutlineItemKind.Agent ? 0 : 3;
        for (var i = Math.Max(1, before.FindIndex(token => token.StartIndex >= item.Span.Start)); i < before.Count; i++)
        {
            if (before[i].Type is OPEN_BRACE or OPEN_PAREN or OPEN_BRACKET)
                open.Push((before[i].Type, before[i - 1]));
            else if (before[i].Type is CLOSE_BRACE or CLOSE_PAREN or CLOSE_BRACKET && open.TryPop(out _) && open.Count == 0)
                sets += before[i].Type == CLOSE_BRACE ? 1 : 0;
        }
        if (!open.TryPeek(out var inner))
            return ([], [WordContext.Declaration]);
        var isInBody = sets >= 3 && inner is { Type: OPEN_BRACE, Lead.Type: not IN };
        if (isInBody && before[^1].Type is OPEN_BRACE or CLOSE_BRACE or SEMICOLON or COMMA)
            return (called.Concat(values.Where(NamesAtCursor.IsVariable)), [WordContext.Event, WordContext.Statement]);
        return inner.Type == OPEN_PAREN && BuiltInEvent.Find(inner.Lead.Text) is { IsModifier: true } or { Kind: BuiltInKind.Mp }
            ? (cursor.Visible(), [WordContext.Event, WordContext.Value])
            : (values, [WordContext.Value]);
    }

    // After `Alice.` or `Party[i].`: what that agent or procedure declares, and the procedures that it calls.
    private static IEnumerable<NameUse> Members(NamesAtCursor cursor, List<IToken> before)
    {
        var at = before.Count - 2;
        for (var depth = 0; at >= 0 && (depth > 0 || before[at].Type == CLOSE_BRACKET); at--)
            depth += before[at].Type switch { CLOSE_BRACKET => 1, OPEN_BRACKET => -1, _ => 0 };
        var owners = (
            from use in cursor.Declarations
            where at >= 0 && use.Word == before[at].Text && use.Kind is NameKind.Agent or NameKind.Procedure
            from item in cursor.HomeOf(use).TakeLast(1)
            select item).ToList();
        return cursor.Analysis.Index.Uses.Where(use => (NamesAtCursor.IsVariable(use) || use.Kind == NameKind.Procedure)
            && owners.Exists(owner => owner.Span.Touches(use.Span.Start) && !owner.Head.Touches(use.Span.Start)));
    }
}
