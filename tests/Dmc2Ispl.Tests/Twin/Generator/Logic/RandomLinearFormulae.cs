namespace Dmc2Ispl.Tests.Twin.Generator.Logic;

/// <summary>Random <c>fair</c> declarations, and claims in LTL and CTL that they bear on.</summary>
/// <param name="knowers">The openings of knowledge operators, such as <c>K(Alice</c>.</param>
internal sealed class RandomLinearFormulae(Dice dice, IReadOnlyList<string> atoms, IReadOnlyList<string> knowers)
{
    public IEnumerable<string> Declarations() =>
    [
        .. dice.Chance(0.6) ? ["fair steps"] : Array.Empty<string>(),
        .. Enumerable.Range(0, dice.Pick(0, 0, 1, 1, 2)).Select(_ => $"fair {Plain()}{dice.Pick("", " or {done}")}"),
        .. Enumerable.Range(0, 3).Select(_ => $"LTL {Path(dice.Between(1, 3))}"),
        .. Enumerable.Range(0, 3).Select(_ => $"LTL {Pattern()}"),
        $"AF {State()}",
        $"{dice.Pick("AG", "EF", "AX", "EX")} {dice.Pick("AF", "EG", "EF", "AX")} {State()}",
        $"AG ({Plain()} -> {dice.Pick('A', 'E')}({State()} U {State()}))",
    ];

    // The shapes that people write, and that the checker has short cuts for.
    private string Pattern() => dice.Pick<Func<string>>(
        () => $"G ({Plain()} -> F {State()})",
        () => $"G F {Plain()} -> G F {State()}",
        () => $"F G {Plain()} or F G {Plain()}",
        () => $"(G F {Plain()} -> G F {Plain()}) and (F G {Plain()} -> G F {Plain()}) -> F {State()}",
        () => $"(F G {Plain()} or F G {Plain()}) -> G {State()}",
        () => $"G ({Plain()} -> F {Plain()}) and G ({Plain()} -> X F {Plain()}) -> F G {Plain()}",
        () => $"!G (F {Plain()} and F {Plain()} and ({Plain()} U {Plain()}))",
        () => $"G {Plain()} or G {Plain()} or X G {Plain()}",
        () => Stutters(Plain()),
        () => $"{dice.Pick("F", "G", "X")} {dice.Pick("G F", "F G", "F F", "G G")} {State()}")();

    private static string Stutters(string p) => $"G F ({p} and X {p} and X X {p}) or F G !{p}";

    private string Path(int depth) => depth <= 0 ? State() : dice.Weigh<Func<string>>(
        (1, () => $"!{Path(depth - 1)}"),
        (6, () => $"{dice.Pick("X", "F", "G")} {Path(depth - 1)}"),
        (3, () => $"({Path(depth - 1)} U {Path(depth - 2)})"),
        (2, () => $"({Path(depth - 2)} U {Path(depth - 1)})"),
        (3, () => $"({Path(depth - 1)} {dice.Pick("and", "or", "->")} {Path(depth - 1)})"))();

    private string State() => dice.Chance(0.25) ? $"{dice.Pick("", "!")}{dice.Pick(knowers)}, {Plain()})" : Plain();

    private string Plain() => dice.Chance(0.25) ? $"({Literal()} {dice.Pick("and", "or", "->")} {Literal()})" : Literal();

    private string Literal() => (dice.Chance(0.3) ? "!" : "") + dice.Pick(atoms);
}
