using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Tests.Twin;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>How the product reports the twin's faults.</summary>
internal static class Faults
{
    public static string CodeOf(FaultKind kind) => kind switch
    {
        FaultKind.Undefined => "DMC0301",
        FaultKind.NotHeld => "DMC0302",
        FaultKind.WrongQubit => "DMC0304",
        FaultKind.UnsetName => "DMC0305",
        FaultKind.RepeatedQubit => "DMC0306",
        FaultKind.OutOfRange => "DMC0307",
        FaultKind.NoValue => "DMC0308",
        FaultKind.NoProbability => "DMC0309",
        FaultKind.NoTicks => "DMC1600",
        _ => throw new UnreachableException($"Unhandled fault {kind}"),
    };

    /// <summary>Each error must be one of the twin's, with a run that gets there, and none may be missing.</summary>
    public static void ShouldBe(TwinModel twin, IEnumerable<Diagnostic> diagnostics)
    {
        var expected = twin.Faults.ToLookup(fault => (Code: CodeOf(fault.Kind), Span: Blamed(fault)));
        var errors = diagnostics.Where(diagnostic => diagnostic.IsError).ToList();
        errors.Select(error => (error.Code, error.Span)).Should().BeEquivalentTo(expected.Select(same => same.Key));
        foreach (var error in errors)
        {
            PrintedRun.Ends(twin, error.Notes)
                .Should().IntersectWith(expected[(error.Code, error.Span)].Select(fault => fault.Configuration));
        }

        static TextSpan? Blamed(TwinFault fault) =>
            fault.Taken[fault.Kind is FaultKind.WrongQubit or FaultKind.OutOfRange ? ^1 : 0].Span;
    }
}
