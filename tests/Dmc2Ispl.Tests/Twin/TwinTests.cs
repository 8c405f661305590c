using System.Globalization;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>An oracle is worth only as much as its own tests: these hold the twin against results from elsewhere.</summary>
public class TwinTests
{
    public static TheoryData<string> Cases =>
        [.. Trials.Cases.Concat(KnownCase.In("secrecy", "large"))
            .Where(known => known.Configurations is not null).Select(known => known.Path)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Gives_the_known_results(string path)
    {
        var known = KnownCase.At(path);
        var twin = TwinModel.Explore(Pipeline.Bind(known.Text))!;
        var checker = new TwinChecker(twin);

        twin.Faults.Should().BeEmpty();
        $"{twin.Configurations.Count}".Should().Be(known.Configurations);
        twin.Network.Formulae.Select(property => property is ReachabilityQuery query
            ? TwinSolver.Solve(twin, checker, query).ToString("F9", CultureInfo.InvariantCulture)
            : checker.Holds(property.Formula) ? "T" : "F")
            .Should().Equal(known.Results.Where((_, i) => twin.Network.Properties[i] is ModelProperty));
    }

    [Fact]
    public void Finds_the_ten_substates_of_teleportation() =>
        TwinModel.Explore(Pipeline.Bind(Repository.Read("tests/cases/core/qtp.dmc")))!.Substates().Should().HaveCount(10);

    [Theory]
    [InlineData("if a { x := 1; } cX(1, 0 * x);", FaultKind.Undefined)]
    [InlineData("if a { qc!(Bob, 2); } cX(2, 0);", FaultKind.NotHeld)]
    [InlineData("if a { qc!(Bob, 1); }", FaultKind.WrongQubit)]
    [InlineData("if a { qc!(Bob, 2); qc?(Bob, it); } H(it);", FaultKind.UnsetName)]
    [InlineData("if a { qc!(Bob, 2); qc?(Bob, it); En(it, 2); }", FaultKind.RepeatedQubit)]
    [InlineData("var k: 1..3; k := 3*a;", FaultKind.OutOfRange)]
    [InlineData("var k: 0..3; k := a/2;", FaultKind.OutOfRange)]
    [InlineData("Rz(1, ln(a));", FaultKind.NoValue)]
    [InlineData("Pauli(1, 0.5, a, 0);", FaultKind.NoProbability)]
    internal void Finds_run_time_errors(string statements, FaultKind kind)
    {
        var network = Pipeline.Bind($$"""
            Alice: {1, 2}, {}, {a}, do { {{statements}} };
            Bob: {}, {}, {}, do { if 1 { qc?(Alice, 2); qc!(Alice, 2); } };
            1, 2: |++>;
            """);
        TwinModel.Explore(network)!.Faults.Select(fault => fault.Kind).Distinct().Should().Equal(kind);
    }
}
