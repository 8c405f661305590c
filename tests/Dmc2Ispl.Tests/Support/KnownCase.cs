namespace Dmc2Ispl.Tests.Support;

/// <summary>A line of an expected.tsv under tests/cases. A result is T, F or a probability; the count may be null.</summary>
internal sealed record KnownCase(string Path, string Configurations, string[] Results)
{
    public string Text => Repository.Read(Path);

    /// <summary>The verdicts of the formulae, without the queries' values.</summary>
    public IEnumerable<bool> Verdicts => Results.Where(result => result is "T" or "F").Select(result => result == "T");

    public static IEnumerable<KnownCase> In(params string[] folders) =>
        from folder in folders
        from line in File.ReadLines(Repository.PathOf($"tests/cases/{folder}/expected.tsv"))
        let cells = line.Split('\t')
        select new KnownCase($"tests/cases/{folder}/{cells[0]}", cells[1] == "-" ? null : cells[1], cells[2].Split(' '));

    public static TheoryData<string> Paths(params string[] folders) => [.. In(folders).Select(known => known.Path)];

    public static KnownCase At(string path) => In(path.Split('/')[^2]).Single(known => known.Path == path);
}
