using System.Numerics;
using Antlr4.Runtime.Tree;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>
/// Branches, loops and calls. There are no jumps, so <c>break</c> and its like each set a flag. Where an outcome decides
/// whether one is set, the statements after it stand under a test.
/// </summary>
internal sealed class QasmControlFlow(QasmInterpreter run)
{
    private const int MostNestedRounds = 32;

    private readonly QasmVariable continued = new(DataType.Bit, 0);
    private readonly QasmVariable broken = new(DataType.Bit, 0);
    private readonly QasmVariable returned = new(DataType.Bit, 0);
    private readonly QasmVariable ended = new(DataType.Bit, 0);

    private SymbolicBit HasLeft =>
        run.Logic.Or(run.Logic.Or(Flag(continued), Flag(broken)), run.Logic.Or(Flag(returned), Flag(ended)));

    public void RunGlobal(StatementContext statement, QasmScope global)
    {
        // An error may have left one of these set.
        continued.Value = broken.Value = returned.Value = DataType.Bit.Zero;
        RunUnlessLeft(statement, global);
    }

    public void Run(BlockContext block, QasmScope scope)
    {
        foreach (var statement in block._statements.TakeWhile(_ => HasLeft != SymbolicBit.One))
            RunUnlessLeft(statement, scope);
    }

    public void Steer(StatementContext statement, QasmScope scope)
    {
        switch (statement)
        {
            case NestedContext nested:
                Run(nested.block(), scope.Inner());
                break;
            case BranchContext branch:
                run.Forks.Fork(run.Expressions.Truth(branch.test, scope), () => Arm(branch.then), () => Arm(branch.otherwise));
                break;
            case LoopContext loop:
                Loop(loop, scope);
                break;
            case SelectionContext selection:
                Select(selection, scope);
                break;
            case JumpContext { word: var word }:
                if (word.Type != END && !scope.IsInLoop)
                    throw new QasmFault(Errors.QasmMisplaced(word.Span(), $"`{word.Text}`", "in a loop"));
                if (word.Type == END && scope.IsInExpression)
                    throw new QasmFault(Errors.QasmUnsupported(word.Span(), "`end` in the middle of an expression", null));
                Set(word.Type == END ? ended : word.Type == BREAK ? broken : continued, true);
                break;
            case ExitContext exit:
                Return(exit, scope);
                break;
        }

        void Arm(StatementContext? arm)
        {
            if (arm is not null)
                run.Statements.Run(arm, scope.Inner());
        }
    }

    /// <summary>The rounds are written out for as long as no outcome has a say in whether there is another.</summary>
    public void While(RepetitionContext loop, QasmScope scope)
    {
        var goesOn = run.Forks.NewVariable(DataType.Bit);
        do
        {
            run.Buffer.CountRepetitions(1);
            Round();
        }
        while (Flag(goesOn) == SymbolicBit.One);
        try
        {
            if (Flag(goesOn) != SymbolicBit.Zero)
                run.Forks.WholeOrNothing(() => new SymbolicLoop(run.Buffer, run.Forks, loop.Start.Span()).Repeat(goesOn, Round));
        }
        catch (QasmFault fault)
        {
            // In a loop a counter may have any value of its type, and so seem to be out of range as an index.
            run.Forks.Fork(Flag(goesOn), () => Nest(MostNestedRounds, fault), () => { });
        }
        Set(broken, false);

        // Each round stands inside the test of the one before, where a counter is still known.
        void Nest(int left, QasmFault fault) => UnlessLeft(() => run.Forks.Fork(run.Expressions.Truth(loop.test, scope), () =>
        {
            run.Buffer.CountRepetitions(left > 0 ? 1 : throw fault);
            Body();
            Nest(left - 1, fault);
        }, () => { }));

        void Round()
        {
            Set(goesOn, false);
            UnlessLeft(() => run.Forks.Fork(run.Expressions.Truth(loop.test, scope), Body, () => { }));
        }

        void Body()
        {
            run.Statements.Run(loop.body, scope.Inner(isLoop: true));
            Set(continued, false);
            run.Forks.Set(goesOn, QasmWord.Of(run.Logic.Not(HasLeft)));
        }
    }

    public QasmValue Call(
        Subroutine subroutine, ImmutableArray<QasmValue> arguments, ExpressionsContext? written, TextSpan span,
        bool isInExpression)
    {
        var (syntax, parameters) = (subroutine.Syntax, subroutine.Syntax._parameters);
        if (arguments.Length != parameters.Count)
            throw new QasmFault(Errors.QasmCount(span, syntax.name.Text, parameters.Count, "argument", arguments.Length));
        run.Operands.DistinctQubits(arguments.OfType<QasmQubits>().SelectMany(qubits => qubits.Members), span);

        var result = syntax.result is null
            ? null
            : run.Forks.NewVariable(run.Declarations.TypeOf(syntax.result, subroutine.Scope));
        var scope = subroutine.Scope.ForCall(new(result, isInExpression));
        scope.Define(syntax.name, subroutine);
        for (var i = 0; i < arguments.Length; i++)
            run.Declarations.Pass(parameters[i], arguments[i], written!._items[i].Span(), scope);
        run.Buffer.Call(() => Run(syntax.body, scope));
        if (result is not null && !AlwaysReturns(syntax.body))
            UnlessLeft(() => throw new QasmFault(Errors.QasmNoValue(span, "the subroutine can end without a `return`")));
        Set(returned, false);
        return result?.Value ?? QasmValue.Nothing;
    }

    public void UnlessLeft(Action action)
    {
        var hasLeft = HasLeft;
        if (hasLeft == SymbolicBit.Zero)
        {
            action();
            return;
        }
        run.Forks.Fork(hasLeft, () => { }, () =>
        {
            foreach (var flag in (ReadOnlySpan<QasmVariable>)[continued, broken, returned, ended])
                Set(flag, false);
            action();
        });
    }

    private static bool AlwaysReturns(BlockContext? block) => block is not null && block._statements.Any(AlwaysReturns);

    private static bool AlwaysReturns(StatementContext? statement) => statement switch
    {
        NestedContext nested => AlwaysReturns(nested.block()),
        BoxContext box => AlwaysReturns(box.body),
        RepetitionContext { test: LiteralContext { token.Text: "true" } } loop => !Breaks(loop.body),
        BranchContext branch => AlwaysReturns(branch.then) && AlwaysReturns(branch.otherwise),
        SelectionContext selection => selection._cases.All(arm => AlwaysReturns(arm.body)) && AlwaysReturns(selection.block()),
        _ => statement is ExitContext,
    };

    private static bool Breaks(IParseTree node) => node is JumpContext { word.Type: BREAK }
        || (node is not (ExpressionContext or LoopContext or RepetitionContext)
            && Enumerable.Range(0, node.ChildCount).Any(child => Breaks(node.GetChild(child))));

    private static SymbolicBit Flag(QasmVariable flag) => ((QasmWord)flag.Value)[0];

    private void Set(QasmVariable flag, bool value) => run.Forks.Set(flag, QasmWord.Of(SymbolicBit.Of(value)));

    private void RunUnlessLeft(StatementContext statement, QasmScope scope)
    {
        if (QasmStatements.Declares(statement))
            run.Statements.Run(statement, scope);
        else
            UnlessLeft(() => run.Statements.Run(statement, scope));
    }

    private void Return(ExitContext exit, QasmScope scope)
    {
        if (scope.Frame is not { Result: var result })
            throw new QasmFault(Errors.QasmMisplaced(exit.Start.Span(), "`return`", "in a subroutine"));
        if (result is null != exit.value is null)
            throw new QasmFault(Errors.QasmCount(exit.Span(), "return", result is null ? 0 : 1, "value", result is null ? 1 : 0));
        if (result is not null)
            run.Casts.Store(
                new VariableReference(result), run.Expressions.Evaluate(exit.value!, scope), exit.Span(), exit.value!.Span());
        Set(returned, true);
    }

    private void Loop(LoopContext loop, QasmScope scope)
    {
        if (loop.range() is { } range)
        {
            LoopOverRange(loop, range, scope);
        }
        else if (loop.set() is { } set)
        {
            var members = run.Expressions.Evaluate(set.expressions(), scope);
            Repeat(loop, members.Length, _ => SymbolicBit.One, i => members[i], set.Span(), scope);
        }
        else
        {
            var value = run.Forks.Collapse(run.Casts.Load(run.Operands.Resolve(loop.source, scope)));
            if (value is not QasmWord { Type.Sort: TypeKind.Bits } bits)
                throw new QasmFault(Errors.QasmType(loop.source.Span(), "a range, a set or a register of bits", value.Kind));
            Repeat(loop, bits.Type.Width, _ => SymbolicBit.One, i => QasmWord.Of(bits[i]), loop.source.Span(), scope);
        }
    }

    /// <summary>If outcomes decide the range, there are as many rounds as it can have, and each stands under a test.</summary>
    private void LoopOverRange(LoopContext loop, RangeContext range, QasmScope scope)
    {
        var (parts, span, most) = (run.Operands.Parts(range, scope), range.Span(), 0);
        if (parts.Length == 1 || parts[0] == QasmValue.Nothing || parts[2] == QasmValue.Nothing)
            throw new QasmFault(Errors.QasmNoValue(span, "the range of a loop needs both its ends"));
        var rounds = (QasmWord)run.Forks.Collapse(run.Forks.Cases(parts, known =>
        {
            var count =
                QasmOperands.Count(
                    Casts.WholeOf(known[0], span), QasmOperands.StepOf(known[1], span), Casts.WholeOf(known[2], span));
            most = Math.Max(most, (int)BigInteger.Min(count, int.MaxValue));
            return QasmWord.Of(count);
        }));
        var (first, step) = (parts[0], parts[1] == QasmValue.Nothing ? QasmWord.Of(1) : parts[1]);
        Repeat(loop, most, i => run.Logic.Less(QasmWord.Of(i), rounds), Member, span, scope);

        QasmValue Member(int i) =>
            run.Arithmetic.Binary(PLUS, first, run.Arithmetic.Binary(TIMES, QasmWord.Of(i), step, span), span);
    }

    private void Repeat(
        LoopContext loop, int most, Func<int, SymbolicBit> isRun, Func<int, QasmValue> member, TextSpan span, QasmScope scope)
    {
        // Early drafts of version 3, which some exporters still write, give the variable no type.
        DataType? type = loop.type() is { } written ? run.Declarations.TypeOf(written, scope) : null;
        for (var i = 0; i < most && HasLeft != SymbolicBit.One; i++)
        {
            run.Buffer.CountRepetitions(1);
            UnlessLeft(() => run.Forks.Fork(isRun(i), () => Round(member(i)), () => { }));
        }
        Set(broken, false);

        void Round(QasmValue value)
        {
            var inner = scope.Inner(isLoop: true);
            if (type is null)
                inner.Declare(loop.name, value);
            else
                run.Declarations.DeclareCopy(loop.name, type.Value, value, span, inner);
            run.Statements.Run(loop.body, inner);
            Set(continued, false);
        }
    }

    private void Select(SelectionContext selection, QasmScope scope)
    {
        var value = run.Expressions.Evaluate(selection.value, scope);
        HashSet<BigInteger> seen = [];
        var tests = selection._cases.Select(
            arm => run.Expressions.IsAmong(value, arm.labels._items.Select(Label), arm.labels.Span())).ToList();
        From(0);

        QasmValue Label(ExpressionContext label) => run.Expressions.Whole(label, scope) is var number && seen.Add(number)
            ? QasmWord.Of(number)
            : throw new QasmFault(Errors.QasmCaseTwice(label.Span()));

        void From(int at)
        {
            if (at < tests.Count)
                run.Forks.Fork(tests[at], () => Run(selection._cases[at].body, scope.Inner()), () => From(at + 1));
            else if (selection.block() is { } otherwise)
                Run(otherwise, scope.Inner());
        }
    }
}
