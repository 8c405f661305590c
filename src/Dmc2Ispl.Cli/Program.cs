using Dmc2Ispl.Cli;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Resources;

HeapSettings.Prepare();
using var signals = new Signals();
var status = Application.Run(args, new Host(DescriptorStream.StandardOutput(), DescriptorStream.StandardError())
{
    OpenInput = InputFile.OpenStandard,
    InputPath = "/dev/stdin",
    OutputIsTerminal = OperatingSystem.IsWindows() ? !Console.IsOutputRedirected : Posix.IsTerminal(Posix.StandardOutput),
    ErrorIsTerminal = OperatingSystem.IsWindows() ? !Console.IsErrorRedirected : Posix.IsTerminal(Posix.StandardError),
    Variable = Environment.GetEnvironmentVariable,
    Cancellation = signals.Cancellation,
    LimitMemory = HeapCeiling.Set,
});
signals.Finish();
return (int)status;
