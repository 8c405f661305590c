using Dmc2Ispl.Cli;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Resources;

HeapSettings.Prepare();
var isWindows = OperatingSystem.IsWindows();
using var console = isWindows ? new WindowsConsole() : null;
using var signals = new Signals();
var status = Application.Run(args, new Host(DescriptorStream.StandardOutput(), DescriptorStream.StandardError())
{
    OpenInput = InputFile.OpenStandard,
    InputPath = isWindows ? null : "/dev/stdin",
    OutputIsTerminal = isWindows
        ? WindowsConsole.EnableEscapeCodes(WindowsConsole.Output)
        : Posix.IsTerminal(Posix.StandardOutput),
    ErrorIsTerminal = isWindows ? WindowsConsole.EnableEscapeCodes(WindowsConsole.Error) : Posix.IsTerminal(Posix.StandardError),
    Variable = Environment.GetEnvironmentVariable,
    Cancellation = signals.Cancellation,
    LimitMemory = HeapCeiling.Set,
});
signals.Finish();
return (int)status;
