using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Tables, and arithmetic on the results of queries.
internal static partial class Errors
{
    public static Diagnostic NoSuchEntry(TextSpan span, string table, double index, int count) => new(
        "DMC1650", Severity.Error, span, $"The table {Quoting.Code(table)} has no entry {Quoting.Whole(index)}.",
        count == 0 ? "It is empty." : $"Its entries are numbered from 0 to {count - 1}.");

    public static Diagnostic TableTakesOneIndex(TextSpan span, string table) => new(
        "DMC1651", Severity.Error, span, $"{Quoting.Code(table)} is a table, and takes one index.",
        $"Its first entry is {Quoting.Code($"{table}[0]")}.");

    public static Diagnostic DefinesATable(string table) => new(
        "DMC1652", Severity.Error, null, $"-D sets {Quoting.Code(table)}, which is a table.",
        "-D sets numbers. Make an entry a constant of its own, and set that.");
}
