using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>
/// Binds what stands between braces in a formula: about variables if its left side has one, otherwise about qubits.
/// </summary>
internal sealed class AtomBinder(
    BindingContext context, NumberBinder numbers, StateBinder states, SymbolTable symbols, FormulaVariables variables)
{
    private const string OwnBraces = "A statement about qubits has braces of its own: `{1 = 2} and {a = 0}`.";

    public ExpressionBinder Expressions { get; } = new(context, numbers, variables);

    private TypeChecker Types => Expressions.Types;

    public HasAtom? Has(HasSyntax has, BindingScope scope)
    {
        var agent = has.Agent.Items is [var only]
            ? symbols.Agent(only, scope)
            : Refuse<AgentId?>(has.Agent.Span, "an agent", null, scope);
        if ((agent, symbols.Qubit(has.Qubit, scope)) is not ({ } holder, { } qubit))
            return null;
        var label = new SourceLabel(context, numbers, has.Braces).WorkOut(has, scope);
        return new(holder, qubit) { Span = has.Span, Text = label.ToString() };
    }

    public Formula? Atom(AtomSyntax atom, BindingScope scope, Knower? knower)
    {
        var text = new SourceLabel(context, numbers, atom.Braces).WorkOut(atom, scope).ToString();
        if (atom.Sides is [{ Items: [NameSyntax word] }] && scope.Find(word.Word) is null
            && variables.Find(word.Word, scope) is null)
        {
            if (word.Is("done"))
                return new DoneAtom { Span = atom.Span, Text = text };
            if (word.Is("deadlock"))
                return new DeadlockAtom { Span = atom.Span, Text = text };
        }
        if (atom.Sides.SelectMany(side => side.Items).FirstOrDefault(item => IsCall(item, "fidelity")) is CallSyntax fidelity)
        {
            context.Report(Errors.FidelityAsFunction(fidelity.Name.Span), scope);
            return null;
        }

        // Qubits have no order, so `{0 < k}` needs no swapping.
        if (HasVariable(atom.Sides[0], scope)
            || (atom.Operators is [>= SyntaxOperator.Less, ..] && HasVariable(atom.Sides[1], scope)))
        {
            if (AboutVariables(atom, scope) is not { } expression)
                return null;
            UndefinedArithmetic.Check(context, symbols, expression, atom.Braces, scope);
            return new BitAtom(expression) { Span = atom.Span, Text = text };
        }
        switch (atom.Operators)
        {
            case []:
                return KnownState(atom, scope, knower, text);
            case [SyntaxOperator.Equal]:
                return AboutQubits(atom, scope, text);
            case [SyntaxOperator.Unequal]:
                var sides = atom.Sides.Select(side => new SourceLabel(context, numbers, side.Span).WorkOut(side.Items, scope));
                var equal = AboutQubits(atom, scope, $"{{{string.Join(" = ", sides)}}}");
                return equal is null ? null : new Not(equal) { Span = atom.Span };
            default:
                var hint = atom.Operators.Any(op => op is SyntaxOperator.And or SyntaxOperator.Or)
                    ? "An atom about variables starts with one. " + OwnBraces
                    : "Qubits are compared once, with `=` or `!=`.";
                return Refuse<Formula>(atom.Braces, "an atom", hint, scope);
        }
    }

    private static bool IsCall(ExpressionSyntax expression, string name) => expression is CallSyntax call && call.Name.Is(name);

    private static bool IsInit(ExpressionSyntax expression) => IsCall(expression, "init");

    private bool HasVariable(SideSyntax side, BindingScope scope) => side.Items.Any(item => Types.HasVariable(item, scope));

    private Expression? AboutVariables(AtomSyntax atom, BindingScope scope)
    {
        // `{nn = init(1)}` and `{nn, 2 = 3, 4}` have a misspelt constant, and not a bit in the wrong place.
        var list = atom.Sides.FirstOrDefault(side => side.Items.Length > 1);
        var right = atom.Sides[^1].Items[0];
        var looksLikeQubits = list is not null || IsInit(right) || (right is not NameSyntax && StateBinder.IsState(right, scope));
        if (looksLikeQubits && atom.Sides[0].Items.Any(item => ReportsUnknownName(item, scope)))
            return null;
        if (list is not null)
        {
            return Refuse<Expression>(
                list.Span, "a bit expression", "Variables are compared one at a time: `{a} and {b}`.", scope);
        }

        var whole = ChainSyntax.Connect([.. atom.Sides.Select(side => side.Items[0])], atom.Operators);
        return QubitsAmongBits(whole) is { } stray
            ? Refuse<Expression>(stray.Span, "about variables", OwnBraces, scope)
            : Expressions.Bit(whole, scope);
    }

    /// <summary>In <c>{a and 1 = 2}</c> the numbers are meant as qubits, and must not be compared as numbers.</summary>
    private static ExpressionSyntax? QubitsAmongBits(ExpressionSyntax expression) =>
        (expression is ChainSyntax { IsLogical: true } ? expression.Parts : [])
            .Select(part => ComparesQubits(part) ? part : QubitsAmongBits(part))
            .FirstOrDefault(found => found is not null);

    private static bool ComparesQubits(ExpressionSyntax expression) => expression is ChainSyntax
    {
        Operators: [SyntaxOperator.Equal or SyntaxOperator.Unequal],
        Operands: [NumberSyntax, NumberSyntax or KetSyntax or CallSyntax],
    };

    private bool IsAboutVariables(ExpressionSyntax expression, BindingScope scope) =>
        (expression is NameSyntax || !StateBinder.IsState(expression, scope)) && !IsInit(expression)
        && Types.HasVariable(expression, scope, expression is NameSyntax ? NamePrecedence.Variable : NamePrecedence.Constant)
        && Types.Type(expression, scope).Variables().Any(term => variables.Find(term.Name!, scope) is not null);

    private bool ReportsUnknownName(ExpressionSyntax expression, BindingScope scope)
    {
        var term = Types.Type(expression, scope);
        return term.IsUnsettled || term.Variables().Any(name => variables.Read(name, asNumber: false) is null);
    }

    private KnownStateAtom? KnownState(AtomSyntax atom, BindingScope scope, Knower? knower, string text)
    {
        if (atom.Sides[0].Items is not [var item and not RangeSyntax])
            return Refuse<KnownStateAtom>(atom.Braces, "an atom", "States are known one qubit at a time: `{1} and {2}`.", scope);
        if (knower is null)
        {
            context.Report(Errors.KnownStateOutsideK(atom.Braces, text), scope);
            return null;
        }
        return (knower.Agent, symbols.Qubit(item, scope)) is ({ } agent, { } qubit)
            ? new(agent, qubit) { Span = atom.Span, Text = text }
            : null;
    }

    private Atom? AboutQubits(AtomSyntax atom, BindingScope scope, string text)
    {
        var (leftSide, rightSide) = (atom.Sides[0], atom.Sides[1]);
        if (leftSide.Items.Any(item => IsInit(item) || StateBinder.IsState(item, scope)))
            return Refuse<Atom>(leftSide.Span, "a list of qubits", "The qubits stand on the left: `{3 = init(1)}`.", scope);
        // Where only a state fits, neither a constant nor a variable hides the name of one.
        var isFamily = leftSide.Items is [RangeSyntax] or [_, _, ..] && rightSide.Items is [NameSyntax word]
            && StateBinder.IsFamily(word);
        if (!isFamily && rightSide.Items is [var only] && IsAboutVariables(only, scope))
            return Refuse<Atom>(rightSide.Span, "a qubit", "An atom about variables has one on its left. Swap the sides.", scope);

        var left = Qubits(leftSide.Items, leftSide.Span, scope);
        switch (rightSide.Items)
        {
            case [UnknownStateSyntax unknown]:
                return Refuse<Atom>(unknown.Span, "a state to compare with", "`init(1)` is the state in which 1 began.", scope);
            case [var state] when StateBinder.IsState(state, scope) || (isFamily && left is { Length: > 1 }):
                return (left, states.State(state, left?.Length, scope)) is ({ } qubits, { } literal)
                    ? new StateAtom(qubits, literal) { Span = atom.Span, Text = text }
                    : null;
        }

        var init = rightSide.Items is [CallSyntax call] && IsInit(call) ? call : null;
        if ((left, Qubits(init?.Arguments ?? rightSide.Items, rightSide.Span, scope)) is not ({ } now, { } right))
            return null;
        if (now.Length != right.Length)
        {
            context.Report(Errors.SidesDiffer(atom.Braces, now.Length, right.Length), scope);
            return null;
        }
        return init is null
            ? new SameStateAtom(now, right) { Span = atom.Span, Text = text }
            : new InitAtom(now, right) { Span = atom.Span, Text = text };
    }

    private ImmutableArray<QubitId>? Qubits(ImmutableArray<ExpressionSyntax> list, TextSpan span, BindingScope scope)
    {
        var qubits = symbols.List(list, scope, declaresStates: false, out var isComplete);
        if (isComplete && qubits.Count == 0)
            context.Report(Errors.NoQubits(span), scope);
        return isComplete && qubits.Count > 0 ? [.. qubits.Select(listed => listed.Qubit)] : null;
    }

    private T? Refuse<T>(TextSpan span, string wanted, string? hint, BindingScope scope)
    {
        context.Report(Errors.Misplaced(span, context.Quote(span), wanted, hint), scope);
        return default;
    }
}
