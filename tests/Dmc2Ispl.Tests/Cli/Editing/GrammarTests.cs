using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli.Editing;

/// <summary>Runs the TextMate grammar in the tokeniser of VS Code.</summary>
public class GrammarTests
{
    [TextMateFact]
    public void Every_example_is_tokenised_as_the_compiler_reads_it()
    {
        string[] texts = [.. ((IEnumerable<string>)PrefixTests.Examples).Select(Repository.Read)];

        foreach (var (text, pieces) in texts.Zip(Tokenise(texts)))
        {
            var tokens = new DmcScanner(new("", text, 0), new(), new(), new()).Scan().SkipLast(1).ToList();
            pieces.Should().NotContain(piece => piece.Scope == "source");
            string.Concat(pieces.Where(piece => piece.Scope != "comment.line.double-dash").Select(piece => piece.Text))
                .Replace(" ", "", StringComparison.Ordinal)
                .Should().Be(string.Concat(tokens.Select(token => token.Text)).Replace(" ", "", StringComparison.Ordinal));
            foreach (var (scope, type) in new[] { ("constant.numeric", DmcLexer.NUMBER), ("constant.other.ket", DmcLexer.KET) })
            {
                pieces.Where(piece => piece.Scope == scope).Select(piece => piece.Text)
                    .Should().Equal(tokens.Where(token => token.Type == type).Select(token => token.Text));
            }
        }
    }

    [TextMateFact]
    public void Words_get_the_scope_of_their_use()
    {
        (string Line, string Text, string Scope)[] cases =
        [
            ("1, 2: |--> + |+->; -- both", "|-->", "constant.other.ket"),
            ("-- ends here\u2028const n = 1;", "const", "storage.type"),
            ("include \"a--b.dmc\";", "\"a--b.dmc\"", "string.quoted.double"),
            ("Party[i]: {i}, {}, {}, {};", "Party", "entity.name.type.agent"),
            ("q: {(1, 0), (0, 0)};", "q", "variable.other"),
            ("K: {}, {}, {}, {};", "K", "entity.name.type.agent"),
            ("AG K(A, {h = 0});", "K", "keyword.other.knowledge"),
            ("AG K(A, {h = 0});", "h", "variable.other"),
            ("A({a} U {b});", "U", "keyword.other.temporal"),
            ("do { U(1, 0, 0, 0); }", "U", "support.function.gate"),
            ("Reset(q) = do { X(q); };", "Reset", "entity.name.function"),
            ("Pmax=? [F {s}];", "F", "keyword.other.temporal"),
            ("Mz(1, if);", "if", "variable.other"),
            ("for i in 1..2nd { }", "2nd", "variable.other"),
            .. BuiltInEvent.All.Select(each => ($"{each.Name}(1);", each.Name, "support.function")),
            .. NumberFunctions.Names.Select(name => ($"{name}(1)", name, "support.function")),
        ];

        foreach (var (each, pieces) in cases.Zip(Tokenise([.. cases.Select(each => each.Line)])))
            pieces.Should().ContainSingle(piece => piece.Text == each.Text).Which.Scope.Should().StartWith(each.Scope, each.Line);
    }

    private static List<List<(string Text, string Scope)>> Tokenise(string[] texts)
    {
        using var here = new Workspace();
        var names = string.Join(' ', texts.Select((text, i) => here.Write($"{i}.dmc", text)));
        var printed = here.Shell($"node '{Repository.PathOf("tests/Dmc2Ispl.Tests/Cli/Editing/tokenise.js")}' {names}");
        printed.Lines.Should().HaveCount(texts.Length, printed.Error);
        return [.. printed.Json.Select(file => file.EnumerateArray()
            .Select(piece => (piece[0].GetString(), piece[1].GetString()[..^".dmc".Length])).ToList())];
    }
}

/// <summary>A test that is skipped, visibly, without Node.js or the extension's packages.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class TextMateFactAttribute : FactAttribute
{
    public TextMateFactAttribute() => Skip = new ShellFactAttribute("node").Skip
        ?? (Directory.Exists(Repository.PathOf("src/vscode/node_modules/vscode-textmate"))
            ? null
            : "Needs npm ci in src/vscode.");
}
