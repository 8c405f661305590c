using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Sdp;
using Dmc2Ispl.Tests.Support;
using static Dmc2Ispl.Tests.Engines.Adversary.Asking;

namespace Dmc2Ispl.Tests.Engines.Adversary;

public class SizeTests
{
    [Fact]
    public void An_alphabet_leaves_out_the_numbers_between_its_ranges() =>
        Ask(Repository.Read("tests/cases/wrong/far-ranges.dmc")).Value.Value.Should().Be(1);

    [Theory]
    [InlineData("{x = -999999999} or {y = 1000000000}", "1/3")]
    [InlineData("{y = 999999999} or {z = 7}", "1/3")]
    [InlineData("{x = -999999999} or {y = 999999999} or {z = 999999999}", "1/3")]
    public void Each_of_three_far_ranges_can_be_hit(string goal, string chance) => ShouldBeAsExpected($$"""
        A: {}, {}, {s: 0..2}, do {
          var x: -1000000000..-999999999; var y: 999999999..1000000000; var z: 5..7;
          if s = 0 { c?(Eve, x); } else if s = 1 { c?(Eve, y); } else { c?(Eve, z); }
        };
        Eve: {}, {}, {}, do { while 1 { } c!(A, 0); };
        Attack=? [Eve, {{goal}}] expect {{chance}};
        """);

    // Without the forecast it would be the limit on work that stops it.
    [Fact]
    public void A_game_on_many_tied_qubits_is_refused_before_its_ends_are_worked_out() => FluentActions.Invoking(() => Ask(
            Sized("examples/bit-commitment.dmc", 20), new(new Dictionary<Limit, long> { [Limit.Work] = 1000 })))
        .Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be(Limit.Program.Code);

    [Fact]
    public void A_long_factorisation_is_not_waited_for_after_a_cancellation()
    {
        using var source = new CancellationTokenSource();
        var release = new TaskCompletionSource<bool>();
        bool Work()
        {
            source.Cancel();
            return release.Task.Result;
        }
        FluentActions.Invoking(() => Interruptible.Run(1000, Work, source.Token)).Should().Throw<OperationCanceledException>();
        release.SetResult(true);
    }
}
