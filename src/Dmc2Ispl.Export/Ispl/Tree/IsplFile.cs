namespace Dmc2Ispl.Export.Ispl.Tree;

/// <summary>The sequences are read once, as they are printed, so a large file is never in memory as a whole.</summary>
/// <param name="Agents">The Environment first.</param>
internal sealed record IsplFile(
    IEnumerable<string> Heading,
    IEnumerable<IsplAgent> Agents,
    IEnumerable<IsplLine> Evaluation,
    IsplExpression InitStates,
    IReadOnlyList<IsplLine> Groups,
    IReadOnlyList<IsplLine> Fairness,
    IEnumerable<IsplLine> Formulae);

internal sealed record IsplAgent(
    string Name,
    string Comment,
    IReadOnlyList<IsplVariable> Lobsvars,
    IReadOnlyList<IsplVariable> Vars,
    IEnumerable<string> Actions,
    IEnumerable<IsplLine> Protocol,
    IEnumerable<IsplLine> Evolution)
{
    public const string Environment = "Environment";

    /// <summary>An agent who only watches. MCMAS demands her variable, her action and her evolution line.</summary>
    public static IsplAgent Observer(string name, string comment, IReadOnlyList<IsplVariable> observed)
    {
        var state = new IsplVariable(name, "state", new Enumeration(["watching"]));
        var watching = state.Is("watching");
        var stay = new EvolutionLine([watching], watching);
        return new(name, comment, observed, [state], ["watch"], [new ProtocolLine(null, "watch")], [stay]);
    }
}

internal abstract record IsplLine;

internal sealed record CommentLine(string Text) : IsplLine;

/// <summary>Without a guard it is the <c>Other</c> line.</summary>
internal sealed record ProtocolLine(IsplExpression? Guard, params ImmutableArray<string> Actions) : IsplLine;

internal sealed record EvolutionLine(ImmutableArray<IsplEquality> Assignments, IsplExpression Guard) : IsplLine;

internal sealed record PropositionLine(string Name, IsplExpression Condition) : IsplLine;

internal sealed record GroupLine(string Name, ImmutableArray<string> Members) : IsplLine;

internal sealed record FormulaLine(IsplExpression Formula) : IsplLine;
