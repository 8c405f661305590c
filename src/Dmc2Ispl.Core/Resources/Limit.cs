namespace Dmc2Ispl.Core.Resources;

/// <summary>One stated limit: its code, what it counts, and the option that raises it.</summary>
/// <param name="Advice">The likely cause, where the place that meets the limit cannot know it.</param>
internal sealed record Limit(string Code, string Name, string Option, long Default, string Advice = "")
{
    public static readonly Limit FileSize = new("DMC0901", "file size in MB", "--max-file-size", 64);
    public static readonly Limit Nesting = new("DMC0902", "nesting", "--max-nesting", 1_000);
    public static readonly Limit Events = new("DMC0903", "expanded events", "--max-events", 1_000_000);
    public static readonly Limit EntangledQubits = new("DMC0904", "entangled qubits", "--max-qubits", 28);
    public static readonly Limit Substates = new("DMC0905", "substates", "--max-substates", 1_000_000);
    public static readonly Limit LoopSubstates =
        new("DMC0906", "substates made by one event in a loop", "--max-loop-substates", 10_000,
            "If its states never repeat, no limit is enough; P, Mean and Fidelity need no repeats.");
    public static readonly Limit Rules = new("DMC0907", "rules", "--max-rules", 5_000_000);

    // The runtime's figure respects containers and DOTNET_GCHeapHardLimit. The last quarter is room to report the limit in.
    public static readonly Limit Memory =
        new("DMC0908", "memory in MB", "--max-memory", (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20) * 3 / 4,
            "Memory goes mostly to many qubits that are entangled at once, or to many variables that depend on each other.");

    public static readonly Limit Drawn = new(
        "DMC0909", "configurations to draw", "--max-drawn", 500, "`chart` draws a single run.");
    public static readonly Limit Solved = new("DMC0910", "configurations in a query", "--max-solved", 20_000_000);

    public static readonly Limit Work = new("DMC0911", "millions of steps of arithmetic", "--max-work", 200_000);
    public static readonly Limit Program = new("DMC0912", "numbers in a semidefinite program", "--max-program", 40_000_000);

    public static readonly ImmutableArray<Limit> All =
        [FileSize, Nesting, Events, EntangledQubits, Substates, LoopSubstates, Rules, Memory, Drawn, Solved, Work, Program];
}
