namespace Dmc2Ispl.Core.Text;

/// <summary>A stretch of <see cref="SourceText.Text"/>, in UTF-16 code units.</summary>
internal readonly record struct TextSpan(int Start, int Length)
{
    public int End => Start + Length;
}
