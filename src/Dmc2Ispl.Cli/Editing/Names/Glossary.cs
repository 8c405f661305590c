using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Events;

namespace Dmc2Ispl.Cli.Editing.Names;

/// <summary>Where a word may stand.</summary>
internal enum WordContext { Declaration, Formula, Statement, Event, Value }

/// <summary>A word of the language.</summary>
internal sealed record GlossaryEntry(WordContext Setting, string Word, string Form, string Meaning)
{
    /// <summary>The sign that follows the word wherever it has this meaning, if there is one.</summary>
    public char? Follower =>
        Form.StartsWith(Word, StringComparison.Ordinal) && Form[Word.Length..] is [('(' or '=') and var sign, ..] ? sign : null;
}

/// <summary>The built-in words, for hover and completion. The events describe themselves.</summary>
internal static class Glossary
{
    public static readonly ImmutableArray<GlossaryEntry> All =
    [
        .. BuiltInEvent.All.Select(each => new GlossaryEntry(WordContext.Event, each.Name, each.Form, each.Description)),
        new(WordContext.Declaration, "const", "const n = 3;", "A constant. `-D` overrides one at the top level."),
        new(WordContext.Declaration, "for", "for i in 1..n { ... }", "Repeats its body for each value, before the network runs."),
        new(WordContext.Declaration, "include", "include \"file.dmc\";", "Stands for the declarations of that file."),
        new(WordContext.Declaration, "qasm", "Name = qasm \"file.qasm\";", "Makes a macro of an OpenQASM program."),
        new(WordContext.Declaration, "stim", "Name = stim \"file.stim\";", "Makes a macro of a Stim circuit."),
        new(WordContext.Declaration, "steps", "Name(...) = steps { ... };", "A procedure: each of its statements is a step."),
        new(WordContext.Declaration, "do", "do { first; second; }", "Events in reading order. A list runs from right to left."),
        new(WordContext.Declaration, "let", "let T = query;", "Names the result of a query, for a Value."),
        new(WordContext.Declaration, "Value", "Value=? [e]", "Arithmetic on constants and the results that let names."),
        new(WordContext.Declaration, "Pmin", "Pmin=? [F f]",
            "The least probability of reaching f, over inputs, orders and choices."),
        new(WordContext.Declaration, "Pmax", "Pmax=? [F f]", "The greatest probability of reaching f. Choices see every secret."),
        new(WordContext.Declaration, "P", "P=? [f given g]", "The probability that a run ends with f true."),
        new(WordContext.Declaration, "Mean", "Mean=? [e given g]", "The average of an expression or a tally at the end."),
        new(WordContext.Declaration, "Fidelity", "Fidelity=? [{1, 2 = ghz} given g]", "How close qubits end to a pure state."),
        new(WordContext.Declaration, "Faults", "Faults=? [f]", "The least number of faults in a run that ends with f true."),
        new(WordContext.Declaration, "Guess", "Guess=? [Eve, secret given g]", "Her best chance to name the secret at the end."),
        new(WordContext.Declaration, "Attack", "Attack=? [Eve, f]",
            "Her best chance to end with f true, over all her strategies."),
        new(WordContext.Declaration, "Entropy", "Entropy=? [Eve, key given g]", "The bits of the key that she does not know."),
        new(WordContext.Declaration, "KeyRate", "KeyRate=? [Eve, a, b given g keeping x, y]",
            "Secret bits for each round, in the limit of many rounds that are attacked alike."),
        new(WordContext.Formula, "rushing", "Attack=? [rushing Eve, f]", "She may wait, reorder her messages and walk away."),
        new(WordContext.Formula, "keeping", "keeping x, y, a != b",
            "Allows only the attacks under which these are distributed as when she acts as written."),
        new(WordContext.Declaration, "Rmin", "Rmin=? [name]", "The least mean of a tally or of `time`, over all policies."),
        new(WordContext.Declaration, "Rmax", "Rmax=? [name]", "The greatest mean of a tally or of `time`, over all policies."),
        new(WordContext.Declaration, "tick", "tick { Dephase(1, p); }", "Channels and gates that happen in each tick."),
        new(WordContext.Declaration, "fair", "fair f;",
            "Only runs with f again and again count. `fair steps;` starves no agent."),
        new(WordContext.Declaration, "LTL", "LTL G (f -> F g);", "True on all fair runs, with X, F, G and (f U g)."),
        new(WordContext.Declaration, "recall", "recall Alice, Group;", "These agents forget nothing that they have seen."),
        new(WordContext.Formula, "AX", "AX f", "After every next step, f is true."),
        new(WordContext.Formula, "AF", "AF f", "On every run, f is true at some time."),
        new(WordContext.Formula, "AG", "AG f", "On every run, f is always true."),
        new(WordContext.Formula, "EX", "EX f", "After some next step, f is true."),
        new(WordContext.Formula, "EF", "EF f", "On some run, f is true at some time."),
        new(WordContext.Formula, "EG", "EG f", "On some run, f is always true."),
        new(WordContext.Formula, "A", "A(f U g)", "On every run g comes, and f is true until then."),
        new(WordContext.Formula, "E", "E(f U g)", "On some run g comes, and f is true until then."),
        new(WordContext.Formula, "K", "K(agent, f)", "f is true in all reachable configurations where she has this local state."),
        new(WordContext.Formula, "GK", "GK(group, f)", "Each member knows f."),
        new(WordContext.Formula, "DK", "DK(group, f)", "The members would know f if they pooled their local states."),
        new(WordContext.Formula, "GCK", "GCK(group, f)", "f is common knowledge among the members."),
        new(WordContext.Formula, "all", "all(i in 1..n, f)", "f is true for each value."),
        new(WordContext.Formula, "any", "any(i in 1..n, f)", "f is true for some value."),
        new(WordContext.Formula, "done", "{done}", "All agents have finished."),
        new(WordContext.Formula, "deadlock", "{deadlock}", "No step is left, but not all agents have finished."),
        new(WordContext.Formula, "has", "{Alice has 3}", "She holds the qubit."),
        new(WordContext.Formula, "init", "init(qubit, ...)", "The pure state that these qubits started in."),
        new(WordContext.Formula, "expect", "f expect false;", "The result that you intend. It does not change the verdict."),
        new(WordContext.Formula, "given", "P=? [f given g]", "Counts only the runs that end with g true."),
        new(WordContext.Statement, "if", "if e { ... } else { ... }", "A test. It is a step if it reads a variable."),
        new(WordContext.Statement, "else", "if e { ... } else { ... }", "What runs if the test gives 0."),
        new(WordContext.Statement, "while", "while e { ... }", "A loop. Each test is a step."),
        new(WordContext.Statement, "for", "for i in 1..n { ... }", "Repeats its body for each value, before the network runs."),
        new(WordContext.Statement, "var", "var k: 0..7;", "An integer with its range. It is undefined until it is set."),
        new(WordContext.Statement, "select", "select { on ... after ... }", "Takes one arm that is ready, and runs its block."),
        new(WordContext.Statement, "on", "on c?(A, x) if g { ... }", "An arm that is ready when its partner is, and g is true."),
        new(WordContext.Statement, "after", "after t if g { ... }", "An arm that is ready after t ticks, if g is true."),
        new(WordContext.Statement, "clock", "clock age: 0..9;", "An integer that each tick raises by 1, up to its top."),
        new(WordContext.Statement, "halt", "halt;", "Ends the run for everyone, once no other step is possible."),
        new(WordContext.Value, "time", "time", "In a query about the end, the number of ticks."),
        new(WordContext.Value, "pi", "pi", "3.14159..., half a turn."),
        new(WordContext.Value, "ghz", "ghz", "The state |0...0> + |1...1>."),
        new(WordContext.Value, "sum", "sum(i in 1..n, e)", "The exclusive or of the terms."),
        new(WordContext.Value, "count", "count(i in 1..n, e)", "The ordinary sum of the terms."),
        new(WordContext.Value, "div", "a div b", "The quotient, rounded down."),
        new(WordContext.Value, "mod", "a mod b", "The remainder, which has the sign of b."),
        new(WordContext.Value, "min", "min(a, b)", "The least of two or more numbers."),
        new(WordContext.Value, "max", "max(a, b)", "The greatest of two or more numbers."),
        .. NumberFunctions.Names.Select(
            name => new GlossaryEntry(WordContext.Value, name, $"{name}(number)", "A function; angles are radians.")),
    ];
}
