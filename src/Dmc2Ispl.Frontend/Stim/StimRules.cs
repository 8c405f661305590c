using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Stim;

/// <summary>Which arguments and targets each Stim instruction takes. A breach is a <see cref="StimSyntaxException"/>.</summary>
internal static class StimRules
{
    // Stim allows as much, for probabilities that were printed with few digits.
    private const double MostOverOne = 1e-7;

    public static void CheckArguments(StimGate gate, ImmutableArray<double> arguments, TextSpan span)
    {
        var wanted = arguments.Length < gate.Fewest || arguments.Length > gate.Most
            ? $"{(gate.Fewest == gate.Most ? "" : "at most ")}{Quoting.Count(gate.Most, "argument")}, not {arguments.Length}"
            : gate.Effect == StimEffect.Observable && (arguments[0] < 0 || !double.IsInteger(arguments[0]))
                ? "the index of an observable, which is a whole number from 0"
            : !gate.TakesProbabilities ? null
            : arguments.Any(argument => argument is < 0 or > 1) ? "probabilities, which lie from 0 to 1"
            : arguments.Sum() > 1 + MostOverOne ? "probabilities that add up to 1 at most"
            : null;
        if (wanted is not null)
            throw new StimSyntaxException(Errors.StimArguments(span, gate.Name, wanted));
    }

    /// <param name="products">Each target by itself, or with those that a <c>*</c> joins to it.</param>
    /// <param name="recorded">The length of the measurement record so far.</param>
    public static ImmutableArray<ImmutableArray<StimTarget>> Group(
        StimGate gate, List<ImmutableArray<StimTarget>> products, TextSpan span, double recorded)
    {
        foreach (var (position, target) in products.SelectMany(product => product).Index())
        {
            if (!Takes(gate, target, position % 2))
                throw Wrong(target.Span, gate, Wanted(gate));
            if (target.Kind == StimTargetKind.Record && target.Value > recorded)
                throw new StimSyntaxException(Errors.StimRecordTooEarly(target.Span, (int)recorded));
        }
        switch (gate.Targets)
        {
            case StimTargets.Pairs when products.Count % 2 == 1:
                throw Wrong(span, gate, "pairs of targets, and the last has no partner");
            case StimTargets.Pairs:
                return [.. products.Chunk(2).Select(pair => Pair(gate, pair[0][0], pair[1][0]))];
            case StimTargets.Paulis or StimTargets.Records or StimTargets.RecordsOrPaulis:
                return [Product(gate, [.. products.SelectMany(product => product)])];
            case StimTargets.Products:
                return [.. products.Select(product => Product(gate, product))];
            default:
                return [.. products];
        }
    }

    private static ImmutableArray<StimTarget> Pair(StimGate gate, StimTarget first, StimTarget second) =>
        first.IsBit || second.IsBit || first.Value != second.Value
            ? [first, second]
            : throw Wrong(second.Span, gate, "two different qubits in each pair");

    private static ImmutableArray<StimTarget> Product(StimGate gate, ImmutableArray<StimTarget> targets) =>
        gate.Targets != StimTargets.Products || StimProduct.Of(targets, 'I').IsHermitian
            ? targets
            : throw Wrong(new(targets[0].Span.Start, targets[^1].Span.End - targets[0].Span.Start), gate, "Hermitian products");

    private static bool Takes(StimGate gate, StimTarget target, int position) => (gate.Targets, target.Kind) switch
    {
        (StimTargets.Products or StimTargets.Paulis or StimTargets.RecordsOrPaulis, StimTargetKind.Pauli) => true,
        (StimTargets.Qubits or StimTargets.Pairs or StimTargets.Labels, StimTargetKind.Qubit) =>
            !target.IsInverted || gate.IsMeasurement,
        _ when target.IsInverted => false,
        (StimTargets.Pairs, StimTargetKind.Record or StimTargetKind.Sweep) => gate.PauliUnderBit(position) is not null,
        (StimTargets.Records or StimTargets.RecordsOrPaulis, StimTargetKind.Record) => true,
        (StimTargets.Bits, StimTargetKind.Qubit) => target.Value <= 1,
        _ => false,
    };

    private static string Wanted(StimGate gate) => gate.Targets switch
    {
        StimTargets.None => "no targets",
        StimTargets.Products => "products of Paulis, such as `X1*Z2`",
        StimTargets.Paulis => "Paulis, such as `X1 Z2`",
        StimTargets.Records => "measurement records, such as `rec[-1]`",
        StimTargets.RecordsOrPaulis => "measurement records or Paulis, such as `rec[-1]` or `X1`",
        StimTargets.Bits => "the values 0 and 1",
        _ when gate.PauliUnderBit(0) is not null || gate.PauliUnderBit(1) is not null =>
            "the numbers of qubits, or a bit in place of its Z control",
        _ => gate.IsMeasurement ? "the numbers of qubits, with or without `!`" : "the numbers of qubits",
    };

    private static StimSyntaxException Wrong(TextSpan span, StimGate gate, string wanted) =>
        new(Errors.StimTargets(span, gate.Name, wanted));
}
