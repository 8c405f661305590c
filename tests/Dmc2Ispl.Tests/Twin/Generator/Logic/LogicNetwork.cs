using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Twin.Generator.Logic;

/// <summary>Random networks with fairness and linear time.</summary>
internal static class LogicNetwork
{
    /// <summary>A network of its own kind, with many loops that some runs never leave.</summary>
    public static RandomNetwork Cyclic(int seed)
    {
        var dice = new Dice(seed);
        var network = new CyclicNetwork(dice);
        var text = network.Write();
        return new(text + Lines(new RandomLinearFormulae(dice, network.Atoms, network.Knowers).Declarations()), IsRisky: false);
    }

    /// <summary>Any other network, with more declarations about the atoms that it has.</summary>
    public static RandomNetwork Extend(RandomNetwork file, int seed)
    {
        var network = Pipeline.Bind(file.Text);
        var atoms = network.ModelAtoms.Where(atom => atom is not KnownStateAtom).Select(atom => atom.Text).Append("{done}");
        var knowers = network.Agents.Select(agent => $"K({agent.Name}").Concat(["GCK(All", "DK(All"]);
        var formulae = new RandomLinearFormulae(new(seed), [.. atoms.Distinct()], [.. knowers]);
        return file with { Text = file.Text + Lines(formulae.Declarations()) };
    }

    private static string Lines(IEnumerable<string> declarations) => string.Concat(declarations.Select(each => $"{each};\n"));
}
