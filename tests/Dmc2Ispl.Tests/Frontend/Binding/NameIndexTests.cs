using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;

namespace Dmc2Ispl.Tests.Frontend.Binding;

public class NameIndexTests
{
    private static readonly SourceText Source = new("test.dmc", """
        const n = 1 + 2;
        Turn(q) = {Rz(q, (n))};
        Tell(to) = steps { c!(to, 1); };
        All = {Alice, Bob};
        Alice: {1}, {}, {k: 0..n}, do { Turn(1); Tell(All); oops(; tally(t); };
        Bob: {}, {}, {}, do { for i in 1..n { c?(Alice, s[i]); } };
        1: ?;
        AF GK(All, {Alice.k = s[2]}) and {nobody};
        Mean=? [t];
        """);

    [Theory]
    [InlineData("n))", "Constant n 1:7  3")]
    [InlineData("n =", "Constant n 1:7  3")]
    [InlineData("q, ", "Parameter q 2:6  ")]
    [InlineData("Turn(1", "Macro Turn 2:1 Turn(q) ")]
    [InlineData("Tell(A", "Procedure Tell 3:1 Tell(to) ")]
    [InlineData("All);", "Group All 4:1 Alice, Bob ")]
    [InlineData("Alice, s", "Agent Alice 5:1  ")]
    [InlineData("Alice.k", "Agent Alice 5:1  ")]
    [InlineData("k = s", "Integer k 5:18 0..3 ")]
    [InlineData("s[2]", "Bit s 6:49  ")]
    [InlineData("i]);", "LoopVariable i 6:27  ")]
    [InlineData("t];", "Tally t 5:66  ")]
    [InlineData("Rz", "BuiltIn Rz  Rz(qubit, angle): The rotation exp(-i·angle·Z/2). ")]
    [InlineData("nobody", "")]
    public void A_name_leads_to_its_declaration_even_in_a_file_with_errors(string words, string expected)
    {
        var index = new NameIndex();
        FrontEnd.Load(Source, new Budget(), index: index).Value.Should().BeNull();

        var use = index.At(Source.Text.IndexOf(words, StringComparison.Ordinal));

        var place = use?.Declaration is { Start: var start } ? $"{Source.LineOf(start)}:{Source.ColumnOf(start)}" : "";
        (use is null ? "" : $"{use.Kind} {Source.Slice(use.Span)} {place} {use.Detail} {use.Value}").Should().Be(expected);
    }
}
