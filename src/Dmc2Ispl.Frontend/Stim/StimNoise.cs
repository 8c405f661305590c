using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Stim;

/// <summary>Turns Stim's channels into events, so that each of Stim's errors is one fault.</summary>
internal sealed class StimNoise
{
    private static readonly ImmutableArray<string> Pairs =
        [.. "IXYZ".SelectMany(_ => "IXYZ", (first, second) => $"{first}{second}").Skip(1)];

    private readonly StimEvents output;

    // Stim's "a correlated error has occurred". Only an ELSE_CORRELATED_ERROR that stands apart from its chain needs it.
    private readonly LocalRegister? occurred;

    public StimNoise(StimCircuit circuit, StimEvents output)
    {
        this.output = output;
        if (!circuit.Written().Select(each => each.Body).Prepend(circuit.Instructions).Any(HasDetachedElse))
            return;
        occurred = new(output.Reserve(1), "the correlated error", ValueRange.Bit) { IsHidden = true };
        output.Add(new Assign(occurred, Literal.Zero));
    }

    public void Channel(StimInstruction instruction)
    {
        var (gate, p) = (instruction.Gate, instruction.Arguments);
        var width = gate.Targets == StimTargets.Pairs ? 2 : 1;
        var channel = gate switch
        {
            // DMC's rate includes the identity's share.
            { Effect: StimEffect.Depolarize } =>
                Of(ChannelKind.Depolarize, p[0] * KrausOperators.Greatest(ChannelKind.Depolarize, width)),
            { Basis: 'X' } => Of(ChannelKind.Pauli, p[0], 0, 0),
            { Basis: 'Y' } => Of(ChannelKind.Pauli, 0, p[0], 0),
            { Basis: 'Z' } => Of(ChannelKind.Dephase, p[0]),
            _ when width == 1 => Of(ChannelKind.Pauli, Scaled(p, Math.Max(1, p.Sum()))),
            _ => Of(ChannelKind.Correlated, Scaled(p, Math.Max(1, p.Sum()))) with { Products = Pairs },
        };
        foreach (var group in p.Sum() > 0 ? instruction.Groups : [])
            output.Add(channel with { Qubits = output.On(group) });
    }

    public void Heralded(StimInstruction instruction)
    {
        var (p, total) = (instruction.Arguments, instruction.Arguments.Sum());
        foreach (var group in instruction.Groups)
        {
            var herald = total > 0 ? output.NewRecord() : null;
            output.Record.Add(new(herald, false));
            if (herald is null)
                continue;
            var channel = Of(ChannelKind.Pauli, p.Length == 1 ? [0.25, 0.25, 0.25] : Scaled(p[1..], total));
            foreach (var e in Announced(herald, Math.Min(1, total), channel with { Qubits = output.On(group) }))
                output.Add(e);
        }
    }

    /// <summary>A correlated error with the ELSE_CORRELATED_ERRORs that follow it at once.</summary>
    public void Correlated(ReadOnlySpan<StimInstruction> chain)
    {
        if (occurred is null)
        {
            Exclusive(chain);
            return;
        }
        foreach (var link in chain)
        {
            output.Span = link.Span;
            var product = StimProduct.Of(link.Groups[0], 'I');
            var channel = Of(ChannelKind.Correlated, 1) with { Qubits = output.On(product.Qubits), Products = [product.Paulis] };
            var events = product.Qubits.IsEmpty
                ? [new Flip(occurred, new Literal(link.Arguments[0]))]
                : Announced(occurred, link.Arguments[0], channel);
            var isElse = link.Gate.Effect == StimEffect.ElseCorrelated;
            foreach (var e in isElse ? [new Conditional(occurred, [], events)] : events)
                output.Add(e);
        }
    }

    private static bool HasDetachedElse(ImmutableArray<StimInstruction> block) => block.Index().Any(each =>
        each.Item.Gate.Effect == StimEffect.ElseCorrelated
        && (each.Index == 0 || block[each.Index - 1].Gate.Effect is not (StimEffect.Correlated or StimEffect.ElseCorrelated)));

    private static double[] Scaled(ImmutableArray<double> probabilities, double total) =>
        [.. probabilities.Select(probability => probability / total)];

    private ApplyChannel Of(ChannelKind kind, params double[] probabilities) =>
        new(kind, [.. probabilities.Select(probability => new Literal(probability))], []) { Span = output.Span };

    private ImmutableArray<Event> Announced(LocalRegister herald, double probability, ApplyChannel channel) =>
    [
        new Flip(herald, new Literal(probability)) { Site = new(output.Span, IsMisreading: false, channel.Qubits) },
        new Conditional(herald, [channel with { IsHeralded = true }], []),
    ];

    // The links exclude each other, so together they are one channel.
    private void Exclusive(ReadOnlySpan<StimInstruction> chain)
    {
        List<(StimProduct Product, double Probability, TextSpan Span)> errors = [];
        var remaining = 1.0;
        foreach (var link in chain)
        {
            if (StimProduct.Of(link.Groups[0], 'I') is { Qubits.IsEmpty: false } product && remaining * link.Arguments[0] > 0)
                errors.Add((product, remaining * link.Arguments[0], link.Span));
            remaining *= 1 - link.Arguments[0];
        }
        if (errors.Count == 0)
            return;
        ImmutableArray<int> qubits = [.. errors.SelectMany(error => error.Product.Qubits).Distinct()];
        output.Budget.RequireMemory(2L * qubits.Length * errors.Count, "this chain of correlated errors");
        output.Add(Of(ChannelKind.Correlated, [.. errors.Select(error => error.Probability)]) with
        {
            Qubits = output.On(qubits),
            Products = [.. errors.Select(error => Spread(error.Product, qubits))],
            ProductSpans = [.. errors.Select(error => error.Span)],
        });
    }

    private static string Spread(StimProduct product, ImmutableArray<int> qubits)
    {
        var paulis = product.Qubits.Zip(product.Paulis).ToDictionary();
        return string.Concat(qubits.Select(qubit => paulis.GetValueOrDefault(qubit, 'I')));
    }
}
