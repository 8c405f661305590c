using Dmc2Ispl.Binding;

namespace Dmc2Ispl.Editing.Names;

/// <summary>Where a word may stand.</summary>
internal enum Setting { Declaration, Formula, Statement, Event, Value }

/// <summary>A word of the language.</summary>
internal sealed record Entry(Setting Setting, string Word, string Form, string Meaning)
{
    /// <summary>The sign that follows the word wherever it has this meaning, if there is one.</summary>
    public char? Follower =>
        Form.StartsWith(Word, StringComparison.Ordinal) && Form[Word.Length..] is [('(' or '=') and var sign, ..] ? sign : null;
}

/// <summary>The built-in words, for hover and completion. The events describe themselves.</summary>
internal static class Glossary
{
    public static readonly ImmutableArray<Entry> All =
    [
        .. BuiltIn.All.Select(each => new Entry(Setting.Event, each.Name, each.Form, each.Description)),
        new(Setting.Declaration, "const", "const n = 3;", "A constant. `-D` overrides one at the top level."),
        new(Setting.Declaration, "for", "for i in 1..n { ... }", "Repeats its body for each value, before the network runs."),
        new(Setting.Declaration, "include", "include \"file.dmc\";", "Stands for the declarations of that file."),
        new(Setting.Declaration, "qasm", "Name = qasm \"file.qasm\";", "Makes a macro of an OpenQASM program."),
        new(Setting.Declaration, "steps", "Name(...) = steps { ... };", "A procedure: each of its statements is a step."),
        new(Setting.Declaration, "do", "do { first; second; }", "Events in reading order. A list runs from right to left."),
        new(Setting.Declaration, "Pmin", "Pmin=? [F f]", "The least probability of reaching f, over inputs, orders and choices."),
        new(Setting.Declaration, "Pmax", "Pmax=? [F f]", "The greatest probability of reaching f. Choices see every secret."),
        new(Setting.Declaration, "P", "P=? [f given g]", "The probability that a run ends with f true."),
        new(Setting.Declaration, "Mean", "Mean=? [e given g]", "The average of an expression or a tally at the end."),
        new(Setting.Declaration, "Fidelity", "Fidelity=? [{1, 2 = ghz} given g]", "How close qubits end to a pure state."),
        new(Setting.Declaration, "Guess", "Guess=? [Eve, secret given g]", "Her best chance to name the secret at the end."),
        new(Setting.Declaration, "Attack", "Attack=? [Eve, f]", "Her best chance to end with f true, over all her strategies."),
        new(Setting.Formula, "AX", "AX f", "After every next step, f is true."),
        new(Setting.Formula, "AF", "AF f", "On every run, f is true at some time."),
        new(Setting.Formula, "AG", "AG f", "On every run, f is always true."),
        new(Setting.Formula, "EX", "EX f", "After some next step, f is true."),
        new(Setting.Formula, "EF", "EF f", "On some run, f is true at some time."),
        new(Setting.Formula, "EG", "EG f", "On some run, f is always true."),
        new(Setting.Formula, "A", "A(f U g)", "On every run g comes, and f is true until then."),
        new(Setting.Formula, "E", "E(f U g)", "On some run g comes, and f is true until then."),
        new(Setting.Formula, "K", "K(agent, f)", "f is true in all reachable configurations where she has this local state."),
        new(Setting.Formula, "GK", "GK(group, f)", "Each member knows f."),
        new(Setting.Formula, "DK", "DK(group, f)", "The members would know f if they pooled their local states."),
        new(Setting.Formula, "GCK", "GCK(group, f)", "f is common knowledge among the members."),
        new(Setting.Formula, "all", "all(i in 1..n, f)", "f is true for each value."),
        new(Setting.Formula, "any", "any(i in 1..n, f)", "f is true for some value."),
        new(Setting.Formula, "done", "{done}", "All agents have finished."),
        new(Setting.Formula, "deadlock", "{deadlock}", "No step is left, but not all agents have finished."),
        new(Setting.Formula, "has", "{Alice has 3}", "She holds the qubit."),
        new(Setting.Formula, "init", "init(qubit, ...)", "The pure state that these qubits started in."),
        new(Setting.Formula, "expect", "f expect false;", "The result that you intend. It does not change the verdict."),
        new(Setting.Formula, "given", "P=? [f given g]", "Counts only the runs that end with g true."),
        new(Setting.Statement, "if", "if e { ... } else { ... }", "A test. It is a step if it reads a variable."),
        new(Setting.Statement, "else", "if e { ... } else { ... }", "What runs if the test gives 0."),
        new(Setting.Statement, "while", "while e { ... }", "A loop. Each test is a step."),
        new(Setting.Statement, "for", "for i in 1..n { ... }", "Repeats its body for each value, before the network runs."),
        new(Setting.Statement, "var", "var k: 0..7;", "An integer with its range. It is undefined until it is set."),
        new(Setting.Value, "pi", "pi", "3.14159..., half a turn."),
        new(Setting.Value, "ghz", "ghz", "The state |0...0> + |1...1>."),
        new(Setting.Value, "sum", "sum(i in 1..n, e)", "The exclusive or of the terms."),
        new(Setting.Value, "count", "count(i in 1..n, e)", "The ordinary sum of the terms."),
        new(Setting.Value, "div", "a div b", "The quotient, rounded down."),
        new(Setting.Value, "mod", "a mod b", "The remainder, which has the sign of b."),
        .. Functions.Names.Select(name => new Entry(Setting.Value, name, $"{name}(number)", "A function; angles are radians.")),
    ];
}
