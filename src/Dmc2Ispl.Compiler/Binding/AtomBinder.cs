using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>Binds what stands between braces in a formula: about bits if its left side has one, otherwise about qubits.</summary>
internal sealed class AtomBinder(BindingContext context, NumberBinder numbers, StateBinder states, Roster roster, FormulaBits names)
{
    private readonly BitBinder bits = new(context, numbers, names);

    public HasAtom? Has(HasSyntax has, Scope scope)
    {
        var agent = has.Agent.Items is [var only]
            ? roster.Agent(only, scope)
            : Refuse<AgentId?>(has.Agent.Span, "an agent", null, scope);
        return (agent, roster.Qubit(has.Qubit, scope)) is ({ } holder, { } qubit)
            ? new(holder, qubit) { Span = has.Span, Text = new Label(context, numbers, has.Braces).WorkOut(has, scope).ToString() }
            : null;
    }

    public Formula? Atom(AtomSyntax atom, Scope scope, Knower? knower)
    {
        var text = new Label(context, numbers, atom.Braces).WorkOut(atom, scope).ToString();
        if (atom.Sides is [{ Items: [NameSyntax word] }] && scope.Find(word.Word) is null && !names.Has(word.Word, scope))
        {
            if (word.Is("done"))
                return new DoneAtom { Span = atom.Span, Text = text };
            if (word.Is("deadlock"))
                return new DeadlockAtom { Span = atom.Span, Text = text };
        }
        if (bits.AnyHasBit(atom.Sides[0].Items, scope))
            return AboutBits(atom, scope) is { } expression ? new BitAtom(expression) { Span = atom.Span, Text = text } : null;
        switch (atom.Comparisons)
        {
            case []:
                return KnownState(atom, scope, knower, text);
            case [Operator.Equal]:
                return AboutQubits(atom, scope, text);
            case [Operator.Unequal]:
                var sides = atom.Sides.Select(side => new Label(context, numbers, side.Span).WorkOut(side.Items, scope));
                var equal = AboutQubits(atom, scope, $"{{{string.Join(" = ", sides)}}}");
                return equal is null ? null : new Not(equal) { Span = atom.Span };
            default:
                return Refuse<Formula>(atom.Braces, "an atom", "Qubits are compared once, with `=` or `!=`.", scope);
        }
    }

    private static bool IsInit(ExpressionSyntax expression) => expression is CallSyntax call && call.Name.Is("init");

    private Expression? AboutBits(AtomSyntax atom, Scope scope)
    {
        // `{nn = init(1)}` and `{nn, 2 = 3, 4}` have a misspelt constant, and not a bit in the wrong place.
        var list = atom.Sides.FirstOrDefault(side => side.Items.Length > 1);
        var right = atom.Sides[^1].Items[0];
        var looksLikeQubits = list is not null || IsInit(right) || (right is not NameSyntax && StateBinder.IsState(right, scope));
        if (looksLikeQubits && atom.Sides[0].Items.Any(item => ReportsUnknownName(item, scope)))
            return null;
        if (list is not null)
            return Refuse<Expression>(list.Span, "a bit expression", "Bits are compared one at a time: `{a} and {b}`.", scope);

        ImmutableArray<ExpressionSyntax> operands = [.. atom.Sides.Select(side => side.Items[0])];
        var span = atom.Sides[0].Span.Through(atom.Sides[^1].Span);
        return bits.Expression(operands is [var only] ? only : new ChainSyntax(span, operands, atom.Comparisons), scope);
    }

    private bool IsKnownBit(ExpressionSyntax name, Scope scope) =>
        bits.HasBit(name, scope) && context.Quietly(() => names.Read(name, scope)) is not null;

    private bool ReportsUnknownName(ExpressionSyntax expression, Scope scope) => expression switch
    {
        NameSyntax or QualifiedSyntax => bits.HasBit(expression, scope) && names.Read(expression, scope) is null,
        FoldSyntax => false,
        _ => expression.Parts.Any(part => ReportsUnknownName(part, scope)),
    };

    private KnownStateAtom? KnownState(AtomSyntax atom, Scope scope, Knower? knower, string text)
    {
        if (atom.Sides[0].Items is not [var item and not RangeSyntax])
            return Refuse<KnownStateAtom>(atom.Braces, "an atom", "States are known one qubit at a time: `{1} and {2}`.", scope);
        if (knower is null)
        {
            context.Report(Errors.KnownStateOutsideK(atom.Braces, text), scope);
            return null;
        }
        return (knower.Agent, roster.Qubit(item, scope)) is ({ } agent, { } qubit)
            ? new(agent, qubit) { Span = atom.Span, Text = text }
            : null;
    }

    private Atom? AboutQubits(AtomSyntax atom, Scope scope, string text)
    {
        var (leftSide, rightSide) = (atom.Sides[0], atom.Sides[1]);
        if (leftSide.Items.Any(item => IsInit(item) || StateBinder.IsState(item, scope)))
            return Refuse<Atom>(leftSide.Span, "a list of qubits", "The qubits stand on the left: `{3 = init(1)}`.", scope);
        if (rightSide.Items is [NameSyntax or QualifiedSyntax] && IsKnownBit(rightSide.Items[0], scope))
            return Refuse<Atom>(rightSide.Span, "a qubit", "An atom about bits has one on its left. Swap the sides.", scope);

        var left = Qubits(leftSide.Items, leftSide.Span, scope);
        switch (rightSide.Items)
        {
            case [UnknownStateSyntax unknown]:
                return Refuse<Atom>(unknown.Span, "a state to compare with", "`init(1)` is the state in which 1 began.", scope);
            case [var state] when StateBinder.IsState(state, scope):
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

    private ImmutableArray<QubitId>? Qubits(ImmutableArray<ExpressionSyntax> list, TextSpan span, Scope scope)
    {
        var qubits = roster.List(list, scope, declaresStates: false, out var isComplete);
        if (isComplete && qubits.Count == 0)
            context.Report(Errors.NoQubits(span), scope);
        return isComplete && qubits.Count > 0 ? [.. qubits.Select(listed => listed.Qubit)] : null;
    }

    private T? Refuse<T>(TextSpan span, string wanted, string? hint, Scope scope)
    {
        context.Report(Errors.Misplaced(span, context.Quote(span), wanted, hint), scope);
        return default;
    }
}
