using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Stabilizer.Distance;
using Dmc2Ispl.Engines.Stabilizer.Execution;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Stabilizer;

/// <summary>Describes the end that proves or refutes a formula, by the atoms that decide it and their variables.</summary>
internal sealed class EndExamples(Network network)
{
    // Each takes a pass over the circuit.
    private const int MostAtoms = 6, MostVariables = 12;

    private readonly RegisterNames names = new(network);

    public string NoEnd(EndRequirement requirement, EndSignals end, double[] inputs)
    {
        var values = inputs.Select((value, i) => $"{names[((AgentRegister)end.End.Choices[i].Register).Id]} = {(int)value}");
        var given = inputs.Length == 0 ? "" : $" from {Quoting.Some(values, most: MostVariables)}";
        return $"Every run ends, but none{given} ends with the formula after the temporal operator on "
            + $"{network.Source.PlaceOf(requirement.Formula.Span.Start)} {Word(requirement.Value)}.";
    }

    /// <param name="runs">Those that break the requirement if it is of every end, and otherwise those that meet it.</param>
    public List<string> SomeEnd(EndRequirement requirement, EndSignals end, Signal runs)
    {
        var run = new ExampleRun(end.Network, runs);
        var atoms = Deciding(requirement.Formula, requirement.Value != requirement.OfEveryEnd, end, run).Take(MostAtoms + 1)
            .ToList();
        var said = atoms.Take(MostAtoms).Select(each => $"{each.Atom.Text} is {Word(each.Value)}");
        List<string> sentences = [$"A run can end where {List(said, atoms.Count > MostAtoms)}."];

        var registers = atoms.Select(each => each.Atom).OfType<BitAtom>().SelectMany(atom => atom.Expression.Registers())
            .OfType<AgentRegister>().Distinct().Take(MostVariables + 1).ToList();
        var values = registers.Take(MostVariables).Select(register => end.Expressions.Of(register) is var (value, isDefined)
            && run.Fix(isDefined) == 1 ? $"{names[register.Id]} = {(int)run.Fix(value)}" : $"{names[register.Id]} undefined");
        if (registers.Count > 0)
            sentences.Add($"One such end has {List(values, registers.Count > MostVariables)}.");
        return sentences;
    }

    private static string Word(bool value) => value ? "true" : "false";

    private static string List(IEnumerable<string> items, bool hasMore) =>
        string.Join(", ", items) + (hasMore ? ", and so on" : "");

    // The formula has this value in all the runs that are left.
    private static IEnumerable<(Atom Atom, bool Value)> Deciding(Formula formula, bool value, EndSignals end, ExampleRun run)
    {
        if (formula is Atom atom)
            return [(atom, value)];
        var parts = formula.Parts().Select((part, i) => (Formula: part, Value: value != (i == 0 && formula is Not or Implies)))
            .ToList();
        if (parts.Count > 1 && formula is And != value)
        {
            var signals = parts.ConvertAll(part => part.Value ? end.Truth(part.Formula) : !end.Truth(part.Formula));
            var first = Bisection.Least(parts.Count, count => run.Allows(end.Network.Any(signals.Take(count)))) - 1;
            run.Assume(signals[first]);
            parts = [parts[first]];
        }
        return parts.SelectMany(part => Deciding(part.Formula, part.Value, end, run));
    }
}
