using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Engines.Stabilizer;
using Dmc2Ispl.Tests.Frontend.Stim;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Agreement;

public class StabilizerAgreementTests(ITestOutputHelper output)
{
    private readonly List<string> compared = [];

    [Fact]
    public void Gives_the_values_of_the_twin_and_of_the_other_engines()
    {
        OnNetworks(isForPossibility: false, Trials.Count(12), (_, network, ours) =>
        {
            var twin = new TwinEnds(network);
            foreach (var query in network.Properties.Cast<EndQuery>())
                UnlessRefused(() => CompareValue(query, ours.Answer(query), twin, network));
        });

        compared.Should().Contain(
            [nameof(ChanceOf), nameof(MeanOf), nameof(MeanOfTally), nameof(FidelityTo), nameof(FidelityToInitial), nameof(
                GuessOf)]);
    }

    [Fact]
    public void Gives_the_faults_and_verdicts_of_the_twin_and_of_the_other_engines()
    {
        OnNetworks(isForPossibility: true, Trials.Count(25), (twin, network, ours) =>
        {
            var (plain, checker) = (new TwinFewestFaults(twin), new TwinChecker(twin));
            var full = new EngineRun(network, (context, budget) => new SubstateEngine(context, budget));
            foreach (var query in network.Properties.OfType<EndQuery>())
                UnlessRefused(() => CompareFaults(query, ours.Answer(query), plain, network));
            foreach (var claim in network.Properties.OfType<Claim>())
                UnlessRefused(() => CompareVerdict(claim, ours, full, checker));
        });

        compared.Should().Contain(["0 faults", "1 faults", "Infinity faults", "TRUE", "FALSE"]);
    }

    // Only these have heralds, and channels on many qubits whose outcomes exclude each other.
    [Fact]
    public void Gives_the_values_of_the_other_engines_on_random_Stim_circuits()
    {
        foreach (var seed in Enumerable.Range(Trials.FirstSeed, Trials.Count(12)))
        {
            var circuit = new RandomStimCircuit(seed);
            var network = $$"""
                const n = {{circuit.Qubits}}; Run = stim "a.stim";
                Lab: {1..n}, {}, {}, do { Run(1..n); for q in 1..n { Mz(q, r[q]); } Mp(X(1), Y(2), s); };
                for q in 1..n { q: |0>; }
                Faults=? [{r[1] and r[2]}]; Faults=? [{r[1] != r[n]} and {s}]; Faults=? [{count(q in 1..n, r[q]) = 1}];
                P=? [{r[1] and r[2]}]; P=? [{r[1] != r[n]} and {s}];
                """;
            double[] Values(string engine) => [.. StimRun.Values(circuit.Noisy, network, "--engine", engine)];

            Values("stabilizer").Should().Equal(
                [.. Values("search")[..3], .. Values("density")[3..]],
                (a, b) => a == b || Math.Abs(a - b) < 1e-9 * Math.Min(a, b),
                "seed {0}", seed);
        }
    }

    private static EngineRun Search(Network network) => new(network, (context, budget) => new FaultEngine(context, budget));

    // The same network, in which these faults always happen and no other can.
    private static Network With(IEnumerable<Fault> faults, Network network)
    {
        return network with
        {
            Agents = [.. network.Agents.Select(agent => agent with
            {
                Instructions = [.. agent.Instructions.Select((step, place) =>
                    step with { Event = Struck(step.Event, [.. faults.Where(f => f.Agent == agent.Id && f.Place == place)]) })],
            })],
        };

        static Event Struck(Event e, List<Fault> here) => e switch
        {
            MacroCall call => call with { Events = Each(call.Events, here) },
            Conditional test => test with { Then = Each(test.Then, here), Else = Each(test.Else, here) },
            ApplyChannel => new MacroCall("Struck", Each([e], here)),
            Flip { Site: not null } flip => new Assign(flip.Target, Literal.Of(here.Count > 0)),
            _ => e,
        };

        static ImmutableArray<Event> Each(ImmutableArray<Event> events, List<Fault> here) =>
        [
            .. events.SelectMany(e => e is not ApplyChannel channel ? [Struck(e, here)] :
                from pauli in here.SelectMany(fault => fault.Paulis.Zip(channel.Qubits))
                where pauli.First != 'I'
                select new ApplyGate(Enum.Parse<GateKind>($"{pauli.First}"), [], [pauli.Second]) as Event),
        ];
    }

    private void OnNetworks(bool isForPossibility, int count, Action<TwinModel, Network, EngineRun> check)
    {
        Trials.OnTexts(seed => new CliffordChoreography(seed, isForPossibility).Text, count, text =>
        {
            if (FrontEnd.Load(new SourceText("test.dmc", text), new Budget()).Value is not { } network
                || network.MayStallAnnouncing || TwinModel.Explore(network, Trials.MostConfigurations) is not { } twin)
            {
                return false;
            }
            var ours = EngineRun.OfStabilizers(network);
            if (EngineRun.RefusalOf(() => _ = ours.Engine) is { } reason)
            {
                (twin.Faults.Count > 0 || reason.Contains("256 ways")).Should().BeTrue("it refuses because {0}", reason);
                compared.Add(twin.Faults.Count > 0 ? "error" : "too many cases");
                return false;
            }
            twin.Faults.Should().BeEmpty();
            var theirs = isForPossibility
                ? Search(network).Engine.Validate()
                : new EndSolver(network, new()).Validate();
            (EngineRun.RefusalOf(() => ours.Engine.Validate()) is not null).Should()
                .Be(theirs.Any(each => each.Code == "DMC0351"));
            compared.AddRange(theirs.Select(each => each.Code));
            check(twin, network, ours);
            return true;
        });
        output.WriteLine(Phrases.List(compared.CountBy(kind => kind).OrderBy(kind => kind.Key)));
    }

    private void UnlessRefused(Action comparison)
    {
        if (EngineRun.RefusalOf(comparison) is { } reason)
            compared.Add($"refused: {reason}");
    }

    private void CompareValue(EndQuery query, EndAnswer answer, TwinEnds twin, Network network)
    {
        var isGuess = query.Question is GuessOf;
        var theirs = new EngineRun(
            network, (context, budget) => isGuess ? new AdversaryEngine(context, budget) : new DensityEngine(context, budget))
            .Answer(query);
        var guessed = isGuess ? twin.Guess(query) : null;
        var plain = isGuess ? guessed?.Lower : twin.Answer(query);
        compared.Add(answer is null ? "no value" : query.Question.GetType().Name);
        (answer is null).Should().Be(theirs is null, query.Text).And.Be(plain is null or double.NaN, query.Text);
        if (answer is null)
            return;
        answer.Value.Should().BeApproximately(theirs.Value, query.Tolerance, query.Text)
            .And.BeInRange(plain.Value - 1e-9, (guessed?.Upper ?? plain.Value) + 1e-9, query.Text);
        answer.Baseline?.Value.Should().BeApproximately(guessed.Value.Blind, 1e-9, query.Text);
    }

    private void CompareFaults(EndQuery query, EndAnswer answer, TwinFewestFaults plain, Network network)
    {
        answer.Value.Should().Be(Search(network).Answer(query).Value, query.Text)
            .And.Be(plain.For(((FaultsFor)query.Question).Goal), query.Text);
        compared.Add(FormattableString.Invariant($"{answer.Value} faults"));
        if (answer.Faults is { } faults)
            Search(With(faults.Select(each => each.Item1), network)).Answer(query).Value.Should().Be(0, query.Text);
    }

    private void CompareVerdict(Claim claim, EngineRun ours, EngineRun full, TwinChecker checker)
    {
        var (result, notes) = ours.Solve(claim);
        result.Text.Should().Be(full.Solve(claim).Value.Text, claim.Text)
            .And.Be(ClaimResult.Word(checker.Holds(claim.Formula)), claim.Text);
        notes.Select(note => (note.Code, note.Span)).Should().BeSubsetOf(
            ((ModelEngine)full.Engine).Remarks().Select(note => (note.Code, note.Span)), claim.Text);
        var explanation = ours.Engine.Explain(claim);
        ClaimResult.Word(explanation.Holds).Should().Be(result.Text);
        if (!explanation.Holds)
            ours.Engine.HoldsForSomeInput(claim).Should().Be(full.Engine.HoldsForSomeInput(claim), claim.Text);
        compared.AddRange([result.Text, .. notes.Select(note => note.Code)]);
    }
}
