namespace Dmc2Ispl.Networks;

/// <summary>An index into <see cref="Network.Agents"/>.</summary>
internal readonly record struct AgentId(int Value);

/// <summary>An index into <see cref="Network.Bits"/>.</summary>
internal readonly record struct BitId(int Value);

/// <summary>An index into <see cref="Network.QubitNames"/>.</summary>
internal readonly record struct QubitNameId(int Value);
