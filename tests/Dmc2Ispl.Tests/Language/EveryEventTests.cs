using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Language;

/// <summary>
/// Takes every kind of event through every pass. A new kind fails here until it has a sample and each pass handles it.
/// </summary>
public sealed class EveryEventTests : IDisposable
{
    // What A and B do, so that A's x ends as 1 with the probability.
    private static readonly Dictionary<string, (string A, string B, double Probability)> Samples = new()
    {
        [nameof(ApplyGate)] = ("Ry(1, pi/3); Mz(1, x);", "", 0.25),
        [nameof(Correct)] = ("flip(s, 0.25); cX(1, s); Mz(1, x);", "", 0.25),
        [nameof(Measure)] = ("Me(1, 0, -, -, x);", "", 0.5),
        [nameof(MeasurePaulis)] = ("X(1); Mp(Z(1), Z(2), x);", "", 1),
        [nameof(Prepare)] = ("Prep(1, |1>); Mz(1, x);", "", 1),
        [nameof(ApplyChannel)] = ("X(1); Damp(1, 0.25); Mz(1, x);", "", 0.75),
        [nameof(AddToTally)] = ("flip(x); tally(cost, x);", "", 0.5),
        [nameof(Send)] = ("c!(B, 1); c?(B, x);", "c?(A, y); c!(A, y);", 1),
        [nameof(Receive)] = ("c?(B, x);", "flip(y, 0.25); c!(A, y);", 0.25),
        [nameof(SendQubit)] = ("H(1); qc!(B, 1); c?(B, x);", "qc?(A, q); Mz(q, y); c!(A, y);", 0.5),
        [nameof(ReceiveQubit)] = ("qc?(B, q); Mz(q, x);", "X(3); qc!(A, 3);", 1),
        [nameof(Assign)] = ("flip(s); flip(t); x := s * t;", "", 0.25),
        [nameof(Choose)] = ("choose(s); flip(t); x := s + t;", "", 0.5),
        [nameof(Flip)] = ("flip(x, 0.125);", "", 0.125),
        [nameof(Test)] = ("flip(s, 0.25); if s { x := 0; } else { x := 1; }", "", 0.75),
        [nameof(Wait)] = ("clock t: 0..3; t := 0; flip(s, 0.25); wait(1 + s); x := t = 2;", "", 0.25),
        [nameof(Select)] = ("select { on c?(B, s) { x := 1; } after 1 { x := 0; } }", "flip(y); if y { c!(A, y); }", 0.5),
        [nameof(Halt)] = ("flip(x, 0.25); halt; x := 1;", "c?(A, y);", 0.25),
        [nameof(MacroCall)] = ("flip(s); Turn(1, s); Mz(1, x);", "", 0.5),
        [nameof(Conditional)] = ("flip(s, 0.25); Turn(1, s); Mz(1, x);", "", 0.25),
    };

    private readonly Workspace workspace = new();

    public static TheoryData<string> Kinds =>
        [.. typeof(Event).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Event))).Select(type => type.Name)];

    public void Dispose() => workspace.Dispose();

    [Theory, MemberData(nameof(Kinds))]
    public void Its_footprint_is_known(string kind)
    {
        var e = Pipeline.Bind(NetworkWith(kind, "")).Events.First(each => each.GetType().Name == kind);

        e.Invoking(each => (each.Expressions(), each.Target(), each.Qubits().Count(), each.Peer(), each.Branches()))
            .Should().NotThrow();
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Each_writer_takes_it(string kind)
    {
        var file = workspace.Write("event.dmc", NetworkWith(kind, "AF {done};"));

        foreach (var command in new[] { "", "--encoding compact", "--to prism", "graph", "chart", "states" })
        {
            var printed = workspace.Run([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), file]);
            printed.Status.Should().Be(0, "`{0}` should work, and said: {1}", command, printed.Error);
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Each_engine_gives_it_the_same_meaning(string kind)
    {
        var expect = FormattableString.Invariant($"expect {Samples[kind].Probability};");

        // An end query refuses a network in which somebody chooses.
        var queries = $"Pmax=? [F {{done}} and {{x = 1}}] {expect}" + (kind == nameof(Choose) ? "" : $"P=? [{{x = 1}}] {expect}");
        ShouldPass(NetworkWith(kind, queries));
        ShouldPass(NetworkWith(kind, queries, inLoop: true));
        var mayBeZero = Samples[kind].Probability < 1 ? "true" : "false";
        var method = kind is nameof(Wait) or nameof(Select) or nameof(Halt) ? "full" : "flow";
        ShouldPass(NetworkWith(kind, $"AF {{done}}; EF {{x = 1}}; EF {{x = 0}} expect {mayBeZero};"), "--method", method);
    }

    private static string NetworkWith(string kind, string properties, bool inLoop = false)
    {
        Samples.Should().ContainKey(kind, "each kind of event needs a sample here");
        return $$"""
            Turn(q, b) = do { if b { X(q); } };
            A: {1, 2}, {}, {}, do { {{Once(Samples[kind].A)}} };
            B: {3}, {}, {}, do { {{Once(Samples[kind].B)}} };
            1, 2, 3: |000>;
            {{properties}}
            """;

        string Once(string statements) => inLoop ? $"again := 1; while again {{ {statements} again := 0; }}" : statements;
    }

    private void ShouldPass(string text, params string[] options)
    {
        var printed = workspace.Run(["check", workspace.Write("event.dmc", text), .. options]);
        printed.Status.Should().Be(0, "{0}{1}", printed.Output, printed.Error);
    }
}
