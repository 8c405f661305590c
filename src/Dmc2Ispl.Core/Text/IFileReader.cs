namespace Dmc2Ispl.Core.Text;

/// <summary>
/// Where the files come from that a DMC file names. A name is what <see cref="SourceFile.Name"/> will be. Either method may throw
/// an <see cref="IOException"/> or an <see cref="UnauthorizedAccessException"/>, whose message tells the user why.
/// </summary>
internal interface IFileReader
{
    /// <summary>The same text for all names of one file, such as its full path with links followed. It need not exist.</summary>
    string Identify(string name);

    /// <summary>It stops at the limit on file size, as it does for the main file.</summary>
    byte[] Read(string name);
}
