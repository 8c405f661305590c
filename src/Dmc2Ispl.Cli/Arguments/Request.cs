using Dmc2Ispl.Ispl;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Cli.Arguments;

internal enum Verb { Compile, Check, States, Graph }

/// <summary>A valid command line. Only <see cref="Verb.Check"/> has more than one file.</summary>
internal sealed record Request(Verb Verb, IReadOnlyList<string> Files)
{
    public required string? Output { get; init; }

    public required IsplEncoding Encoding { get; init; }

    public required bool Json { get; init; }

    public required bool Mcmas { get; init; }

    public required bool Explain { get; init; }

    /// <summary>Empty for all of them.</summary>
    public required IReadOnlyList<string> Agents { get; init; }

    public required bool Strict { get; init; }

    public required bool Stats { get; init; }

    public required IReadOnlyDictionary<string, string> Defines { get; init; }

    public required IReadOnlyDictionary<Limit, long> Limits { get; init; }
}
