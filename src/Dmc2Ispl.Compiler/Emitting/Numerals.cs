using System.Globalization;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Emitting;

/// <summary>Integers in languages that have no "undefined", and no minus sign in a name.</summary>
internal static class Numerals
{
    /// <summary><c>3</c> or <c>m3</c>.</summary>
    public static string InName(int number) => number.ToString(CultureInfo.InvariantCulture).Replace('-', 'm');

    /// <summary>The number just past the range.</summary>
    public static int ForUndefined(ValueRange range) => range.Max < int.MaxValue ? range.Max + 1 : range.Min - 1;
}
