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

    /// <summary>The same kind without loops, and with many claims about knowledge.</summary>
    public static RandomNetwork Finite(int seed)
    {
        var dice = new Dice(seed);
        var network = new CyclicNetwork(dice) { HasLoops = false };
        var text = network.Write();
        var claims = Enumerable.Range(0, 6).Select(_ => $"AG ({Atom()} and {Atom()} -> {dice.Pick(network.Knowers)}, {Atom()}))");
        var others = new RandomLinearFormulae(dice, network.Atoms, network.Knowers).Declarations();
        return new(text + Lines([.. claims, .. others]), IsRisky: false);

        string Atom() => dice.Pick(network.Atoms);
    }

    /// <summary>The same kind without <c>choose</c>, and with end queries.</summary>
    public static RandomNetwork AboutEnds(int seed)
    {
        var dice = new Dice(seed);
        var network = new CyclicNetwork(dice, mayChoose: false) { HasLoops = seed % 3 == 0 };
        var text = network.Write();
        var atoms = network.Atoms.FindAll(atom => !atom.Contains('|', StringComparison.Ordinal));
        var queries = atoms.Select(atom => $"P=? [{atom}]")
            .Concat(network.HasLoops ? [] : ["Guess=? [A, A.y]", "Guess=? [All, A.x]"]);
        return new(text + Lines(queries), IsRisky: false);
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
