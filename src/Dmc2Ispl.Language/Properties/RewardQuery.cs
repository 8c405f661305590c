using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Language.Properties;

/// <summary><c>Rmin=? [name]</c> or <c>Rmax=? [name]</c>: the extreme mean of a total at the end, over the schedulers.</summary>
/// <param name="Tally">Null for <c>time</c>.</param>
internal sealed record RewardQuery(Extreme Extreme, TallyId? Tally, Expectation? Expected, string Text, TextSpan Span)
    : ModelProperty(new Truth(true) { Span = Span }, Text, Span);
