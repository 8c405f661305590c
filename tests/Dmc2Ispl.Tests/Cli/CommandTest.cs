using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

/// <summary>Gives each test a folder of its own that holds the paper's listing as qtp.dmc.</summary>
public abstract class CommandTest : IDisposable
{
    /// <summary>One qubit measured: three configurations. Tests add formulae to it.</summary>
    protected const string Coin = "Alice: {1}, {}, {}, {Me(1, 0, -, -, s)};\n1: |0>;\n";

    /// <summary>Never ends, once its limits are raised.</summary>
    protected const string Endless = "Alice: {1}, {}, {}, do { while 1 { Rz(1, 1); } };\n1: ?;\n";

    protected CommandTest() => Here.Copy("tests/cases/core/qtp.dmc");

    private protected Workspace Here { get; } = new();

    public void Dispose()
    {
        Here.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static void ShouldFail(Printed printed, string message, int status = 2)
    {
        printed.Error.Should().Contain(message).And.NotContain("   at ");
        printed.Status.Should().Be(status);
        printed.Output.Should().BeEmpty();
    }
}
