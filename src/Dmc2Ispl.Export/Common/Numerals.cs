using System.Globalization;

namespace Dmc2Ispl.Export.Common;

internal static class Numerals
{
    /// <summary><c>3</c> or <c>m3</c>: a name has no minus sign.</summary>
    public static string InName(int number) => number.ToString(CultureInfo.InvariantCulture).Replace('-', 'm');
}
