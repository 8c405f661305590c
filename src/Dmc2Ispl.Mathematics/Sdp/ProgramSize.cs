using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

internal static class ProgramSize
{
    /// <summary>Holds a program of so many numbers to the limits on size and memory, with the meter's cause.</summary>
    public static void RequireSize(this WorkMeter meter, double numbers) =>
        GameSolver.RequireSize(numbers, meter.Budget, meter.Cause ?? "The program is too large");
}
