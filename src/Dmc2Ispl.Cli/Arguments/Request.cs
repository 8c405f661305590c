using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Export.Ispl;

namespace Dmc2Ispl.Cli.Arguments;

internal enum Verb { Compile, Check, Sweep, States, Graph, Chart, Lsp }

internal enum SearchKind { Maximise, Minimise, Solve }

/// <summary><c>--maximise</c>, <c>--minimise</c> or <c>--solve</c>, and its value.</summary>
internal sealed record SearchRequest(SearchKind Kind, string Text)
{
    public static string NameOf(SearchKind kind) => $"--{kind.ToString().ToLowerInvariant()}";
}

/// <summary>A valid command line. <c>check</c> may have several files, <c>lsp</c> has none, and the rest have one.</summary>
internal sealed record Request(Verb Verb, IReadOnlyList<string> Files)
{
    public required string? Output { get; init; }

    public required IsplEncoding Encoding { get; init; }

    public required bool ToPrism { get; init; }

    public required bool Json { get; init; }

    public required bool NoCounts { get; init; }

    public required bool Mcmas { get; init; }

    public required Method Method { get; init; }

    public required string? Engine { get; init; }

    public required bool Explain { get; init; }

    /// <summary>Empty for all of them.</summary>
    public required IReadOnlyList<string> Agents { get; init; }

    public required int? Line { get; init; }

    public SearchRequest? Search { get; init; }

    /// <summary>How long the language server may work on one file.</summary>
    public required long? Seconds { get; init; }

    public required bool Strict { get; init; }

    /// <summary>The editor's process. The language server does not outlive it.</summary>
    public int? ClientProcess { get; init; }

    public required bool NoNotes { get; init; }

    public required bool Stats { get; init; }

    /// <summary>In the order of the command line.</summary>
    public required OrderedDictionary<string, string> Defines { get; init; }

    public required IReadOnlyDictionary<Limit, long> Limits { get; init; }

    /// <summary>MCMAS needs the substates.</summary>
    public CheckOptions CheckOptions =>
        new(Mcmas ? Method.Full : Method, NeedsCounts: Json && !NoCounts, WantsNotes: !NoNotes) { Chosen = Engine };

    public bool Explains(PropertyResult result) => Explain || !result.AsExpected;
}
