using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Properties;

/// <summary><c>Value=? [e]</c>: arithmetic whose registers are all <see cref="NamedResult"/>s.</summary>
internal sealed record ValueQuery(Expression Value, Expectation? Expected, string Text, TextSpan Span) : Property(Text, Span)
{
    /// <summary>The places, among the network's properties, of the queries whose results it reads.</summary>
    public IEnumerable<int> Operands => Value.Registers().Select(result => ((NamedResult)result).Property).Distinct();
}

/// <summary>The result that a <c>let</c> names.</summary>
/// <param name="Property">The place of its query among the network's properties.</param>
internal sealed record NamedResult(int Property) : Register;
