using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class SearchTests : CommandTest
{
    [Fact]
    public void The_key_rate_of_BB84_reaches_0_at_its_threshold()
    {
        var printed = Here.Run("sweep", Here.Copy("examples/bb84-key-rate.dmc"), "-D", "e=0.01:0.2", "--solve", "KeyRate");

        printed.Status.Should().Be(0, printed.Error);
        Found(printed).Should().BeApproximately(0.110027864, 2e-6);
        printed.Error.Should().Contain("Further crossings between the values tried are not ruled out.");
    }

    [Fact]
    public void The_best_cutoff_is_that_of_the_whole_table()
    {
        Here.Write("a.dmc", Repository.Read("examples/repeater-key-rate.dmc"));

        var printed = Here.Run("sweep", "a.dmc", "-D", "cutoff=1:18", "--maximise", "Value");

        var table = Here.Run("sweep", "a.dmc", "-D", "cutoff=1:18").Lines;
        printed.Lines.Should().Equal(table[0], table.Skip(1).MaxBy(row => double.Parse(row.Split(',')[^1])));
        Found(printed).Should().BeInRange(2, 17);
        printed.Error.Should().Contain("whole numbers from 1 to 18").And.Contain("local optimum");
    }

    [Theory]
    [InlineData("x*(1 - x)^2", "--maximise", "y", "0:1", 1.0 / 3, "local optimum")]
    [InlineData("(x - 137)^2", "--minimise", "y", "1:1000000", 137, "whole numbers")]
    [InlineData("(x - 2.4)^2", "--minimise", "y", "0:5", 2, "all were tried")]
    [InlineData("(x - 2.4)^2", "--minimise", "y", "0:5.0", 2.4, "Among the numbers")]
    [InlineData("(x - 2.4)^2", "--minimise", "Value", "8,1,2.5,4", 2.5, "the 4 values given")]
    [InlineData("x", "--maximise", "1", "0:1", 1, "an end of the range")]
    [InlineData("min(x, 3)", "--maximise", "y", "0:9", 3, "cannot be told from others between x=3 and x=9")]
    [InlineData("abs(abs(x) - 2) - x/10", "--minimise", "y", "-4:4.0", 2, "more than one dip")]
    [InlineData("x*x", "--solve", "y=2", "0:3.0", 1.41421356, "reaches 2 between")]
    [InlineData("x*x", "--solve", "y=1e-14", "1e-12:1", 1e-7, "reaches")]
    [InlineData("x*x", "--solve", "y=1000", "1:500", 32, "It is 961 at the one, and 1024 at the other.")]
    [InlineData("3*x*x - x", "--solve", "y", "0:1", 1.0 / 3, "elsewhere in the range too")]
    [InlineData("(x - 0.3)*(x - 0.7)", "--solve", "y", "0:1", 0.3, "elsewhere in the range too")]
    [InlineData("max(0, 0.3 - x)", "--solve", "y", "0:1", 0.3, "reaches 0")]
    [InlineData("max(0, x - 0.3)", "--solve", "y", "0:1", 0.3, "leaves 0")]
    public void A_search_finds_the_value_and_says_what_that_shows(
        string function, string option, string result, string range, double expected, string note)
    {
        var printed = Search(function, "-D", $"x={range}", option, result);

        printed.Status.Should().Be(0, printed.Error);
        Found(printed).Should().BeApproximately(expected, 1e-5 * expected);
        printed.Error.Should().Contain(note);
    }

    [Fact]
    public void Each_value_of_another_constant_has_a_search_of_its_own() =>
        Search("abs(x - 10*k)", "-D", "k=1,2", "-D", "x=1:100", "--minimise", "y").Lines[1..].Should().Equal("1,10,0", "2,20,0");

    [Fact]
    public void A_formula_is_solved_where_its_verdict_changes()
    {
        const string Text = "const n = 1; A: {}, {}, {a: 0..n}, {};\nAG {a < 37};\nfor i in 1..n div 37 { true; }";

        var printed = Here.Feed(Text, "sweep", "-", "-D", "n=1:60", "--solve", "2");

        printed.Lines.Should().Equal("n,AG {a < 37},true", "37,false,true");
        printed.Error.Should().Contain("turns false between n=36 and n=37");
    }

    [Fact]
    public void An_infinite_result_is_the_highest()
    {
        const string Text = "const p = 0; A: {1}, {}, {}, do { Pauli(1, p, 0, 0); Mz(1, s); }; 1: |0>; Faults=? [{s = 1}];";

        Here.Feed(Text, "sweep", "-", "-D", "p=0:0.5", "--maximise", "Faults").Lines[1].Should().Be("0,inf");
    }

    [Fact]
    public void Values_without_a_result_are_reported_and_passed_over()
    {
        const string Text = "const p = 0; A: {}, {}, {}, {flip(s, p)}; P=? [{s = 1}];";

        var printed = Here.Feed(Text, "sweep", "-", "-D", "p=0:2.0", "--solve", "P=0.5");

        printed.Status.Should().Be(2);
        printed.Lines[1].Should().Be("0.5,0.5");
        printed.Error.Should().Contain("At p=1.2");
    }

    [Theory]
    [InlineData("-D x=0:1 --solve y=5", "is below 5 at all 9 that were tried")]
    [InlineData("-D x=0:1 --solve z", "`z` names none")]
    [InlineData("-D x=0:1 --solve y=z", "needs a number")]
    [InlineData("-D x=0:1 --maximise y=1", "only the name")]
    [InlineData("-D x=0:1 --maximise y --solve y", "only one of")]
    [InlineData("-D x=1:0 --maximise y", "from a lower number")]
    [InlineData("-D x=1 --maximise y", "needs a range")]
    [InlineData("-D x=0:1 --maximise y -o out.svg", "no plot")]
    public void A_search_that_cannot_be_made_says_why(string options, string message) =>
        ShouldFail(Search("x", options.Split(' ')), message);

    private static double Found(Printed printed) => double.Parse(printed.Lines[1].Split(',')[0]);

    private Printed Search(string function, params string[] options) =>
        Here.Feed(
            $"const x = 0; const k = 0; A: {{}}, {{}}, {{}}, {{}}; let y = Value=? [{function}];", ["sweep", "-", .. options]);
}
