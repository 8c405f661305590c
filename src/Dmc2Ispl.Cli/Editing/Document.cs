using Dmc2Ispl.Cli.Editing.Results;

namespace Dmc2Ispl.Cli.Editing;

/// <summary>A buffer that the editor has open.</summary>
/// <param name="identity">The same for all names of one file.</param>
/// <param name="isDmc">Otherwise it is a circuit, which is read only where a DMC file names it.</param>
internal sealed class Document(string uri, string identity, bool isDmc)
{
    public string Uri => uri;

    public string Identity => identity;

    public bool IsDmc { get; } = isDmc;

    public required string Text { get; set; }

    public required int? Version { get; set; }

    /// <summary>The newest that was finished.</summary>
    public DocumentAnalysis? Analysis { get; set; }

    /// <summary>It, or a file that it reads, has changed since then.</summary>
    public bool IsStale { get; private set; } = isDmc;

    /// <summary>It has been saved since the last change, and the check has not yet begun.</summary>
    public bool WantsCheck { get; set; }

    public BackgroundCheck? Check { get; set; }

    public void Renew(DocumentAnalysis analysis) => (Analysis, IsStale) = (analysis, false);

    public void Outdate()
    {
        Check?.Dispose();
        (IsStale, WantsCheck, Check) = (IsDmc, false, null);
    }
}
