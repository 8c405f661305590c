namespace Dmc2Ispl.Models;

/// <summary>
/// A stretch of a run. With <paramref name="LoopFrom"/>, it ends where it was before that rule, and may repeat for ever.
/// </summary>
internal sealed record Run(ImmutableArray<int> Start, ImmutableArray<Rule> Rules, int? LoopFrom = null)
{
    public ImmutableArray<int> End()
    {
        var configuration = Start.ToArray();
        foreach (var rule in Rules)
            rule.Apply(configuration);
        return [.. configuration];
    }
}
