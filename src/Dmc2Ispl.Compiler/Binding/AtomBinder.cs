using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>Binds what stands between braces in a formula. It is about bits if its left side has one, and otherwise about qubits.</summary>
internal sealed class AtomBinder : IBitNames
{
    private readonly BindingContext context;
    private readonly NumberBinder numbers;
    private readonly StateBinder states;
    private readonly Roster roster;
    private readonly List<AgentDraft> agents;
    private readonly ILookup<string, BitDeclaration> bitsByName;
    private readonly BitBinder bits;

    public AtomBinder(BindingContext context, NumberBinder numbers, StateBinder states, Roster roster, List<AgentDraft> agents)
    {
        (this.context, this.numbers, this.states, this.roster, this.agents) = (context, numbers, states, roster, agents);
        bitsByName = roster.Bits.ToLookup(bit => bit.Name);
        bits = new(context, numbers, this);
    }

    public HasAtom? Has(HasSyntax has, Scope scope)
    {
        var agent = has.Agent.Items is [var only] ? roster.Agent(only, scope) : Refuse<AgentId?>(has.Agent.Span, "an agent", null, scope);
        return (agent, roster.Qubit(has.Qubit, scope)) is ({ } holder, { } qubit)
            ? new(holder, qubit) { Span = has.Span, Text = new Label(context, numbers, has.Braces).WorkOut(has, scope).ToString() }
            : null;
    }

    public Formula? Atom(AtomSyntax atom, Scope scope, Knower? knower)
    {
        var text = new Label(context, numbers, atom.Braces).WorkOut(atom, scope).ToString();
        var left = atom.Sides[0];
        if (atom.Sides is [{ Items: [NameSyntax word] }] && scope.Find(word.Word) is null && !bitsByName.Contains(word.Word))
        {
            if (word.Is("done"))
                return new DoneAtom { Span = atom.Span, Text = text };
            if (word.Is("deadlock"))
                return new DeadlockAtom { Span = atom.Span, Text = text };
        }
        if (bits.AnyHasBit(left.Items, scope))
            return AboutBits(atom, scope) is { } expression ? new BitAtom(expression) { Span = atom.Span, Text = text } : null;
        if (atom.Sides.Length == 1)
            return KnownState(atom, scope, knower, text);
        if (atom.Comparisons is not [Operator.Equal or Operator.Unequal])
            return Refuse<Formula>(atom.Braces, "an atom", "Qubits are compared once, with `=` or `!=`.", scope);
        if (atom.Comparisons[0] == Operator.Equal)
            return AboutQubits(atom, scope, text);

        // Neither side of an atom about qubits holds a comparison outside parentheses, so its own is between the sides.
        var leftText = new Label(context, numbers, left.Span).WorkOut(left.Items, scope);
        var rightText = new Label(context, numbers, atom.Sides[1].Span).WorkOut(atom.Sides[1].Items, scope);
        return AboutQubits(atom, scope, $"{{{leftText} = {rightText}}}") is { } equal ? new Not(equal) { Span = atom.Span } : null;
    }

    bool IBitNames.Has(string name, Scope scope) => bitsByName.Contains(name);

    Bit? IBitNames.Read(ExpressionSyntax name, Scope scope)
    {
        if (name is QualifiedSyntax qualified)
            return (roster.Agent(qualified.Agent, scope), numbers.Name(qualified.Bit, scope)) is ({ } id, { } own) ? OwnBit(agents[id.Value], own, qualified.Bit, scope) : null;

        var plain = (NameSyntax)name;
        if (numbers.Name(plain, scope) is not { } spelt)
            return null;
        var owners = bitsByName[spelt].Take(3).ToList();
        if (owners is [var only])
            return new AgentBit(only.Id);
        if (owners.Count > 0)
            context.Report(Errors.AmbiguousBit(name.Span, spelt, owners.ConvertAll(bit => roster.AgentNames[bit.Owner.Value])), scope);
        else if (context.WantsUnknown(plain))
            context.Report(Errors.UnknownBit(name.Span, spelt, roster.QubitNames.Exists(qubit => qubit.Name == spelt), roster.Bits.Select(bit => bit.Name).Concat(scope.Names()).Concat(["done", "deadlock"])), scope);
        return null;
    }

    private AgentBit? OwnBit(AgentDraft agent, string name, NameSyntax syntax, Scope scope)
    {
        if (!agent.Bits.TryGetValue(name, out var bit) && context.WantsUnknown(syntax))
        {
            var owner = bitsByName[name].Select(other => roster.AgentNames[other.Owner.Value]).FirstOrDefault();
            context.Report(Errors.NotHerBit(syntax.Span, agent.Name, name, owner, agent.Bits.Keys), scope);
        }
        return bit;
    }

    private BitExpression? AboutBits(AtomSyntax atom, Scope scope)
    {
        if (atom.Sides.FirstOrDefault(side => side.Items.Length > 1) is { } list && bits.AnyHasBit(atom.Sides[0].Items, scope))
            return UnknownNames(atom.Sides[0], scope) ? null : Refuse<BitExpression>(list.Span, "a bit expression", "Bits are compared one at a time: `{a = 0} and {b = 1}`.", scope);

        // `{nn = init(1)}` has a misspelt constant, and not a bit that is compared with a state.
        if (atom.Sides[^1].Items[0] is var right && (right is CallSyntax call && call.Name.Is("init") || StateBinder.IsState(right, scope) && right is not NameSyntax) && UnknownNames(atom.Sides[0], scope))
            return null;
        ImmutableArray<ExpressionSyntax> operands = [.. atom.Sides.Select(side => side.Items[0])];
        return bits.Expression(operands is [var only] ? only : new ChainSyntax(atom.Sides[0].Span.Through(atom.Sides[^1].Span), operands, atom.Comparisons), scope);
    }

    /// <summary>Reports the first name of a side that is no bit, and says whether there is one.</summary>
    private bool UnknownNames(SideSyntax side, Scope scope) => side.Items.Any(item => UnknownNames(item, scope));

    private bool UnknownNames(ExpressionSyntax expression, Scope scope) => expression switch
    {
        NameSyntax or QualifiedSyntax => bits.HasBit(expression, scope) && ((IBitNames)this).Read(expression, scope) is null,
        FoldSyntax => false,
        _ => expression.Parts.Any(part => UnknownNames(part, scope)),
    };

    private KnownStateAtom? KnownState(AtomSyntax atom, Scope scope, Knower? knower, string text)
    {
        if (atom.Sides[0].Items is not [var item and not RangeSyntax])
            return Refuse<KnownStateAtom>(atom.Braces, "an atom", "Knowing a state is said of one qubit at a time: `{1} and {2}`.", scope);
        if (knower is null)
        {
            context.Report(Errors.KnownStateOutsideK(atom.Braces, text), scope);
            return null;
        }
        return (knower.Agent, roster.Qubit(item, scope)) is ({ } agent, { } qubit) ? new(agent, qubit) { Span = atom.Span, Text = text } : null;
    }

    private Atom? AboutQubits(AtomSyntax atom, Scope scope, string text)
    {
        var (leftSide, rightSide) = (atom.Sides[0], atom.Sides[1]);
        if (leftSide.Items.Any(item => item is CallSyntax call && call.Name.Is("init") || StateBinder.IsState(item, scope)))
            return Refuse<Atom>(leftSide.Span, "a list of qubits", "The qubits stand on the left: `{3 = init(1)}`, `{3 = |+>}`.", scope);
        if (rightSide.Items is [var other] && other is NameSyntax or QualifiedSyntax && bits.HasBit(other, scope) && context.Quietly(() => ((IBitNames)this).Read(other, scope)) is not null)
            return Refuse<Atom>(other.Span, "a qubit", "An atom is about bits only if its left side has one. Swap the sides.", scope);

        var left = Qubits(leftSide.Items, leftSide.Span, scope);
        switch (rightSide.Items)
        {
            case [UnknownStateSyntax unknown]:
                return Refuse<Atom>(unknown.Span, "a state to compare with", "`init(1)` is the state in which qubit 1 began.", scope);
            case [var state] when StateBinder.IsState(state, scope):
                return (left, states.State(state, left?.Length, scope)) is ({ } qubits, { } literal)
                    ? new StateAtom(qubits, literal) { Span = atom.Span, Text = text }
                    : null;
        }

        var init = rightSide.Items is [CallSyntax function] && function.Name.Is("init") ? function : null;
        if ((left, Qubits(init?.Arguments ?? rightSide.Items, rightSide.Span, scope)) is not ({ } now, { } right))
            return null;
        if (now.Length != right.Length)
        {
            context.Report(Errors.SidesDiffer(atom.Braces, now.Length, right.Length), scope);
            return null;
        }
        return init is null ? new SameStateAtom(now, right) { Span = atom.Span, Text = text } : new InitAtom(now, right) { Span = atom.Span, Text = text };
    }

    private ImmutableArray<QubitId>? Qubits(ImmutableArray<ExpressionSyntax> list, TextSpan span, Scope scope)
    {
        var qubits = roster.List(list, scope, declaresStates: false, out var isComplete);
        if (isComplete && qubits.Count == 0)
            context.Report(Errors.EmptyList(span, "qubit"), scope);
        return isComplete && qubits.Count > 0 ? [.. qubits.Select(listed => listed.Qubit)] : null;
    }

    private T? Refuse<T>(TextSpan span, string wanted, string? hint, Scope scope)
    {
        context.Report(Errors.Misplaced(span, context.Quote(span), wanted, hint), scope);
        return default;
    }
}
