using Dmc2Ispl.Core.Diagnostics;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Whoever asks for a check: a command, a point of a sweep, or an editor.</summary>
internal interface IReporter
{
    /// <summary>Runs one stage. Its name is what a progress line, a table of times and a limit's message show.</summary>
    T Stage<T>(string name, Func<T> work);

    void Report(Diagnostic diagnostic);
}

internal static class Reporters
{
    public static void Report(this IReporter reporter, IEnumerable<Diagnostic> several)
    {
        foreach (var diagnostic in several)
            reporter.Report(diagnostic);
    }

    /// <summary>A stage's value survives <c>--strict</c>, so that later stages add their warnings to the same run.</summary>
    public static T? Accept<T>(this IReporter reporter, Result<T> result)
        where T : class
    {
        reporter.Report(result.Diagnostics);
        return result.Value;
    }
}
