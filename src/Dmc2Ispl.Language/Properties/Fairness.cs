using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Language.Properties;

/// <summary>
/// A <c>fair</c> declaration: the temporal operators of claims range only over the runs that meet it. Queries ignore it.
/// </summary>
/// <param name="Recurring">
/// What is true again and again in a fair run, made of atoms and connectives. Null for <c>fair steps</c>, under which no agent
/// stays able to take a step for ever without taking one.
/// </param>
internal sealed record Fairness(Formula? Recurring, TextSpan Span);
