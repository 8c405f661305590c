using System.Numerics;

namespace Dmc2Ispl.Engines.Density.Accuracy;

/// <summary>What an evolution has met that could let rounding show in a result.</summary>
internal sealed class RoundingRisks
{
    /// <summary>Where amplitudes cancel, a less likely outcome may be lost.</summary>
    public const double Floor = 1e-20;

    // What is left of a sum shows down to 2^-96 of its terms.
    private const double MostVisibleBits = 84;

    /// <summary>Whether a superposition was ever acted on. If not, no probability has cancelled.</summary>
    public bool HasCoherence { get; set; }

    /// <summary>In bits, how unlikely the channels and the small angles so far could make an outcome together.</summary>
    public double Rarity { get; set; }

    public bool HasTinyEntry { get; set; }

    /// <summary>Whether a run of unlikely outcomes may have picked out the rounding, and so magnified it.</summary>
    public bool HasCappedLoss { get; set; }

    /// <summary>Whether something was left out as rounding that may have been more.</summary>
    public bool HasDropped { get; set; }

    /// <summary>Whether a gate's entry was taken for 0, though no multiple of π rounds to it.</summary>
    public bool HasTinyAngle { get; set; }

    /// <summary>Whether a loop takes very many rounds, or keeps a superposition for ever.</summary>
    public bool HasSlowLoop { get; set; }

    /// <summary>Whether an outcome cancelled even in the perturbed evolution, as one does that takes several errors.</summary>
    public bool HasLostOutcome { get; set; }

    /// <summary>The rate of the leaks from traps that were put down to rounding.</summary>
    public double IgnoredDecay { get; set; }

    /// <summary>Whether states were taken never to leave a loop, in which a leak could be too slow to see.</summary>
    public bool HasUnsureTrap { get; set; }

    /// <summary>Whether an outcome that cancelled to 0 could be one that is only very unlikely.</summary>
    public bool MayHideOutcomes => HasDropped || HasTinyAngle || (HasCoherence && (HasTinyEntry || Rarity > MostVisibleBits));

    public bool MayBeMagnified => HasTinyAngle || (HasCoherence && (HasSlowLoop || HasCappedLoss));

    public void NoteLoaded(Complex amplitude) =>
        HasDropped |= GateRounding.IsTinyAngle(amplitude.Real) || GateRounding.IsTinyAngle(amplitude.Imaginary);
}
