using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Dmc2Ispl.Cli;

namespace Dmc2Ispl.Tests.Support;

/// <summary>How a command line ended, and what it printed.</summary>
internal sealed record Printed(int Status, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Each line of the output as JSON.</summary>
    public JsonElement[] Json => [.. Lines.Select(line => JsonElement.Parse(line))];
}

/// <summary>A temporary folder to run dmc2ispl in: inside the test's process, or as a real process from bash.</summary>
internal sealed class Workspace : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public string Folder { get; } = Directory.CreateTempSubdirectory("dmc2ispl-test-").FullName;

    /// <summary>The names of everything in the folder, hidden files too, sorted.</summary>
    public IEnumerable<string> Entries =>
        Directory.GetFileSystemEntries(Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Read(string name) => File.ReadAllText(PathOf(name));

    /// <summary>Returns the name.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    /// <summary>Copies a file of the checkout here, and returns its bare name.</summary>
    public string Copy(string relative) => Write(Path.GetFileName(relative), Repository.Read(relative));

    public Printed Run(params string[] arguments) => Run(host => host, arguments);

    public Printed Feed(string input, params string[] arguments) =>
        Run(host => host with { OpenInput = () => new MemoryStream(Encoding.UTF8.GetBytes(input)) }, arguments);

    /// <summary>In process, with empty input and no terminal, unless <paramref name="adjust"/> says otherwise.</summary>
    public Printed Run(Func<Host, Host> adjust, params string[] arguments)
    {
        using MemoryStream output = new(), error = new();
        var host = new Host(output, error) { Folder = Folder, Variable = Environment.GetEnvironmentVariable };
        var status = Application.Run(arguments, adjust(host));
        return new((int)status, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>Runs a bash script here, with the executable on its PATH as <c>dmc2ispl</c>.</summary>
    public Printed Shell(string script)
    {
        var start = new ProcessStartInfo("bash", ["-c", script])
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        // The runtime's diagnostics socket would otherwise pass for a temporary file of ours.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        using var process = Process.Start(start);
        process.StandardInput.Close();
        var (output, error) = (ReadToEnd(process.StandardOutput), ReadToEnd(process.StandardError));
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"This did not end: {script}");
        }
        return new(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    // Not on the thread pool, which other tests may be keeping busy.
    private static Task<string> ReadToEnd(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
