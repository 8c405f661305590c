using System.CommandLine;
using Dmc2Ispl.Cli.Editing;

namespace Dmc2Ispl.Cli.Arguments;

/// <summary>The text of <c>--help</c>. The library's own has no examples, and mixes the limits with the options.</summary>
internal static class UsageText
{
    private const int NameWidth = 26;

    private static readonly (string Line, string Purpose)[] Examples =
    [
        ("dmc2ispl qtp.dmc -o qtp.ispl", "compile to a file"),
        ("dmc2ispl qtp.dmc | mcmas /dev/stdin", "compile, and verify in MCMAS"),
        ("dmc2ispl check examples/*.dmc", "verify with no other program"),
        ("dmc2ispl check chain.dmc -D n=100 --json", "set a constant; print data"),
        ("dmc2ispl check qtp.dmc --explain", "say why each verdict is what it is"),
        ("dmc2ispl sweep link.dmc -D p=0:0.1:0.5", "a table of results against p"),
        ("dmc2ispl sweep k.dmc -D e=0:0.2 --solve R", "where the result R reaches 0"),
        ("dmc2ispl chart qtp.dmc -o qtp.svg", "who sends what, in one run"),
        ("dmc2ispl states qtp.dmc", "look up qs1, qs2, ..."),
        ("dmc2ispl graph qtp.dmc -o qtp.svg", "also .png and .pdf, by Graphviz; else DOT"),
        ("dmc2ispl graph qtp.dmc --agent Bob", "only what Bob cannot tell apart"),
        ("dmc2ispl lsp --max-seconds 60", "what an editor starts, with more patience"),
    ];

    public static string Version => typeof(UsageText).Assembly.GetName().Version!.ToString(3);

    public static string Of(Command command) => command.Name switch
    {
        Application.Name => "dmc2ispl FILE",
        "check" => "dmc2ispl check FILE...",
        "lsp" => "dmc2ispl lsp",
        var name => $"dmc2ispl {name} FILE",
    };

    public static void Write(TextWriter writer, CommandSymbols symbols, Command asked)
    {
        writer.WriteLine("dmc2ispl compiles and checks distributed quantum protocols written in DMC.");
        writer.WriteLine("\nUsage (FILE may be - for standard input):");
        foreach (var command in asked.Subcommands.Prepend(asked))
        {
            writer.WriteLine($"  {Of(command),-NameWidth}{command.Description}");
            foreach (var option in CommandSymbols.OwnOptionsOf(command))
                writer.WriteLine($"    {Heading(option),-(NameWidth - 2)}  {option.Description}");
        }
        writer.WriteLine("\nOptions of every command:");
        foreach (var option in symbols.Common)
            writer.WriteLine($"  {Heading(option),-NameWidth}{option.Description}");
        writer.WriteLine("\nLimits:");
        foreach (var (limit, option) in symbols.Limits)
        {
            var value = asked == symbols.Lsp ? EditorOptions.DefaultOf(limit) : limit.Default;
            writer.WriteLine($"  {Heading(option),-NameWidth}{limit.Name} (default: {value})");
        }
        writer.WriteLine("\nExamples:");
        foreach (var (line, purpose) in Examples.Where(each => asked == symbols.Root || each.Line.Split(' ')[1] == asked.Name))
            writer.WriteLine($"  {line,-42}# {purpose}");
        writer.WriteLine("\nExit status: 0 done, 1 a result is not the expected one, 2 an error, 3 a limit was reached.");
    }

    private static string Heading(Option option) => $"{string.Join(", ", option.Aliases.Append(option.Name))} {option.HelpName}";
}
