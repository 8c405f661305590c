namespace Dmc2Ispl.Engines.Planning;

/// <summary>What became of one engine on one question.</summary>
/// <param name="Fate">Words that follow its name, such as "answered".</param>
internal sealed record EngineFate(string Engine, string Fate, long Steps);

/// <summary>Which engine answered each question of a file, and why the others did not.</summary>
internal sealed class PlanLog
{
    public const string Answered = "answered";

    private readonly List<(string Subject, ImmutableArray<EngineFate> Fates)> entries = [];

    /// <summary>In the order in which they were asked. A subject is "the network", or the place of a property.</summary>
    public IReadOnlyList<(string Subject, ImmutableArray<EngineFate> Fates)> Entries => entries;

    public void Add(string subject, IEnumerable<EngineFate> fates) =>
        entries.Add((subject, [.. fates.OrderBy(each => each.Fate != Answered)]));
}
