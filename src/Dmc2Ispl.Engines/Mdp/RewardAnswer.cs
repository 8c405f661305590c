using System.Text.Json;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>The value of <c>Rmin</c> or <c>Rmax</c>, and the policy that attains it.</summary>
/// <param name="Start">The initial configuration from which it does.</param>
/// <param name="Tables">Null if the policy is too large for them.</param>
internal sealed record RewardAnswer(
    Model Model, RewardQuery Query, Estimate Estimate, ImmutableArray<int> Start, Lazy<List<PolicyTable>?> Tables)
{
    public ImmutableArray<Diagnostic> Diagnostics { get; init; } = [];

    private List<PolicyTable>? Policy => Tables.Value;

    private string Extremity => Query.Extreme == Extreme.Max ? "greatest" : "least";

    private string Reason => (double.IsFinite(Estimate.Value), Query.Extreme) switch
    {
        (false, Extreme.Min) => "No scheduler ends the run for sure, so the mean is infinite under each.",
        (false, _) => "Under some scheduler the run may never end, and then the mean counts as infinite.",
        _ when Policy is null => "The best scheduler's policy is too large for a table.",
        _ when Policy is [] => "No choice and no order of steps changes the mean.",
        _ => $"This policy makes the mean {Extremity}. It may use what the agent who decides cannot see.",
    };

    public IEnumerable<string> ExplanationLines()
    {
        if (new ModelPrinter(Model).Inputs(Start) is { Length: > 0 } inputs)
            yield return $"The mean is {Extremity} with the inputs {inputs}.";
        yield return Reason;
        foreach (var line in PolicyTable.Lines(Policy ?? [], Model))
            yield return line;
    }

    /// <summary>Writes one object.</summary>
    public void WriteExplanation(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("reason", Reason);
        json.WritePropertyName("start");
        new RunJson(json, Model).WriteConfiguration(Start);
        if (Policy is not null)
            PolicyTable.Write(json, Policy, Model);
        json.WriteEndObject();
    }
}
