using System.Globalization;
using System.Runtime.InteropServices;

namespace Dmc2Ispl.Benchmarks;

/// <summary>The programs under test, a scratch folder for their files, and how they are timed.</summary>
internal sealed class Bench(string? executable, TimeSpan cut) : IDisposable
{
    private const int MostRuns = 51;
    private const double SecondsForRepeats = 3;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("dmc2ispl-benchmarks-");

    // The runtime cannot give the peak memory of a process that has ended. GNU time can.
    private readonly string? gnuTime = Command.Find("gtime") ?? (OperatingSystem.IsLinux() ? Command.Find("time") : null);

    public string? Mcmas { get; } = Environment.GetEnvironmentVariable("MCMAS") ?? Command.Find("mcmas");

    public bool MeasuresCpu => gnuTime is not null;

    public TimeSpan Cut => cut;

    /// <summary>How many runs failed or gave a wrong result.</summary>
    public int Faults { get; private set; }

    public static string InRepository(string path)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "Dmc2Ispl.sln")))
                return Path.Combine(folder.FullName, path);
        }
        throw new InvalidOperationException("The benchmarks must be built inside the repository.");
    }

    public Command Tool(params string[] arguments) => new(executable ??= Publish("src/Dmc2Ispl.Cli", "dmc2ispl"), arguments);

    /// <summary>Builds a project as a native executable, away from the repository's own build output.</summary>
    public string Publish(string project, string name)
    {
        Console.Error.WriteLine($"Publishing {project} ...");
        var system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";
        var run = new Command(
            "dotnet", "publish", InRepository(project), "-c", "Release", "-p:PublishAot=true", "--disable-build-servers",
            "-r", $"{system}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant(),
            "--artifacts-path", Scratch("artifacts"), "-o", Scratch(name)).Execute(Timeout.InfiniteTimeSpan);
        return run.Status == 0
            ? Path.Combine(Scratch(name), OperatingSystem.IsWindows() ? name + ".exe" : name)
            : throw new InvalidOperationException($"Publishing {project} failed:\n{run.Output}{run.Errors}");
    }

    public string Scratch(string name) => Path.Combine(scratch.FullName, name.Replace(' ', '-'));

    public string Write(Workload workload)
    {
        var path = Scratch(workload.Name + ".dmc");
        File.WriteAllText(path, workload.Text);
        if (workload.Circuit is var (name, text))
            File.WriteAllText(Scratch(name), text);
        return path;
    }

    /// <summary>Wall time and peak resident memory. Quick commands then take turns, and each gets its median time.</summary>
    public Run[] SideBySide(params Command[] commands)
    {
        var first = Array.ConvertAll(commands, ExecuteForMemory);
        var repeats = Array.ConvertAll(first, run => run.WasCut ? 0 : (int)Math.Min(MostRuns, SecondsForRepeats / run.Seconds));
        var times = Array.ConvertAll(first, _ => new List<double>());
        for (var round = 0; round < repeats.Max(); round++)
        {
            for (var i = 0; i < commands.Length; i++)
            {
                if (round < repeats[i])
                    times[i].Add(commands[i].Execute(cut).Seconds);
            }
        }
        return [.. first.Zip(times, (run, seconds) => seconds.Count == 0 ? run : run with { Seconds = Median(seconds) })];
    }

    public static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    /// <summary>Counts a fault, and gives its text for a table.</summary>
    public string Fault(string text)
    {
        Faults++;
        return $"**{text}**";
    }

    public void Dispose() => scratch.Delete(recursive: true);

    /// <summary>Its seconds are of CPU time, which a busy machine changes little. It is cut at the next whole second.</summary>
    public Run ExecuteForCpu(Command command, double mostSeconds)
    {
        // What GNU time gives for a program that SIGKILL or SIGXCPU has ended.
        const int Killed = 137, OutOfTime = 152;
        var log = Scratch("cpu-time");
        string[] limited = ["sh", "-c", $"ulimit -t {Math.Ceiling(mostSeconds)}; exec \"$@\"", "sh", command.Program];
        var run = new Command(gnuTime!, ["-f", "%U %S %M", "-o", log, .. limited, .. command.Arguments])
            .Execute(Timeout.InfiniteTimeSpan);
        var figures = Array.ConvertAll(
            File.ReadLines(log).Last().Split(' '), each => double.Parse(each, CultureInfo.InvariantCulture));
        return run with
        {
            Seconds = figures[0] + figures[1],
            Megabytes = figures[2] / 1024,
            Status = run.Status is Killed or OutOfTime ? null : run.Status,
        };
    }

    public Run ExecuteForMemory(Command command)
    {
        if (gnuTime is null)
            return command.Execute(cut);
        var log = Scratch("peak-memory");
        var run = new Command(gnuTime, ["-f", "%M", "-o", log, command.Program, .. command.Arguments]).Execute(cut);
        return !run.WasCut
            && double.TryParse(File.ReadLines(log).LastOrDefault(), CultureInfo.InvariantCulture, out var kilobytes)
            ? run with { Megabytes = kilobytes / 1024 }
            : run;
    }
}
