using System.Text;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Frontend.Binding;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Syntax;

/// <summary>Files as people save and paste them mean what the clean file means.</summary>
public class InputFormTests
{
    private const string Clean = """
        -- Zoë’s test
        Zoë: {1, 2}, {}, {a}, {Me(2, -pi/2, a, -, s), En(1, 2)};
        1: {(0.5, 0.5), (0.5, -0.5)};
        2: |->;
        G = {Zoë};
        !{s != 1} and AF GK(G, {done}) or A(true U {1 = init(1)}) -> {2 = |+>} expect false;
        Pmax=? [F {s = 0}] expect <= 1;

        """;

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Decodes(string name, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];

        SourceDecoder.Decode("test.dmc", bytes).Value.Text.Should().Be(Clean);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(200)]
    [InlineData(100_000)]
    public void Refuses_a_binary_file(int length)
    {
        var bytes = new byte[length];
        new Random(1).NextBytes(bytes);
        "\u007fELF\u0002\u0001\u0001"u8.CopyTo(bytes);

        SourceDecoder.Decode("test.dmc", bytes).Diagnostics.Should().ContainSingle().Which.Code.Should().Be("DMC0001");
    }

    [Theory]
    [InlineData("")]
    [InlineData(" \r\n")]
    [InlineData("-- nothing yet")]
    public void Names_an_empty_file(string text) =>
        Loading.Load(text).Diagnostics.Should().ContainSingle().Which.Code.Should().Be("DMC0002");

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData(" ", "\t")]
    [InlineData(" ", "\u00A0")]
    [InlineData("<= 1;\n", "<= 1;")]
    [InlineData(", -", ", −")]
    [InlineData("|->", "|−⟩")]
    [InlineData("pi", "π")]
    [InlineData("!{", "¬{")]
    [InlineData(" and ", "∧")]
    [InlineData(" or ", " ∨ ")]
    [InlineData(" -> ", " → ")]
    [InlineData("!=", "≠")]
    [InlineData("<=", "≤")]
    public void Gives_the_same_bytes_of_ISPL(string clean, string written)
    {
        Clean.Should().Contain(clean);

        Ispl(Clean.Replace(clean, written, StringComparison.Ordinal)).Should().Be(Ispl(Clean));
    }

    [Theory]
    [InlineData("0.5", ".5")]
    [InlineData("(0.5", "(+0.5")]
    [InlineData("0.5", "5e-1")]
    [InlineData("0.5", "50E−2")]
    [InlineData("/2", "/2.")]
    [InlineData("<= 1", "<= 1.")]
    [InlineData("{1, 2}", "{1..2}")]
    [InlineData("{1, 2}", "{1, 2,}")]
    [InlineData("{a}", "{a,}")]
    [InlineData("2)}", "2,),}")]
    [InlineData("-0.5)}", "-0.5,),}")]
    [InlineData("{Zoë}", "{Zoë,}")]
    [InlineData("init(1)", "INIT(1,)")]
    [InlineData("Me(2, -pi", "ME(2, -Pi")]
    [InlineData("En", "en")]
    [InlineData("and AF GK(G, {done}) or A(true U", "AND af gk(G, {Done}) Or a(TRUE u")]
    [InlineData("expect false", "EXPECT False")]
    [InlineData("Pmax=? [F", "pmax = ? [f")]
    public void Gives_the_same_network(string clean, string written)
    {
        Clean.Should().Contain(clean);

        Meaning(Clean.Replace(clean, written, StringComparison.Ordinal)).Should().Equal(Meaning(Clean));
    }

    private static string Ispl(string text) => RealMcmas.IsplOf(Pipeline.ModelOf(text), IsplEncoding.Agents);

    private static string[] Meaning(string text)
    {
        var network = Pipeline.Bind(text);
        var (claim, query) = ((Claim)network.Properties[0], (ReachabilityQuery)network.Properties[1]);
        return
        [
            .. network.Events(),
            .. network.InitialStates.Select(initial => network.Show(initial.State)),
            $"{string.Join(',', network.Agents[0].Held)} {network.Show(claim.Formula)} {claim.Expected}",
            $"{query.Extreme} {network.Show(query.Formula)} {query.Expected}",
        ];
    }
}
