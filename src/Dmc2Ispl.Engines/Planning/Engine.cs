using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>How quick an engine expects to be on a file. It decides who starts, and nothing else.</summary>
internal enum Prospect { Good, Fair, Poor }

/// <summary>
/// One way to answer questions about one network. The planner may pause an engine inside any call to its <see cref="Budget"/>,
/// and may drop it there and make a new one. So its constructor does no work, it shares nothing that changes with other
/// engines, and it returns its diagnostics instead of reporting them.
/// </summary>
internal abstract class Engine(EngineContext context, Budget budget)
{
    /// <summary>One word, for <c>--stats</c> and messages.</summary>
    public abstract string Name { get; }

    /// <summary>Whether it is right only if the ends of the network do not depend on the order of steps.</summary>
    public abstract bool AssumesConfluence { get; }

    /// <summary>
    /// Whether it holds an announcement back until all its listeners are ready: see <see cref="Announcements"/>.
    /// </summary>
    public virtual bool AwaitsListeners => false;

    /// <summary>The value of <c>--method</c> that lets it take formulae, <c>Pmin</c> and <c>Pmax</c>.</summary>
    public virtual Method Method => Method.Flow;

    /// <summary>Asked only where another engine takes the same question.</summary>
    public virtual Prospect Prospect => Prospect.Fair;

    /// <summary>Whether it has a model with the network's configurations, to count them or to draw a run.</summary>
    public virtual bool KeepsConfigurations => false;

    protected EngineContext Context => context;

    protected Network Network => context.Network;

    protected Budget Budget => budget;

    /// <summary>
    /// Null if it takes the property; otherwise a clause such as "it answers only Guess and Attack". This must be quick. What
    /// takes work to find out is said later, by a <see cref="RefusalException"/>.
    /// </summary>
    public abstract string? WhyNot(Property property);

    /// <summary>Null if it has a <see cref="Validate"/> for this network.</summary>
    public virtual string? WhyNotValidate() => "it does not look for errors in runs";

    /// <summary>
    /// The work that all questions share. It is done once, before any of the methods below, and is kept when another engine
    /// answers first. A limit or a refusal here holds for the whole file.
    /// </summary>
    public virtual void Prepare()
    {
    }

    /// <summary>
    /// The errors that some run meets, and warnings such as that of a deadlock. One engine does this for a file, before any
    /// property is solved, and it need not be the one that solves them.
    /// </summary>
    public virtual ImmutableArray<Diagnostic> Validate() => throw new RefusalException(WhyNotValidate()!);

    /// <summary>The value is null after an error in the file.</summary>
    public abstract Result<PropertyResult> Solve(Property property);

    /// <summary>For a claim that it has found false: whether it is true for some inputs. False if it cannot tell.</summary>
    public virtual bool HoldsForSomeInput(Claim claim) => false;

    /// <summary>Why a claim that it takes is true or false.</summary>
    public virtual Explanation Explain(Claim claim) => throw new RefusalException("it gives no explanations");

    /// <summary>For the engines whose solvers give an <see cref="Density.EndAnswer"/>.</summary>
    protected static Result<PropertyResult> ResultOf(EndQuery query, Result<Density.EndAnswer> answer) =>
        new(answer.Value is { } value ? new EndResult(query, value) : null, answer.Diagnostics);

    /// <summary>For the engines that answer <c>Faults</c>. The answer is exact.</summary>
    protected Result<PropertyResult> ResultOf(EndQuery query, Result<FaultAnswer> answer)
    {
        var described = answer.Value is not { } found ? null : new Density.EndAnswer(found.AtLeast)
        {
            Faults = found.Witness?.Select(fault => (fault, fault.Author(Network))).ToImmutableArray(),
            Explanation = FaultWording.Lines(Network, found),
        };
        return ResultOf(query, new Result<Density.EndAnswer>(described, answer.Diagnostics));
    }
}
