using System.Runtime.InteropServices;

namespace Dmc2Ispl.Benchmarks;

internal static class Hardware
{
    private const string ProcessorInfo = "/proc/cpuinfo";

    public static string Describe()
    {
        var model = File.Exists(ProcessorInfo)
            ? File.ReadLines(ProcessorInfo).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : null;
        var memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (double)(1 << 30);
        return $"Hardware: {model?.Split(':', 2)[1].Trim() ?? "unnamed processor"} ({RuntimeInformation.ProcessArchitecture}), "
            + $"{Environment.ProcessorCount} cores, {memory:0} GB; {RuntimeInformation.OSDescription}; "
            + $"{RuntimeInformation.FrameworkDescription}.";
    }
}
