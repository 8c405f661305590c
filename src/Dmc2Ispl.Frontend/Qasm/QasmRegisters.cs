using System.Globalization;
using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>The program's qubits and bits, which become the parameters of the macro.</summary>
internal sealed class QasmRegisters(EventBuffer buffer)
{
    private readonly List<string> qubitNames = [];
    private readonly List<string> qubitRegisters = [];
    private readonly List<string> bitRegisters = [];
    private readonly List<QasmVariable> bits = [];

    /// <summary>
    /// Qubits such as <c>$3</c> have no declaration. Those that the program uses stand in the order of their numbers.
    /// </summary>
    private readonly SortedDictionary<int, int> physical = [];

    public string NameOf(int qubit) => qubitNames[qubit];

    /// <param name="size">Null for a single qubit.</param>
    public QasmQubits DeclareQubits(IToken name, int? size)
    {
        if (physical.Count > 0)
            throw Mixed(name);
        var first = qubitNames.Count;
        qubitNames.AddRange(size is { } count ? Enumerable.Range(0, count).Select(i => $"{name.Text}[{i}]") : [name.Text]);
        qubitRegisters.Add(Shown(name, size));
        return new([.. Enumerable.Range(first, size ?? 1)], size is not null);
    }

    public void AddBits(IToken name, BitLocations places)
    {
        bits.AddRange(places.Members.Select(place => place.Variable));
        bitRegisters.Add(Shown(name, places.IsRegister ? places.Members.Length : null));
    }

    public QasmQubits Physical(IToken name)
    {
        if (qubitRegisters.Count > 0)
            throw Mixed(name);
        if (!int.TryParse(name.Text.AsSpan(1), CultureInfo.InvariantCulture, out var number))
            throw new QasmFault(Errors.QasmNoValue(name.Span(), "it is too large"));
        if (physical.TryAdd(number, qubitNames.Count))
            qubitNames.Add($"${number}");
        return new([physical[number]], IsRegister: false);
    }

    /// <summary>Makes parameters of these physical qubits, whether or not a statement comes to use them.</summary>
    public void Reserve(IEnumerable<IToken> names)
    {
        foreach (var name in names.Where(name => int.TryParse(name.Text.AsSpan(1), CultureInfo.InvariantCulture, out _)))
            Physical(name);
    }

    public QasmProgram Finish(Budget budget)
    {
        // A measurement can go straight into the parameter that ends with its outcome.
        HashSet<WireBit> taken = [];
        var outputs = bits
            .Select(bit => ((QasmWord)bit.Value)[0])
            .Select(signal => (signal is WireBit wire && taken.Add(wire) ? wire : buffer.Store(signal)).Index)
            .ToList();
        var places = physical.Values.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var signature = string.Join(", ", qubitRegisters.Concat(physical.Values.Select(NameOf)).Concat(bitRegisters));
        return new BitAllocation(qubit => EventBuffer.Qubit(places.GetValueOrDefault(qubit, qubit)), budget)
            .Program(buffer.Events, qubitNames.Count, outputs, signature);
    }

    private static string Shown(IToken name, int? size) => size is null ? name.Text : $"{name.Text}[{size}]";

    private static QasmFault Mixed(IToken name) => new(Errors.QasmUnsupported(
        name.Span(), "A mix of declared and physical qubits", "Nothing says which declared one `$0` is. Use one kind."));
}
