using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>Names registers in text: with the owner, as in <c>Bob.b</c>, only if another agent has one of that name.</summary>
internal sealed class RegisterNames(Network network)
{
    private readonly HashSet<string> shared =
        [.. network.Registers.CountBy(register => register.Name).Where(same => same.Value > 1).Select(same => same.Key)];

    public string this[RegisterId id] =>
        shared.Contains(network[id].Name) ? $"{network[network[id].Owner].Name}.{network[id].Name}" : network[id].Name;
}
