using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Constants;

/// <summary>Works out numbers, and with them indices and the names that they are part of.</summary>
internal sealed class NumberBinder(BindingContext context)
{
    /// <summary>Up to here a number stands for the whole one beside it, with a warning if rounding is not the cause.</summary>
    private const double NearlyWhole = 1e-9;

    private int constantsInProgress;
    private ConstantSymbol? lastOverrideRead;

    /// <summary>Grows whenever a constant, a loop variable or a parameter is read.</summary>
    public long SymbolsRead { get; private set; }

    /// <summary>Grows whenever a constant is read that shares its name with a variable.</summary>
    public long NamesakesRead { get; private set; }

    public RangeExpander Ranges => field ??= new(context, this);

    public ConstantBits Bits => field ??= new(context, this);

    public ConstantTables Tables => field ??= new(context, this);

    public ConstantDeclarations Declarations => field ??= new(context, this);

    public static bool IsPi(NameSyntax name) => name.Is("pi") || name is { Word: "π", Indices: [] };

    public Symbol? SymbolOf(NameSyntax name, BindingScope scope) =>
        name.Indices.IsEmpty ? scope.Find(name.Word)
        : scope.Find(name.Word) is TableSymbol table ? table
        : scope.Frame is { Macro.HasIndexedParameters: true } && Name(name, scope) is { } spelt ? scope.Find(spelt)
        : null;

    /// <summary>Replaces a parameter by its argument, through all calls. False if it has none yet.</summary>
    public bool TryResolve(ref ExpressionSyntax expression, ref BindingScope scope)
    {
        context.CountWork(expression.Span);
        while (scope.Frame is not null && expression is NameSyntax name && SymbolOf(name, scope) is MacroParameter parameter)
        {
            SymbolsRead++;
            context.Index?.Add(name, NameKind.Parameter, parameter.Declared);
            if (parameter.Argument is null)
                return false;
            (expression, scope) = (parameter.Argument, parameter.Caller);
            context.CountWork(expression.Span);
        }
        return true;
    }

    /// <summary>A finite number. A comparison is 0 or 1.</summary>
    public double? Number(ExpressionSyntax expression, BindingScope scope) => Fold(expression, scope)?.Value;

    public RoundedValue? Fold(ExpressionSyntax expression, BindingScope scope)
    {
        if (!TryResolve(ref expression, ref scope))
            return null;
        var value = expression switch
        {
            NumberSyntax number => RoundedValue.Of(number.Value, number.HasLostDigits),
            NameSyntax name => Named(name, scope),
            PrefixSyntax { Operator: SyntaxOperator.Not } not =>
                IsTrue(not.Operand, scope) is { } truth ? RoundedValue.Of(!truth) : null,
            PrefixSyntax sign => Fold(sign.Operand, scope) is not { } operand ? null
                : operand with { Value = sign.Operator == SyntaxOperator.Minus ? 0 - operand.Value : operand.Value },
            ChainSyntax { IsLogical: true } chain => Bits.Truth(chain, scope) is { } truth ? RoundedValue.Of(truth) : null,
            ChainSyntax { Operators: not [SyntaxOperator.By] } chain => Chain(chain, scope),
            CallSyntax call when NumberFunctions.Extremum(call) is { } op =>
                call.Arguments.Select(argument => Fold(argument, scope)).ToList()
                    .Aggregate((a, b) => RoundedValue.Pick(op, a, b)),
            CallSyntax call =>
                NumberFunctions.Find(context, call, scope) is { } function
                    ? Fold(call.Arguments[0], scope)?.Apply(function)
                    : null,
            FoldSyntax fold when fold.IsSum || fold.IsCount => Sum(fold, scope),
            _ => NotANumber(expression, scope),
        };
        if (value is not { } known || double.IsFinite(known.Value))
            return value;
        context.ReportAtCall(Errors.NotFinite(expression.Span, context.Quote(expression.Span)), scope);
        return null;
    }

    /// <summary>Whether a number is other than 0.</summary>
    public bool? IsTrue(ExpressionSyntax expression, BindingScope scope) =>
        Fold(expression, scope) is { } value ? Compare(value, SyntaxOperator.Unequal, default, expression, scope) : null;

    /// <param name="role">What must be whole, to start a sentence.</param>
    /// <param name="mayBeHuge">The caller has a smaller bound of its own.</param>
    public double? Whole(ExpressionSyntax expression, BindingScope scope, string role, bool mayBeHuge = false)
    {
        lastOverrideRead = null;
        if (Fold(expression, scope) is not { } value)
            return null;
        if (!value.HasUnits && !(mayBeHuge && Math.Abs(value.Value) >= Evaluator.LargestExact))
        {
            context.ReportAtCall(Errors.TooLarge(expression.Span, role), scope);
            return null;
        }
        if (AsWhole(value, expression, scope) is { } whole)
            return whole;
        var blamed = !context.IsQuiet && lastOverrideRead?.Value is { IsWhole: false } ? lastOverrideRead : null;
        var define = blamed is null ? null : $"{blamed.Syntax.Name.Word}={blamed.Override}";
        context.ReportAtCall(Errors.NotWhole(expression.Span, role, value.Value, define), scope);

        // The command line is at fault, so the constant's other uses get no error of their own.
        blamed?.Value = null;
        return null;
    }

    /// <summary>A number that stands for a bit.</summary>
    public bool? ZeroOrOne(ExpressionSyntax expression, BindingScope scope) =>
        Fold(expression, scope) is { } value ? ZeroOrOne(value, expression, scope) : null;

    public bool? ZeroOrOne(RoundedValue value, ExpressionSyntax expression, BindingScope scope)
    {
        if (AsWhole(value, expression, scope) is { } whole and (0 or 1))
            return whole == 1;
        context.ReportAtCall(Errors.NotZeroOrOne(expression.Span, value.Value), scope);
        return null;
    }

    /// <summary>The name with its indices worked out: <c>s[3]</c>.</summary>
    public string? Name(NameSyntax name, BindingScope scope)
    {
        var spelt = name.Word;
        foreach (var index in name.Indices)
        {
            if (Whole(index, scope, "An index") is not { } value)
                return null;
            spelt = $"{spelt}[{Quoting.Whole(value)}]";
            context.CountWork(name.Span, spelt.Length / 8);
        }
        return spelt;
    }

    public RoundedValue? Value(ConstantSymbol constant)
    {
        var name = constant.Syntax.Name;
        if (constant.IsFinished)
            return constant.Value;
        var wasQuiet = context.IsQuiet;
        context.IsQuiet = false;
        if (constant.IsStarted)
        {
            if (constant.Override is null)
                context.Report(Errors.CircularConstant(name.Span, name.Word), constant.Scope);
        }
        else
        {
            constant.IsStarted = true;
            context.Budget.Require(Limit.Nesting, ++constantsInProgress, "Too many constants wait for later ones", name.Span);
            constant.Value = constant.Override is { } text
                ? Overridden(constant, text)
                : Fold(constant.Syntax.Value, constant.Scope);
            constant.IsFinished = true;
            constantsInProgress--;
            context.Index?.Add(name, NameKind.Constant, name, value: constant.Value?.Value);
        }
        context.IsQuiet = wasQuiet;
        return constant.Value;
    }

    public RoundedValue? NotANumber(ExpressionSyntax expression, BindingScope scope)
    {
        if (context.Wants(expression.Span))
        {
            var comma = expression is TupleSyntax tuple ? context.DecimalCommaIn(tuple.Items) : null;
            var hint = expression switch
            {
                NoSignalSyntax => "Only the two signals of `Me` can be `-`.",
                ChainSyntax => "`by` gives a range its stride: `n..1 by -1`.",
                FoldSyntax =>
                    "Over a range, `count` adds up and `sum` is exclusive or. `all` and `any` stand outside the braces.",
                _ => null,
            };
            context.Report(comma ?? Errors.Misplaced(expression.Span, context.Quote(expression.Span), "a number", hint), scope);
        }
        return null;
    }

    private double? AsWhole(RoundedValue value, ExpressionSyntax expression, BindingScope scope)
    {
        var whole = Math.Round(value.Value) + 0.0;
        if (!value.IsWhole && Math.Abs(value.Value - whole) > NearlyWhole)
            return null;
        if (!value.IsWhole || value.HasLostPart)
            context.Report(Warnings.TakenAsWhole(expression.Span, context.Quote(expression.Span), whole), scope);
        return whole;
    }

    private RoundedValue? Overridden(ConstantSymbol constant, string text)
    {
        // The value's spans are not in the file, so its errors cannot be shown as they are.
        var syntax = SyntaxReader.ReadExpression(text, context.Budget);
        constant.OverrideIsLiteral = syntax is NumberSyntax or PrefixSyntax { Operand: NumberSyntax };
        var value = syntax is null ? null : context.Quietly(() => Fold(syntax, constant.Scope));
        if (value is null)
            context.Report(Errors.BadDefinedValue(constant.Syntax.Name.Word, text), constant.Scope);
        return value;
    }

    private RoundedValue? Named(NameSyntax name, BindingScope scope)
    {
        switch (scope.Find(name.Word))
        {
            case TableSymbol table:
                SymbolsRead++;
                return Tables.Entry(table, name, scope);
            case LoopVariable variable when name.Indices.IsEmpty:
                SymbolsRead++;
                context.Index?.Add(name, NameKind.LoopVariable, variable.Declared);
                return variable.Value;
            case ConstantSymbol constant when name.Indices.IsEmpty:
                SymbolsRead++;
                NamesakesRead += constant.IsAlsoVariable ? 1 : 0;
                lastOverrideRead = constant.Override is null ? lastOverrideRead : constant;
                var value = Value(constant);
                context.Index?.Add(name, NameKind.Constant, constant.Syntax.Name, value: value?.Value);
                return value;
        }
        if (IsPi(name))
            return RoundedValue.Of(Math.PI);
        if (context.WantsUnknown(name))
        {
            context.Report(
                Errors.UnknownConstant(name.Span, context.Quote(name.Span), name.Word, scope.Names().Append("pi")), scope);
        }
        return null;
    }

    private RoundedValue? Chain(ChainSyntax chain, BindingScope scope)
    {
        if (chain.IsComparison && !context.AcceptsChain(chain, isArithmetic: false, scope))
            return null;
        var result = Fold(chain.Operands[0], scope);
        for (var i = 0; i < chain.Operators.Length; i++)
        {
            result = (result, Fold(chain.Operands[i + 1], scope)) is not ({ } left, { } right) ? null
                : !double.IsFinite(left.Value) ? left
                : chain.IsComparison ? RoundedValue.Of(Compare(left, chain.Operators[i], right, chain, scope))
                : left.Apply(chain.Operators[i], right);
        }
        return result;
    }

    private bool Compare(RoundedValue left, SyntaxOperator op, RoundedValue right, ExpressionSyntax whole, BindingScope scope)
    {
        var truth = left.Compare(op, right, out var isDoubtful);
        if (isDoubtful)
            context.Report(Warnings.DifferenceLost(whole.Span), scope);
        return truth;
    }

    /// <summary>A <c>sum</c> is exclusive or even where it has no bit in it.</summary>
    private RoundedValue? Sum(FoldSyntax fold, BindingScope scope)
    {
        if (Ranges.Iterations(fold.Binding, scope) is not { } iterations)
            return null;
        var total = default(RoundedValue);
        foreach (var inner in iterations)
        {
            var term = fold.IsCount
                ? Fold(fold.Body, inner)
                : ZeroOrOne(fold.Body, inner) is { } bit ? RoundedValue.Of(bit) : null;
            if (term is null)
                return null;
            total = total.Apply(SyntaxOperator.Plus, term.Value);
        }
        return fold.IsCount ? total : total.Apply(SyntaxOperator.Mod, new(2));
    }
}
