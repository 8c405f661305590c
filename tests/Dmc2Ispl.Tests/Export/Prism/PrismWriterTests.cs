using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Export.Prism;
using Dmc2Ispl.Tests.Export.Common;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Export.Prism;

/// <summary>These need no PRISM.</summary>
public class PrismWriterTests
{
    [Theory]
    [InlineData("tests/cases/probability/chsh.dmc")]
    [InlineData("tests/cases/probability/bb84-intercept.dmc")]
    public void The_model_and_its_queries_are_as_accepted(string source)
    {
        var (model, properties) = RealPrism.TextOf(Pipeline.ModelOf(Repository.Read(source)));
        Baseline.Check($"{Path.GetFileNameWithoutExtension(source)}.prism", model);
        Baseline.Check($"{Path.GetFileNameWithoutExtension(source)}.props", properties);
    }

    [Fact]
    public void Without_a_file_for_them_the_queries_are_comments_of_one_line()
    {
        var model = Pipeline.ModelOf("A: {}, {}, {}, do { flip(x); }; Pmax=? [F any(i in 1..40, {x = 1} and {done})];");
        var text = new StringWriter();
        PrismWriter.Write(model, new FormulaChecker(model), text, null, new Budget());
        text.ToString().Split('\n')[^2].Should().StartWith("// Pmax=? [ F (\"p1\" & \"p2\") | ").And.EndWith(" ];");
    }

    [Theory]
    [InlineData(new[] { 0.33333333333333337, 0.6666666666666665 }, "1/3 2/3")]
    [InlineData(new[] { 0.8535533905932737, 0.14644660940672624 }, "0.85355339059327 0.14644660940673")]
    [InlineData(new[] { 1e-20, 1 }, "0.00000000000000000001 0.99999999999999999999")]
    [InlineData(new[] { 0.5, 0.5, 1e-17 }, "0.49999999999999999 0.5 0.00000000000000001")]
    public void Probabilities_add_up_to_exactly_one(double[] probabilities, string texts) =>
        PrismDistribution.Spell(probabilities).Items.Should().Equal(texts.Split(' '));
}
