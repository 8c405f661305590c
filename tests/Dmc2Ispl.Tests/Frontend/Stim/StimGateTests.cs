using Dmc2Ispl.Frontend.Stim;

namespace Dmc2Ispl.Tests.Frontend.Stim;

public class StimGateTests
{
    // What each gate makes of X and Z on its first qubit, and then on its second, by Stim's reference.
    private static readonly string[] Images =
    [
        "I X Z", "X X -Z", "Y -X -Z", "Z -X Z", "C_NXYZ -Y -X", "C_NZYX -Z -Y", "C_XNYZ -Y X", "C_XYNZ Y -X", "C_XYZ Y X",
        "C_ZNYX Z -Y", "C_ZYNX -Z Y", "C_ZYX Z Y", "H Z X", "H_NXY -Y -Z", "H_NXZ -Z -X", "H_NYZ -X -Y", "H_XY Y -Z",
        "H_YZ -X Y", "S Y Z", "SQRT_X X -Y", "SQRT_X_DAG X Y", "SQRT_Y -Z X", "SQRT_Y_DAG Z -X", "S_DAG -Y Z",
        "CX XX Z_ _X ZZ", "CXSWAP XX _Z X_ ZZ", "CY XY Z_ ZX ZZ", "CZ XZ Z_ ZX _Z", "CZSWAP ZX _Z XZ Z_", "II X_ Z_ _X _Z",
        "ISWAP ZY _Z YZ Z_", "ISWAP_DAG -ZY _Z -YZ Z_", "SQRT_XX X_ -YX _X -XY", "SQRT_XX_DAG X_ YX _X XY",
        "SQRT_YY -ZY XY -YZ YX", "SQRT_YY_DAG ZY -XY YZ -YX", "SQRT_ZZ YZ Z_ ZY _Z", "SQRT_ZZ_DAG -YZ Z_ -ZY _Z",
        "SWAP _X _Z X_ Z_", "SWAPCX _X ZZ XX Z_", "XCX X_ ZX _X XZ", "XCY X_ ZY XX XZ", "XCZ X_ ZZ XX _Z", "YCX XX ZX _X YZ",
        "YCY XY ZY YX YZ", "YCZ XZ ZZ YX _Z",
    ];

    public static TheoryData<string> Gates => [.. Images];

    [Fact]
    public void Every_unitary_of_the_table_is_tested() =>
        StimGate.All.Where(gate => gate.Effect == StimEffect.Unitary && gate.Most == 0).Select(gate => gate.Name)
            .Should().BeEquivalentTo(Images.Select(row => row.Split(' ')[0]));

    [Theory, MemberData(nameof(Gates))]
    public void A_gate_takes_each_Pauli_to_its_image(string row)
    {
        var words = row.Split(' ');
        ShouldGive($"{words[0]} {(words.Length == 3 ? "4" : "4 7")}", words[1..]);
    }

    [Theory]
    [InlineData("SPP X0", "X -Y")]
    [InlineData("SPP !Y0", "Z -X")]
    [InlineData("SPP_DAG Z0*X1*X1\nI 0 1", "-Y_ Z_ _X _Z")]
    [InlineData("SPP Y0*Y1", "-ZY XY -YZ YX")]
    [InlineData("SPP_DAG X1*X0", "X_ YX _X XY")]
    [InlineData("SPP X0*Y0*X1*Y1", "-YZ Z_ -ZY _Z")]
    [InlineData("CX 1 0", "X_ ZZ XX _Z")]
    [InlineData("MPAD 1 0\nCX rec[-2] 0 rec[-1] 1", "X_ -Z_ _X _Z")]
    [InlineData("MPAD 1\nCY rec[-1] 0\nCZ 1 rec[-1]", "-X_ -Z_ -_X _Z")]
    [InlineData("MPAD 1\nXCZ 0 rec[-1]\nYCZ 1 rec[-1]", "X_ -Z_ -_X -_Z")]
    [InlineData("MPAD 1\nCX sweep[3] 0\nCZ rec[-1] sweep[0]\nI_ERROR(0.5) 0", "X Z")]
    public void Products_and_feedback_do_so_too(string circuit, string images) => ShouldGive(circuit, images.Split(' '));

    // Each qubit is half of a Bell pair, so a Pauli's image times that Pauli on the other half is a stabilizer.
    private static void ShouldGive(string circuit, string[] images)
    {
        var n = images.Length / 2;
        var measurements = images.Select((image, i) =>
        {
            var factors = image.TrimStart('-').Index().Where(each => each.Item != '_')
                .Select(each => $"{each.Item}({each.Index + 1})");
            return $"Mp({string.Join(", ", factors)}, {"XZ"[i % 2]}({n + 1 + (i / 2)}), r[{i}]);";
        });
        var network = $$"""
            Run = stim "a.stim";
            Lab: {1..{{2 * n}}}, {}, {}, do { Run(1..{{n}}); {{string.Concat(measurements)}} };
            for q in 1..{{n}} { q, q + {{n}}: ghz; }
            for i in 0..{{images.Length - 1}} { P=? [{r[i]}]; }
            """;

        StimRun.Values(circuit, network).Should().Equal(images.Select(image => image[0] == '-' ? 1.0 : 0));
    }
}
