using System.Text.Json;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Compatibility;

/// <summary>Scripts rely on exit statuses and JSON fields, so a file that a release took must keep them.</summary>
public sealed class ReleasedFilesTests : IDisposable
{
    private const double Tolerance = 1e-9;

    // The keys of these objects are names from the file, and not fields.
    private static readonly string[] Tables = ["bits", "flags", "names"];

    private readonly Workspace here = new();

    public static TheoryData<string> Files =>
    [
        .. from folder in Directory.EnumerateDirectories(Repository.PathOf("tests/compatibility")).Order(StringComparer.Ordinal)
           from path in Repository.Files(folder, "*.dmc")
           select path,
    ];

    [Theory, MemberData(nameof(Files))]
    public void Gives_the_statuses_and_fields_of_the_release(string path)
    {
        here.Copy(path);
        foreach (var circuit in Repository.Files(Path.GetDirectoryName(path), "*.qasm"))
            here.Copy(circuit);
        var records = File.ReadAllLines(Repository.PathOf(Path.ChangeExtension(path, "jsonl")));
        records.Should().NotBeEmpty();
        foreach (var recorded in records.Select(line => JsonElement.Parse(line)))
        {
            string[] arguments = [.. recorded.GetProperty("arguments").EnumerateArray().Select(each => each.GetString())];
            var command = string.Join(' ', arguments);

            var printed = here.Run(arguments);

            printed.Status.Should().Be(recorded.GetProperty("status").GetInt32(), "{0} printed {1}", command, printed.Error);
            if (recorded.TryGetProperty("output", out var output))
                Differences(output, printed.Json.Single(), "").Should().BeEmpty("{0} must keep its fields", command);
        }
    }

    [Theory]
    [InlineData("""{"a": [1, "x"]}""", """{"a": [1.0000000001, "x"], "new": 0}""", null)]
    [InlineData("""{"a": [1, "x"]}""", """{"a": [1.00001, "x"]}""", ".a[0]")]
    [InlineData("""{"a": "24"}""", """{"a": 24}""", ".a")]
    [InlineData("""{"a": []}""", """{"a": [0]}""", ".a")]
    [InlineData("""{"a": true}""", "{}", ".a")]
    [InlineData("""{"explanation": {"a": [{"b": 1}]}}""", """{"explanation": {"a": [{}, {"b": 2}]}}""", null)]
    [InlineData("""{"explanation": {"a": [{"b": 1}]}}""", """{"explanation": {"a": [{"c": 1}]}}""", ".explanation.a.b")]
    [InlineData("""{"substates": [{"name": "qs1", "line": 1}]}""", """{"substates": [{"name": "qs2", "line": 1}]}""", null)]
    [InlineData("""{"substates": [{"name": "qs1", "line": 1}]}""",
        """{"substates": [{"name": "qs1", "line": 2}]}""", ".substates")]
    public void Only_new_fields_other_runs_and_other_numbers_pass_the_comparison(string old, string now, string? place) =>
        Differences(JsonElement.Parse(old), JsonElement.Parse(now), "").Select(difference => difference.Split(' ')[0])
            .Should().Equal(place is null ? [] : [place]);

    public void Dispose() => here.Dispose();

    private static IEnumerable<string> Differences(JsonElement old, JsonElement now, string path) => old.ValueKind switch
    {
        _ when old.ValueKind != now.ValueKind => [$"{path} was {old}, and is {now}"],
        _ when path.EndsWith(".explanation", StringComparison.Ordinal) =>
            FieldsOf(old, path).Except(FieldsOf(now, path)).Select(field => $"{field} is gone"),
        JsonValueKind.Array when path == ".substates" && old.GetArrayLength() == now.GetArrayLength() =>
            from substate in old.EnumerateArray()
            where !now.EnumerateArray().Any(other => Differences(substate, other, "").All(IsOfName))
            select $"{path} has lost {substate}",
        JsonValueKind.Object => old.EnumerateObject().SelectMany(field => now.TryGetProperty(field.Name, out var value)
            ? Differences(field.Value, value, $"{path}.{field.Name}")
            : [$"{path}.{field.Name} is gone"]),
        JsonValueKind.Array when old.GetArrayLength() == now.GetArrayLength() =>
            old.EnumerateArray().SelectMany((item, i) => Differences(item, now[i], $"{path}[{i}]")),
        JsonValueKind.Number when Math.Abs(old.GetDouble() - now.GetDouble()) <= Tolerance => [],
        _ => JsonElement.DeepEquals(old, now) ? [] : [$"{path} was {old}, and is {now}"],
    };

    private static bool IsOfName(string difference) => difference.StartsWith(".name was qs", StringComparison.Ordinal);

    private static IEnumerable<string> FieldsOf(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => FieldsOf(item, path)),
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field =>
            (Tables.Contains(field.Name) ? [] : FieldsOf(field.Value, $"{path}.{field.Name}")).Prepend($"{path}.{field.Name}")),
        _ => [],
    };
}
