using System.Numerics;

namespace Dmc2Ispl.Benchmarks;

/// <summary>Markdown on standard output, a row at a time, so that a long run shows how far it is.</summary>
internal static class Report
{
    public static void Table(string title, params string[] columns)
    {
        Console.WriteLine($"\n### {title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Note(string text) => Console.WriteLine($"\n{text}");

    public static string Target(bool met) => met ? "met" : "**missed**";

    public static string Time(double seconds) => seconds < 1 ? $"{Figure(seconds * 1000)} ms" : $"{Figure(seconds)} s";

    public static string Times(double ratio) => $"{Figure(ratio)}×";

    public static string Ratio(Run slow, Run fast) =>
        slow.WasCut && fast.WasCut ? "unknown"
        : (slow.WasCut ? "over " : fast.WasCut ? "under " : "") + Times(slow.Seconds / fast.Seconds);

    public static string Count(BigInteger count)
    {
        var digits = $"{count}";
        return digits.Length <= 12 ? $"{count:N0}" : $"{digits[0]}.{digits[1]} × 10^{digits.Length - 1}";
    }

    private static string Figure(double x) => x < 10 ? $"{x:0.00}" : x < 100 ? $"{x:0.0}" : $"{x:N0}";
}
