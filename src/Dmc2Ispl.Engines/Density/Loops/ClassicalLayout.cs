using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>Where the classical state of some agents stands in a row of numbers. The row begins with each one's line.</summary>
internal sealed class ClassicalLayout
{
    private readonly int[] firstLocals, views;

    public ClassicalLayout(
        Network network,
        ImmutableArray<FlatProgram> programs,
        IEnumerable<RegisterId> registers,
        IEnumerable<QubitNameId> names,
        IEnumerable<QubitId> qubits,
        IReadOnlySet<AgentId> observers)
    {
        Programs = programs;
        Count = programs.Length;
        Members = programs.Index().ToDictionary(each => each.Item.Agent.Id, each => each.Index);
        Owned = [.. programs.Select(_ => new List<int>())];
        Registers = registers.ToDictionary(id => id, id => Own(Members[network[id].Owner]));
        Names = names.ToDictionary(id => id, id => Own(Members[network[id].Owner]));
        Holders = qubits.ToDictionary(qubit => qubit, _ => Count++);
        firstLocals = new int[programs.Length];
        views = new int[programs.Length];
        foreach (var (member, program) in programs.Index())
        {
            firstLocals[member] = Count;
            for (var local = 0; local < program.MostLocals; local++)
                Own(member);
            views[member] = observers.Contains(program.Agent.Id) ? Count++ : -1;
        }
    }

    public ImmutableArray<FlatProgram> Programs { get; }

    public int Count { get; private set; }

    /// <summary>Each agent's index among the programs.</summary>
    public Dictionary<AgentId, int> Members { get; }

    /// <summary>For each member, the slots of her registers, names and locals.</summary>
    public ImmutableArray<List<int>> Owned { get; }

    public Dictionary<RegisterId, int> Registers { get; }

    public Dictionary<QubitNameId, int> Names { get; }

    public Dictionary<QubitId, int> Holders { get; }

    public IEnumerable<int> Views => views.Where(slot => slot >= 0);

    /// <summary>The slot for all that she has set, or -1 if she is no observer.</summary>
    public int ViewOf(int member) => views[member];

    public Range LocalsOf(int member) => firstLocals[member]..(firstLocals[member] + Programs[member].MostLocals);

    public int Of(Register register, int member, FlatInstruction line) =>
        register is LocalRegister local
            ? firstLocals[member] + line.Locals[local.Index]
            : Registers[((AgentRegister)register).Id];

    private int Own(int member)
    {
        Owned[member].Add(Count);
        return Count++;
    }
}
