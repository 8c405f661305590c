using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Binding;

public class ExpressionTests
{
    private const string Alice = "const n = 3; 1: |0>; Bob: {}, {}, {}, {}; Alice: {1}, {}, {a, b, k: 0..7, one: 0..1}, do {";

    [Theory]
    [InlineData("j := k + a + b", ":=(j add(k a b))")]
    [InlineData("j := a + 1", ":=(j add(a 1))")]
    [InlineData("j := 1 + 1", ":=(j 2)")]
    [InlineData("j := 2*a + b", ":=(j add(Times(2 a) b))")]
    [InlineData("j := a - b", ":=(j Minus(a b))")]
    [InlineData("j := k - a + n - 1", ":=(j add(k Minus(0 a) 3 Minus(0 1)))")]
    [InlineData("j := k + (a + b = 1)", ":=(j add(k +(+(a b) 1 1)))")]
    [InlineData("j := k + !a", ":=(j add(k +(a 1)))")]
    [InlineData("j := -k^2", ":=(j Minus(0 Power(k 2)))")]
    [InlineData("j := k*2 div 3 mod n", ":=(j Mod(Div(Times(k 2) 3) 3))")]
    [InlineData("j := count(i in {1, 3}, i*a)", ":=(j add(Times(1 a) Times(3 a)))")]
    [InlineData("j := count(i in 2..n - 2, s[i])", ":=(j 0)")]
    [InlineData("x := a + b", ":=(x +(a b))")]
    [InlineData("x := one + a", ":=(x add(one a))")]
    [InlineData("x := a + (k = 1)", ":=(x +(a Equal(k 1)))")]
    [InlineData("x := a + 1 = k", ":=(x Equal(add(a 1) k))")]
    [InlineData("x := k > 0.11*n", ":=(x Greater(k 0.33))")]
    [InlineData("x := count(i in 1..2, 1) = 1 + 1", ":=(x 1)")]
    [InlineData("x := a = 1 or b and k < 2", ":=(x +(*(+(+(a 1 1) 1) +(*(b Less(k 2)) 1)) 1))")]
    [InlineData("cX(1, k mod 2)", "cX(1 Mod(k 2))")]
    [InlineData("cX(1, k div 4)", "cX(1 Div(k 4))")]
    [InlineData("cX(1, 1 - one)", "cX(1 Minus(1 one))")]
    [InlineData("c!(Bob, a + b)", "c!(Bob +(a b))")]
    [InlineData("c!(Bob, k + b)", "c!(Bob add(k b))")]
    [InlineData("c!(Bob, -n - 1)", "c!(Bob -4)")]
    [InlineData("Rz(1, k*pi/4 + a*pi)", "Rz(1 add(Divide(Times(k 3.1416) 4) Times(a 3.1416)))")]
    [InlineData("Rz(1, (n = 3) + (n > 0) + sum(i in 1..3, 1))", "Rz(1 3)")]
    [InlineData("flip(x, cos(k)^2)", "flip(x Power(Cos(k) 2))")]
    [InlineData("flip(j)", "flip(j -)")]
    [InlineData("if n > 1 and (n = 2 or !0) { X(1); }", "X(1)")]
    [InlineData("if n < 3 and 1/(n - 3) > 0 { X(1); } else { Z(1); }", "Z(1)")]
    public void An_expression_has_the_type_of_its_place(string statement, string expected)
    {
        var result = Loading.Load($"{Alice} var j: -9..9; {statement}; }};");

        result.Diagnostics.Should().BeEmpty();
        result.Value.Events(1).Should().Equal(expected);
    }

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-1*4", 2)]
    [InlineData("(-2)^3", -8)]
    [InlineData("-7 div 2", -4)]
    [InlineData("-7 mod 2", 1)]
    [InlineData("7 mod -2", -1)]
    [InlineData("1 + 7 mod 4*2", 7)]
    [InlineData("0.3/0.1 div 1", 3)]
    [InlineData("exp(ln(5))", 5)]
    [InlineData("(asin(1) + acos(0) + 4*atan(1))/pi", 2)]
    [InlineData("count(i in 10..1 by -3, i)", 22)]
    [InlineData("count(i in {1, 3, 5..9 by 2, 0.5}, i)", 25.5)]
    [InlineData("sum(i in {1, 0, 1, 1}, i)", 1)]
    public void A_number_has_its_value(string text, double expected) =>
        FrontEnd.Evaluate(text, new()).Should().BeApproximately(expected, 1e-12);

    [Theory]
    [InlineData("n")]
    [InlineData("1 div 0")]
    [InlineData("ln(0)")]
    [InlineData("acos(2)")]
    [InlineData("2^")]
    public void A_text_without_a_value_has_none(string text) => FrontEnd.Evaluate(text, new()).Should().BeNull();

    [Fact]
    public void A_constant_wins_in_an_angle_and_a_variable_elsewhere() => Pipeline.Bind("""
        const k = 2; const p = 0.25;
        A: {1}, {}, {pi, p, k: 0..3}, do { Rz(1, k*pi); flip(x, p); x := k > p; if k > 1 { } if p < 1 { x := pi; } };
        1: ?;
        """).Events().Should().Equal("Rz(1 6.2832)", "flip(x 0.25)", ":=(x Greater(k p))", "test(Greater(k 1) 4)", ":=(x pi)");

    [Fact]
    public void A_declaration_takes_no_step_and_gives_each_name_the_range()
    {
        var network = Pipeline.Bind("""
            A: {}, {}, {a, in[1..2]: -1..1}, do {
              for i in 1..2 { var t, u[i]: 0..65535; }
              if a { var v: 1..2; } else { var v: 1..2; }
            };
            """);

        network.Agents[0].Instructions.Should().ContainSingle();
        network.Registers.Select(register => $"{register.Name} {register.Range} {register.IsInput}").Should().Equal(
            "a 0..1 True", "in[1] -1..1 True", "in[2] -1..1 True", "t 0..65535 False", "u[1] 0..65535 False",
            "u[2] 0..65535 False", "v 1..2 False");
    }

    [Theory]
    [InlineData("{k = 3 or a}", "+(*(+(Equal(k 3) 1) +(a 1)) 1)")]
    [InlineData("{2 <= Alice.k}", "AtMost(2 k)")]
    [InlineData("{count(i in 1..2, a) = b + 1}", "Equal(add(a a) add(b 1))")]
    [InlineData("{sum(i in 1..2, k = i)}", "+(Equal(k 1) Equal(k 2))")]
    [InlineData("any(v in {0, 7}, {k = v})", "or(Equal(k 0) Equal(k 7))")]
    public void An_atom_is_typed_as_a_test_is(string formula, string expected)
    {
        var network = Pipeline.Bind($"{Alice} }}; {formula};");

        network.Show(network.Formulae.Single().Formula).Should().Be(expected);
    }
}
