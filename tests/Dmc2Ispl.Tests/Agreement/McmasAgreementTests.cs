using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

public class McmasAgreementTests
{
    [McmasTheory]
    [InlineData(Dialect.Paper)]
    [InlineData(Dialect.Full)]
    [InlineData(Dialect.Rich)]
    internal void Mcmas_the_checker_and_the_twin_agree_on_random_networks(Dialect dialect) =>
        Trials.OnValid(dialect, Trials.Count(4), Compare);

    internal static void Compare(Trial trial)
    {
        var formulae = trial.Network.Properties.OfType<Claim>().Select(claim => claim.Formula).ToList();
        var verdicts = formulae.ConvertAll(trial.TwinChecker.Holds);
        formulae.Select(new FormulaChecker(trial.Model).Holds).Should().Equal(verdicts);
        foreach (var encoding in Enum.GetValues<IsplEncoding>())
        {
            var report = RealMcmas.Run(trial.Model, encoding);
            report.Verdicts.Should().Equal(verdicts, "MCMAS must agree in the encoding {0}", encoding);
            report.States.Should().Be($"{trial.Twin.Configurations.Count}", "MCMAS must agree in the encoding {0}", encoding);
        }
    }
}
