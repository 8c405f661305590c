using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Tests.Support;

/// <summary>A test for Linux that is skipped, visibly, elsewhere and where one of these programs is not on the PATH.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ShellFactAttribute : FactAttribute
{
    public ShellFactAttribute(params string[] programs)
    {
        var path = Environment.GetEnvironmentVariable("PATH");
        var missing = programs.Append("bash").FirstOrDefault(program => ExternalPrograms.Locate(program, path) is null);
        Skip = !OperatingSystem.IsLinux() ? "Needs Linux." : missing is null ? null : $"Needs {missing} on the PATH.";
    }
}
