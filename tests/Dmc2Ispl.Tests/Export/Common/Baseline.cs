using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Export.Common;

/// <summary>A file under tests/baselines. To accept a change, run the tests with UPDATE_BASELINES=1 and read the diff.</summary>
internal static class Baseline
{
    public static void Check(string name, string text)
    {
        var path = $"tests/baselines/{name}";
        if (Environment.GetEnvironmentVariable("UPDATE_BASELINES") == "1")
            File.WriteAllText(Repository.PathOf(path), text);
        text.Should().Be(
            Repository.Read(path).ReplaceLineEndings("\n"), "{0} was accepted; UPDATE_BASELINES=1 accepts a new one", path);
    }
}
