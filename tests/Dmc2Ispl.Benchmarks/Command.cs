using System.Diagnostics;

namespace Dmc2Ispl.Benchmarks;

/// <summary>One whole process. A run that was cut has no status, and the cut as its time.</summary>
internal sealed record Run(double Seconds, int? Status, string Output, string Errors, double? Megabytes = null)
{
    public bool WasCut => Status is null;

    public string Time => (WasCut ? "over " : "") + Report.Time(Seconds);

    public string Memory => Megabytes is { } megabytes ? $"{megabytes:N0} MB" : "-";

    public string Failure => WasCut ? "cut" : $"status {Status}: {Errors.Split('\n')[0].Replace('|', '/')}";
}

internal sealed record Command(string Program, params string[] Arguments)
{
    public static string? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public Run Execute(TimeSpan cut)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(Program, Arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        if (process.WaitForExit(cut))
            return new(clock.Elapsed.TotalSeconds, process.ExitCode, output.Result, errors.Result);
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return new(cut.TotalSeconds, null, "", "");
    }
}
