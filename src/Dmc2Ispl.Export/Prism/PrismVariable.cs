using System.Globalization;

namespace Dmc2Ispl.Export.Prism;

/// <summary>A variable of the module. PRISM has only integers, so some values are written as named constants.</summary>
/// <param name="numbers">Those that it can hold, ascending.</param>
/// <param name="constants">The name of each number from 0 up, if they have names.</param>
internal sealed class PrismVariable(string name, ImmutableArray<int> numbers, string? comment, ImmutableArray<string> constants)
{
    public string Name => name;

    public ImmutableArray<int> Numbers => numbers;

    public string? Comment => comment;

    public ImmutableArray<string> Constants => constants;

    public string Spell(int number) => constants.IsEmpty ? number.ToString(CultureInfo.InvariantCulture) : constants[number];

    /// <summary>That it holds one of these, which it can hold. A long stretch of plain numbers costs two tests.</summary>
    public PrismTerm IsAmong(IEnumerable<int> wanted)
    {
        var indices = wanted.Select(number => numbers.BinarySearch(number)).Distinct().Order().ToList();
        if (indices.Count == numbers.Length)
            return PrismTerm.True;
        List<PrismTerm> tests = [];
        for (int first = 0, last = 0; first < indices.Count; first = ++last)
        {
            while (constants.IsEmpty && last + 1 < indices.Count && indices[last + 1] == indices[last] + 1)
                last++;
            tests.Add(first == last ? Test("=", indices[first]) : PrismTerm.All(
                indices[first] == 0 ? PrismTerm.True : Test(">=", indices[first]),
                indices[last] == numbers.Length - 1 ? PrismTerm.True : Test("<=", indices[last])));
        }
        return PrismTerm.Any(tests);
    }

    private PrismComparison Test(string comparison, int index) => new(name, comparison, Spell(numbers[index]));
}

/// <summary>That a variable holds a number, or gets it.</summary>
internal sealed record PrismValue(PrismVariable Variable, int Number);
