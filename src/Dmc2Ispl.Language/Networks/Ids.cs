namespace Dmc2Ispl.Language.Networks;

/// <summary>An index into <see cref="Network.Agents"/>.</summary>
internal readonly record struct AgentId(int Value);

/// <summary>An index into <see cref="Network.Registers"/>.</summary>
internal readonly record struct RegisterId(int Value);

/// <summary>An index into <see cref="Network.QubitNames"/>.</summary>
internal readonly record struct QubitNameId(int Value);

/// <summary>An index into <see cref="Network.Tallies"/>.</summary>
internal readonly record struct TallyId(int Value);

/// <summary>An agent, and an index into her <see cref="Agent.Instructions"/>.</summary>
internal readonly record struct ProgramPoint(AgentId Agent, int Place);
