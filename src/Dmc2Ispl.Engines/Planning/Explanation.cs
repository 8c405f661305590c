using System.Text.Json;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Why a formula is true or false.</summary>
internal abstract record Explanation(bool Holds)
{
    public abstract IEnumerable<string> Lines();

    public abstract void Write(Utf8JsonWriter json);
}

/// <summary>A finding, with the model whose configurations it shows.</summary>
internal sealed record ModelExplanation(Model Model, Finding Finding) : Explanation(Finding.Holds)
{
    public override IEnumerable<string> Lines() => FindingText.Lines(Model, Finding);

    public override void Write(Utf8JsonWriter json) => FindingJson.Write(json, Model, Finding);
}

/// <summary>The explanation of an engine that has no configurations to show.</summary>
internal sealed record WordedExplanation(bool Holds, ImmutableArray<string> Sentences) : Explanation(Holds)
{
    public override IEnumerable<string> Lines() => Sentences;

    public override void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("reason", string.Join('\n', Sentences));
        json.WriteEndObject();
    }
}
