using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Density;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>The explanations of values for which no strategy can be shown.</summary>
internal static class AttackerWording
{
    public static ImmutableArray<string> Scope(string attacker, bool isRushing, bool isKeeping) =>
    [
        $"The best of all quantum strategies for {attacker}, with any memory, "
            + (isRushing ? "in any order of her messages." : "in the written order of her messages."),
        .. isKeeping
            ? ["Only those count under which all that is kept has the distribution that it has as written."]
            : Array.Empty<string>(),
    ];

    public static ValueRemark WithoutClock(string attacker) =>
        new("withoutClock", $"{attacker} cannot tell a tick from an `after` here, and with a clock may do better");

    public static ImmutableArray<string> KeyRate(string attacker, double chance, double entropy, double leaked) =>
    [
        $"A round counts with probability {Quoting.Number(ProbabilityText.Significant(chance, 6))}. "
            + $"There {attacker} lacks at least {Short(entropy)} bits of the raw key,",
        $"and correcting its errors gives {Short(leaked)} away. The rate is Devetak and Winter's. It assumes exact statistics,",
        "devices that do just what is written, and that no message is seen or changed but those that pass through her.",
    ];

    private static string Short(double value) => Quoting.Number(value < 1e-12 ? 0 : ProbabilityText.Significant(value, 6));
}
