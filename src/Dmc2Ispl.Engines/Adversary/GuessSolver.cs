using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// <c>Guess</c>: a game of one turn, in which the guessers get their view and their qubits, and name the secrets.
/// </summary>
internal sealed class GuessSolver(Network network, Budget budget)
{
    /// <summary>The steps of arithmetic that it has taken.</summary>
    public double Work { get; private set; }

    public Result<EndAnswer> Solve(GuessOf question, Formula? given, TextSpan span)
    {
        var result = new GuesserViews(network, budget).Find(question, given, span);
        if (result.Value is not { } views)
            return new(null, result.Diagnostics);
        var (bounds, blind, gameSolver) = (ValueBounds.Exactly(1), 1.0, new GameSolver(budget));
        var measured = 0;
        foreach (var part in views.Parts)
        {
            bounds *= gameSolver.Value(part.States.Game(budget), part.Cause);
            blind *= PayoffOperator.Grouped([.. part.States.Rows], part.Columns(areSecrets: true), budget)
                .Max(rows => rows.Sum(row => row.Operator.Trace));
            measured += part.Qubits;
        }
        Work += views.Work + gameSolver.Work;
        // In the runs that were left out she may be always right, or never.
        bounds = (bounds * ValueBounds.Exactly(1 - views.LeftOut)) + new ValueBounds(0, views.LeftOut);
        var use = measured == 0
            ? "No qubit adds to it."
            : $"The best measurement of {Quoting.Count(measured, "qubit")} is part of it.";
        return new(
            BoundedAnswers.Of(bounds, span) with
            {
                Baseline = new(Math.Min(1, blind), "withNoInformation", "with no information"),
                Explanation = [$"The guess uses all that {question.Guessers.Name} has seen in the run. {use}"],
            },
            result.Diagnostics);
    }
}
