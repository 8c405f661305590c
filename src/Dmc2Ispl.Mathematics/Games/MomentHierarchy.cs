using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Mathematics.Games;

/// <summary>A proved upper bound on the entangled value, and the words whose moment matrix gave it.</summary>
internal sealed record MomentBound(double Upper, string Level);

/// <summary>
/// The hierarchy of Navascués, Pironio and Acín. For any strategy, the means of the products of some words make a positive
/// matrix, so the best such matrix bounds the game's value.
/// </summary>
internal static class MomentHierarchy
{
    // A solver takes about this many steps, each with a Cholesky factorisation of the equations.
    private const int Steps = 20;

    /// <summary>The bounds of ever higher levels. It stops with a limit before one that does not fit.</summary>
    public static IEnumerable<MomentBound> Bounds(NonlocalGame game, WorkMeter meter)
    {
        var words = new ProjectorWords(game, meter.Budget);
        meter.RequireSize(Math.Pow(game.AnswerCounts.Sum(counts => counts.Sum(count => count - 1.0)), 2));
        if (!words.HasEnoughLetters)
            yield break;
        var objective = words.Objective();
        var known = 0;
        foreach (var (name, level) in words.Levels(objective.Keys))
        {
            List<string> rows = [];
            foreach (var row in level.Distinct())
            {
                rows.Add(row);
                meter.RequireSize(Math.Pow(rows.Count, 2));
                meter.Expect(Steps * Math.Pow(rows.Count, 3));
            }
            if (rows.Count != known)
                yield return new(Bound(words, rows, objective, meter), name);
            known = rows.Count;
        }
    }

    private static double Bound(
        ProjectorWords words, List<string> rows, Dictionary<string, double> objective, WorkMeter meter)
    {
        Dictionary<string, (int Row, int Column)> first = [];
        List<LinearEquation> equations = [new(LinearForm.Of([(0, 0, 0, 1)]), 1)];
        for (var row = 0; row < rows.Count; row++)
        {
            for (var column = row; column < rows.Count; column++)
            {
                if (words.Moment(rows[row], rows[column]) is not { } word)
                    equations.Add(new(LinearForm.Of([(0, row, column, 1)]), 0));
                else if (!first.TryAdd(word, (row, column)))
                    equations.Add(new(LinearForm.Of([(0, row, column, 1), (0, first[word].Row, first[word].Column, -1)]), 0));
            }
            meter.RequireSize(Math.Pow(equations.Count, 2));
            meter.Expect(Steps * Math.Pow(equations.Count, 3) / 6);
        }

        // In the matrix of a strategy, which is all that the bound is for, no entry exceeds 1.
        var program = new BlockProgram([new(rows.Count, rows.Count)], [.. equations]);
        var form = LinearForm.Of(objective.Select(term => (0, first[term.Key].Row, first[term.Key].Column, (Complex)term.Value)));
        return new BlockSolver(meter).Maximise(new Face(program, meter), form).Upper;
    }
}
