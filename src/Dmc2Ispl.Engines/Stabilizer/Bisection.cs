namespace Dmc2Ispl.Engines.Stabilizer;

/// <summary>Finds one of many alternatives that is possible, with few questions about them.</summary>
internal static class Bisection
{
    /// <summary>The least count from 1 that is enough. The greatest must be.</summary>
    public static int Least(int greatest, Func<int, bool> isEnough)
    {
        for (var least = 1; least < greatest;)
        {
            var middle = (least + greatest) / 2;
            if (isEnough(middle))
                greatest = middle;
            else
                least = middle + 1;
        }
        return greatest;
    }
}
