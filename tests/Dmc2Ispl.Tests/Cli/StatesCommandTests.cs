using System.Numerics;
using System.Text.Json;

namespace Dmc2Ispl.Tests.Cli;

public class StatesCommandTests : CommandTest
{
    [Fact]
    public void Teleportation_has_the_ten_substates_of_table_1()
    {
        var rows = Here.Run("states", "qtp.dmc", "--json").Json[0].GetProperty("substates").EnumerateArray().ToList();
        var (a, b) = (Amplitudes(rows[0])[0], Amplitudes(rows[0])[1]);
        Complex[][] table =
        [
            [a, b], [1, 1, 1, -1], [a, a, a, -a, b, b, -b, b], [1, 1], [1, -1],
            [a + b, a + b, a - b, -a + b], [a - b, a - b, a + b, -a - b], [a, -b], [b, a], [-b, a],
        ];

        rows.Select(row => row.GetProperty("name").GetString()).Should().Equal(Enumerable.Range(1, 10).Select(n => $"qs{n}"));
        // The paper lists the last three in no particular order.
        var places = table.Select(wanted => rows.FindIndex(row => EqualUpToPhase(Amplitudes(row), wanted))).ToList();
        places[..7].Should().Equal(0, 1, 2, 3, 4, 5, 6);
        places[7..].Should().BeEquivalentTo([7, 8, 9]);
        rows.Select(row => string.Concat(row.GetProperty("qubits").EnumerateArray()))
            .Should().Equal("1", "23", "123", "1", "1", "23", "23", "3", "3", "3");
        rows[0].TryGetProperty("event", out _).Should().BeFalse();
        rows[2].GetRawText().Should().StartWith("""{"name":"qs3","agent":"Alice","event":"En(1, 2)","line":5,""");
    }

    [Fact]
    public void The_table_lines_up() => Here.Feed(Coin, "states", "-").Output.Should().Be("""
        name  first made by             qubits  amplitudes
        qs1   (initial)                 1       [1, 0]
        qs2   Alice: Me(1, 0, -, -, s)  1       [0.7071, 0.7071]
        qs3   Alice: Me(1, 0, -, -, s)  1       [0.7071, -0.7071]

        """);

    [Fact]
    public void A_substate_of_over_six_qubits_is_only_summed_up()
    {
        const string Seven = "Alice: {}, {}, {}, {}; 1..7: ghz;";

        Here.Feed(Seven, "states", "-").Lines[1].Should().Contain("128 amplitudes");
        Here.Feed(Seven, "states", "-", "--json").Output
            .Should().Be("""{"substates":[{"name":"qs1","qubits":[1,2,3,4,5,6,7]}]}""" + "\n");
    }

    private static Complex[] Amplitudes(JsonElement row) =>
        [.. row.GetProperty("amplitudes").EnumerateArray().Select(pair => new Complex(pair[0].GetDouble(), pair[1].GetDouble()))];

    private static bool EqualUpToPhase(Complex[] unit, Complex[] other)
    {
        var overlap = unit.Zip(other, (x, y) => Complex.Conjugate(x) * y).Aggregate(Complex.Add).Magnitude;
        return unit.Length == other.Length && Math.Abs(overlap / Math.Sqrt(other.Sum(z => z.Magnitude * z.Magnitude)) - 1) < 1e-5;
    }
}
