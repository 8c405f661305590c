using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>An atom on several qubits that is picked at random is hardly ever true, so this goes through them in order.</summary>
public class QubitAtomAgreementTests
{
    private const int WidestSide = 3;

    [Theory]
    [InlineData(Dialect.Paper)]
    [InlineData(Dialect.Full)]
    internal void Every_comparison_of_few_qubits_is_true_where_the_twin_says(Dialect dialect) =>
        Trials.OnValid(dialect, Trials.Count(20) / 4, Compare);

    private static void Compare(Trial original)
    {
        // The atoms see only the quantum state, so one configuration stands for all that share it.
        var states = original.Twin.Configurations.Select(configuration => configuration.State).Distinct().ToList();
        var atoms = Atoms(original.Twin.States, states).ToList();
        var network =
            original.Network with { Properties = [.. atoms.Select(atom => new Claim(atom, true, atom.Text, atom.Span))] };
        var trial = new Trial(TwinModel.Explore(network)!);
        var samples = trial.Model.Space.Reachable.States()
            .Select(values => (Values: values, Index: trial.IndexOf(values)))
            .DistinctBy(sample => trial.Twin.Configurations[sample.Index].State)
            .ToList();

        var disputed = atoms.Where(atom => samples.Exists(
            sample => trial.Model.MeaningOf(atom).HoldsIn(sample.Values) != trial.TwinChecker.IsTrue(atom, sample.Index)));
        disputed.Select(atom => atom.Text).Should().BeEmpty();
    }

    // Both sides are pure at some time, or else the atom is plainly false.
    private static IEnumerable<Atom> Atoms(WholeStates whole, List<int> states)
    {
        List<ImmutableArray<QubitId>> lists = [[]];
        for (var width = 1; width <= WidestSide; width++)
        {
            lists = [.. lists.SelectMany(list => whole.Qubits.Except(list).Select(list.Add))];
            var sides = lists.FindAll(list => states.Exists(state => whole.Part(state, list) is not null));

            // To reorder both sides alike changes nothing, so one order on the left will do.
            var lefts = new Dice(width).Shuffle(sides).DistinctBy(side => Phrases.List(side.OrderBy(qubit => qubit.Value)));
            foreach (var left in lefts)
            {
                foreach (var right in sides)
                {
                    var (first, second) = (Phrases.List(left), Phrases.List(right));
                    yield return new InitAtom(left, right) { Text = $"{{{first} = init({second})}}", Span = default };
                    yield return new SameStateAtom(left, right) { Text = $"{{{first} = {second}}}", Span = default };
                }
            }
        }
    }
}
