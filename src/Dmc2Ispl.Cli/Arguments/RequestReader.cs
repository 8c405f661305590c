using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Dmc2Ispl.Cli.Commands;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Export.Ispl;

namespace Dmc2Ispl.Cli.Arguments;

/// <summary>Turns a parsed command line into a request, or says what is wrong with it.</summary>
internal sealed class RequestReader(CommandSymbols symbols, ParseResult parsed, string[] arguments, Host host)
{
    // Limits are multiplied, into bytes for one, and that must not overflow.
    private const long HighestLimit = 1L << 40;
    // A timer holds no more than some weeks.
    private const long MostSeconds = 1_000_000;
    private readonly List<Diagnostic> errors = [], notes = [];
    private readonly Command command = parsed.CommandResult.Command;

    public Result<Request> Read()
    {
        CheckJoinedValues();
        if (errors.Count > 0)
            return new(null, [.. errors]);
        var files = ReadFiles();
        // After an unknown command or option, the other words may not be what they seem.
        if (command == symbols.Root && files is [var first, _, ..] && first.All(char.IsAsciiLetter))
            return new(null, [UnknownCommand(first, files[1])]);
        if (errors.Count > 0)
            return new(null, [.. errors]);
        CheckFiles(files);
        var verb = command == symbols.Root ? Verb.Compile : Enum.Parse<Verb>(command.Name, ignoreCase: true);
        var request = new Request(verb, files)
        {
            Output = OneValueOf(symbols.Output),
            Encoding = ReadChoice(symbols.Encoding, "encoding", "agents", "compact") == 1
                ? IsplEncoding.Compact : IsplEncoding.Agents,
            ToPrism = ReadChoice(symbols.To, "target", "ispl", "prism") == 1,
            Method = (Method)ReadChoice(symbols.Method, "method", "auto", "full", "flow"),
            Engine = OneValueOf(symbols.Engine),
            Line = (int?)ReadNumber(symbols.Line, int.MaxValue),
            Search = ReadSearch(),
            Seconds = ReadNumber(symbols.Seconds, MostSeconds),
            ClientProcess = (int?)ReadNumber(symbols.ClientProcess, int.MaxValue),
            NoNotes = Has(symbols.NoNotes),
            Json = Has(symbols.Json),
            NoCounts = Has(symbols.NoCounts),
            Mcmas = Has(symbols.Mcmas),
            Explain = Has(symbols.Explain),
            Agents = ValuesOf(symbols.Agent),
            Strict = Has(symbols.Strict),
            Stats = Has(symbols.Stats),
            Defines = ReadDefines(),
            Limits = ReadLimits(),
        };
        CheckCombination(request);
        return errors.Count > 0 ? new(null, [.. errors]) : new(request, request.NoNotes ? [] : [.. notes]);
    }

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    private static IEnumerable<string> NamesOf(IEnumerable<Option> options) =>
        options.SelectMany(option => option.Aliases.Prepend(option.Name));

    private static Diagnostic NoValue(Option option) => Errors.BadUsage($"{option.Name} needs a value.");

    // The parser reads `--output= a.dmc` as `--output a.dmc`, and `--json=false` as `--json false`.
    private void CheckJoinedValues()
    {
        foreach (var word in arguments.TakeWhile(word => word != "--"))
        {
            if (word is not ['-', ..] || word.IndexOfAny(['=', ':']) is not (> 0 and var at))
                continue;
            var option = command.Options.Concat(symbols.Root.Options)
                .FirstOrDefault(each => NamesOf([each]).Contains(word[..at]));
            if (option is Option<bool>)
                errors.Add(Errors.BadUsage($"{option.Name} takes no value.", $"Write {option.Name} alone, or leave it out."));
            else if (option is not null && at == word.Length - 1)
                errors.Add(NoValue(option));
        }
    }

    private void CheckCombination(Request request)
    {
        if (request.ToPrism && Has(symbols.Encoding))
            errors.Add(Errors.BadUsage("--encoding is for ISPL, and does not go with --to prism."));
        if (request.ToPrism && Path.GetExtension(request.Output)?.ToLowerInvariant() == CompileCommand.QueriesExtension)
            errors.Add(Errors.BadUsage(
                $"'{request.Output}' is the name for the queries.", "Give -o the model's name, such as model.pm."));
        if (request is { Mcmas: true, Method: Method.Flow })
            errors.Add(Errors.BadUsage(
                "--mcmas does not go with --method flow.", "ISPL needs the substates, which only the full method names."));
        if (request.Verb == Verb.Lsp && (Has(symbols.Define) || request.Stats))
            errors.Add(Errors.BadUsage($"{(request.Stats ? "--stats" : "-D")} does not go with `lsp`, which serves many files."));
        if (request.Verb == Verb.Sweep && !Has(symbols.Define))
            errors.Add(Errors.BadUsage(
                "`sweep` needs the values of a constant.", "Write them as in -D n=2,4,8 or -D p=0:0.1:0.5."));
        if (request.Verb is Verb.Sweep or Verb.Chart && Path.GetExtension(request.Output)?.ToUpperInvariant() is ".PNG" or ".PDF")
            errors.Add(Errors.BadUsage($"`{command.Name}` draws only SVG.", "Give -o a name that ends in .svg."));
    }

    // The parser takes any word that it does not know for a file, `--bogus` too.
    private List<string> ReadFiles()
    {
        var words = parsed.GetResult(symbols.Files)?.Tokens ?? [];
        var literal = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
        List<string> files = [];
        for (var i = 0; i < words.Count; i++)
        {
            if (words[i].Value is ['-', _, ..] word && i < words.Count - literal)
                errors.Add(UnknownOption(word.Split('=')[0]));
            else
                files.AddRange(host.IsUnix ? [words[i].Value] : Paths.AsFromAShell(words[i].Value, host.Folder));
        }
        if (command != symbols.Root)
            CheckWordsBeforeCommand();
        if (errors.Count == 0)
            errors.AddRange(parsed.Errors.Select(error => error.SymbolResult is OptionResult { Option.HelpName: not null } result
                ? NoValue(result.Option)
                : Errors.BadUsage(error.Message)));
        return files;
    }

    private void CheckWordsBeforeCommand()
    {
        foreach (var result in parsed.RootCommandResult.Children)
        {
            if (result is OptionResult { Implicit: false, Option: { Recursive: false } own } && !command.Options.Contains(own))
                errors.Add(UnknownOption(own.Name));
            else if (result is ArgumentResult { Tokens: [var first, ..] })
                errors.Add(Errors.BadUsage($"'{command.Name}' must come before '{first.Value}'."));
        }
    }

    private Diagnostic UnknownOption(string word)
    {
        var owners = symbols.Root.Subcommands.Prepend(symbols.Root)
            .Where(each => NamesOf(CommandSymbols.OwnOptionsOf(each)).Contains(word)).Select(UsageText.Of);
        if (string.Join("` and `", owners) is { Length: > 0 } usages)
            return Errors.BadUsage($"{word} is not an option of `{UsageText.Of(command)}`.", $"It goes with `{usages}`.");
        var names = NamesOf(command.Options.Concat(symbols.Root.Options.Where(option => option.Recursive))).ToList();
        var nearest = Commands().FirstOrDefault(name => name == word.TrimStart('-'))
            ?? names.Find(name => word.Length > 3 && name.StartsWith(word, StringComparison.Ordinal))
            ?? SpellingSuggestions.Nearest(word, names.Where(name => name.Length > 2));
        return Errors.UnknownArgument("option", word, nearest);
    }

    private Diagnostic UnknownCommand(string word, string file) => word == "compile"
        ? Errors.BadUsage("There is no command 'compile'.", $"Compiling needs none: dmc2ispl {file}")
        : Errors.UnknownArgument("command", word, SpellingSuggestions.Nearest(word, Commands()));

    private IEnumerable<string> Commands() => symbols.Root.Subcommands.Select(each => each.Name);

    private void CheckFiles(List<string> files)
    {
        if (command == symbols.Lsp && files.Count > 0)
            errors.Add(Errors.BadUsage("`lsp` takes no file.", "An editor starts it, and sends it the files."));
        else if (command != symbols.Lsp && files.Count == 0)
            errors.Add(Errors.BadUsage($"`{UsageText.Of(command)}` needs a DMC file, or - for standard input."));
        else if (files.Contains(""))
            errors.Add(Errors.BadUsage("A file's name is empty."));
        else if (files.Count > 1 && command != symbols.Check)
            errors.Add(TooManyFiles(files[1]));
        else if (files.IndexOf(Paths.Standard) != files.LastIndexOf(Paths.Standard))
            errors.Add(Errors.BadUsage("Standard input can be read only once."));
    }

    private Diagnostic TooManyFiles(string second) => Errors.BadUsage(
        $"`{UsageText.Of(command)}` takes one file, but '{second}' is a second.",
        command.Options.Contains(symbols.Output) ? "Put -o before the name of the output." : "Only `check` takes several.");

    private List<string> ValuesOf(Option option)
    {
        List<string> values = [.. parsed.GetResult(option)?.Tokens.Select(token => token.Value) ?? []];
        if (values.RemoveAll(value => value is "" or ['-', '-', ..]) > 0)
            errors.Add(NoValue(option));
        return values;
    }

    private string? OneValueOf(Option option)
    {
        var values = ValuesOf(option);
        if (values.Count > 1)
            errors.Add(Errors.BadUsage($"{option.Name} is given more than once."));
        return values.FirstOrDefault();
    }

    // The index of the name that is given. The first is the default.
    private int ReadChoice(Option option, string noun, params string[] names)
    {
        var name = OneValueOf(option) ?? names[0];
        if (!names.Contains(name))
            errors.Add(Errors.BadUsage(
                $"There is no {noun} '{name}'.", $"The {noun}s are '{string.Join("', '", names[..^1])}' and '{names[^1]}'."));
        return Math.Max(0, Array.IndexOf(names, name));
    }

    private long? ReadNumber(Option option, long highest)
    {
        if (!Has(option) || OneValueOf(option) is not { } text)
            return null;
        if (long.TryParse(text, NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value) && value > 0)
            return Math.Min(value, highest);
        errors.Add(Errors.BadUsage($"{option.Name} needs a whole number above 0, not '{text}'."));
        return null;
    }

    private SearchRequest? ReadSearch()
    {
        var given = new[] { symbols.Maximise, symbols.Minimise, symbols.Solve }
            .Select((option, kind) => OneValueOf(option) is { } text ? new SearchRequest((SearchKind)kind, text) : null)
            .OfType<SearchRequest>().ToList();
        if (given.Count > 1)
            errors.Add(Errors.BadUsage("Give only one of --maximise, --minimise and --solve."));
        return given.FirstOrDefault();
    }

    private OrderedDictionary<string, string> ReadDefines()
    {
        OrderedDictionary<string, string> defines = [];
        HashSet<string> repeated = [];
        foreach (var definition in ValuesOf(symbols.Define))
        {
            if (definition.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value])
            {
                if (defines.GetValueOrDefault(name, value) != value)
                    repeated.Add(name);
                defines[name] = value;
            }
            else
            {
                errors.Add(Errors.BadUsage($"-D needs a name and a value, not '{definition}'.", "Write it as in -D n=8."));
            }
        }
        notes.AddRange(defines.Keys.Where(repeated.Contains).Select(name => Notes.RepeatedDefine(name, defines[name])));
        return defines;
    }

    private Dictionary<Limit, long> ReadLimits()
    {
        Dictionary<Limit, long> limits = [];
        foreach (var (limit, option) in symbols.Limits)
        {
            if (ReadNumber(option, HighestLimit) is { } value)
                limits[limit] = value;
        }
        return limits;
    }
}
