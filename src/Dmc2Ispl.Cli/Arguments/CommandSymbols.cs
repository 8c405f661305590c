using System.CommandLine;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Cli.Arguments;

/// <summary>The commands and their options. Values stay text, so that <see cref="RequestReader"/> words every error.</summary>
internal sealed class CommandSymbols
{
    private static readonly ParserConfiguration Literally = new() { ResponseFileTokenReplacer = null };

    public CommandSymbols()
    {
        Encoding.CompletionSources.Add("agents", "compact");
        To.CompletionSources.Add("ispl", "prism");
        Method.CompletionSources.Add("auto", "full", "flow");
        Common = [Define, Strict, NoNotes, Stats, Help, Version];
        Fill(Root, Output, Encoding, To);
        Fill(Check, Json, NoCounts, Mcmas, Explain, Method, Engine);
        Fill(Sweep, Output, Maximise, Minimise, Solve, Method, Engine);
        Fill(States, Json);
        Fill(Graph, Output, Agent);
        Fill(Chart, Output, Line);
        Fill(Lsp, Seconds, Stdio, ClientProcess);
        foreach (var option in Common.Concat(Limits.Select(each => each.Option)))
        {
            option.Recursive = true;
            Root.Options.Add(option);
        }
    }

    // A RootCommand would load the library's message resources, which is a tenth of a small run.
    public Command Root { get; } = new(Application.Name, "Compile DMC to ISPL, the input of MCMAS");

    public Command Check { get; } = new("check", "Print each formula's verdict, and explain the unexpected ones");

    public Command Sweep { get; } = new("sweep", "Check each of -D NAME=2,4,8 or 0:0.1:1 or 1:*2:64; CSV or an .svg plot");

    public Command States { get; } = new("states", "Print the named quantum substates");

    public Command Graph { get; } = new("graph", "Draw the configurations, and what agents cannot tell apart");

    public Command Chart { get; } = new("chart", "Draw one run as a message sequence chart, in SVG");

    public Command Lsp { get; } = new("lsp", "Be a language server for an editor, on standard input and output");

    public Argument<string[]> Files { get; } = new("FILE") { Arity = ArgumentArity.ZeroOrMore };

    public Option<string[]> Output { get; } = Valued("--output", "OUT", "Write to this file, whole or not at all", "-o");

    public Option<string[]> Encoding { get; } =
        Valued("--encoding", "NAME", "agents (the default) is made to be read; compact is faster in MCMAS");

    public Option<string[]> To { get; } =
        Valued("--to", "NAME", "ispl (the default), or prism: an MDP, and its queries in a .props file");

    public Option<string[]> Method { get; } =
        Valued("--method", "NAME", "auto (the default); full names the substates; flow is for many parties");

    public Option<string[]> Engine { get; } = Valued(
        "--engine", "NAME", "Give this engine every question that it takes; see --stats");

    public Option<string[]> Maximise { get; } =
        Valued("--maximise", "RESULT", "Find where this result is highest: a `let`'s name, or a line");

    public Option<string[]> Minimise { get; } = Valued("--minimise", "RESULT", "Find where it is lowest");

    public Option<string[]> Solve { get; } = Valued("--solve", "RESULT[=X]", "Find where it reaches X, or else 0");

    public Option<string[]> Line { get; } = Valued("--line", "N", "Draw the run that explains the formula on this line");

    public Option<string[]> Seconds { get; } = Valued("--max-seconds", "N", "Give up a check after this long (default: 10)");

    public Option<bool> Stdio { get; } = Flag("--stdio", "Changes nothing; some editors add it");

    public Option<string[]> ClientProcess { get; } = Valued("--clientProcessId", "N", "End when this process does");

    public Option<bool> Json { get; } = Flag("--json", "Print one line of JSON for each file");

    public Option<bool> NoCounts { get; } = Flag("--no-counts", "With --json, take the fastest way, even if it gives no counts");

    public Option<bool> Mcmas { get; } = Flag("--mcmas", "Take the verdicts from MCMAS, found by $MCMAS or on the PATH");

    public Option<bool> Explain { get; } = Flag("--explain", "Explain the expected results too");

    public Option<string[]> Agent { get; } = Valued("--agent", "NAME", "Show this agent's view; may be repeated (default: all)");

    public Option<string[]> Define { get; } = Valued("-D", "NAME=VALUE", "Set a constant; may be repeated");

    public Option<bool> Strict { get; } = Flag("--strict", "Make warnings errors");

    public Option<bool> NoNotes { get; } = Flag("--no-notes", "Leave out the notes on likely misunderstandings");

    public Option<bool> Stats { get; } = Flag("--stats", "Print each stage's time and memory, and which engines answered");

    public Option<bool> Help { get; } = Flag("--help", "Show this help", "-h");

    public Option<bool> Version { get; } = Flag("--version", "Show the version");

    public Option[] Common { get; }

    public (Limit Limit, Option<string[]> Option)[] Limits { get; } =
        [.. Limit.All.Select(limit => (limit, Valued(limit.Option, "N", limit.Name)))];

    /// <summary>
    /// No <c>@file</c> is expanded. A first word is a file like any other even if it is the program's own name, or stands in
    /// brackets, which the library would drop as a directive.
    /// </summary>
    public ParseResult Parse(string[] arguments) => Root.Parse(
        arguments is [['[', .., ']'] file, .. var rest] ? [Root.Name, $"./{file}", .. rest] : [Root.Name, .. arguments],
            Literally);

    /// <summary>The commands, options and values that may finish the last word of a line.</summary>
    public IEnumerable<string> Complete(string line) => Root.Parse(line, Literally).GetCompletions().Select(item => item.Label);

    /// <summary>Without the options that every command takes.</summary>
    public static IEnumerable<Option> OwnOptionsOf(Command command) => command.Options.Where(option => !option.Recursive);

    private static Option<bool> Flag(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, Arity = ArgumentArity.Zero };

    private static Option<string[]> Valued(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = value, Arity = ArgumentArity.OneOrMore };

    private void Fill(Command command, params Option[] options)
    {
        command.Arguments.Add(Files);
        foreach (var option in options)
            command.Options.Add(option);
        // The parser rejects a command that has subcommands and no action. Ours are run by Application.
        command.SetAction(_ => 0);
        if (command != Root)
            Root.Subcommands.Add(command);
    }
}
