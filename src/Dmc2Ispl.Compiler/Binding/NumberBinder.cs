using Dmc2Ispl.Resources;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>Works out numbers, and with them indices and the names that they are part of.</summary>
internal sealed class NumberBinder(BindingContext context)
{
    /// <summary>Rounding must not keep <c>n / 3 * 3</c> from being whole, or equal to <c>n</c>.</summary>
    private const double Rounding = 1e-9;

    private int constantsInProgress;
    private Constant? lastOverrideRead;

    /// <summary>Grows whenever a constant or a loop variable is read.</summary>
    public long SymbolsRead { get; private set; }

    /// <summary>Grows whenever a constant is read that shares its name with a bit.</summary>
    public long NamesakesRead { get; private set; }

    public static bool IsPi(NameSyntax name) => name.Is("pi") || name is { Word: "π", Indices: [] };

    public static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Rounding;

    public Symbol? SymbolOf(NameSyntax name, Scope scope) =>
        name.Indices.IsEmpty ? scope.Find(name.Word)
        : scope.Frame is { Macro.HasIndexedParameters: true } && Name(name, scope) is { } spelt ? scope.Find(spelt)
        : null;

    /// <summary>Replaces a parameter by its argument, through all calls. False if it has none yet.</summary>
    public bool TryResolve(ref ExpressionSyntax expression, ref Scope scope)
    {
        context.CountWork(expression.Span);
        while (scope.Frame is not null && expression is NameSyntax name && SymbolOf(name, scope) is Parameter parameter)
        {
            if (parameter.Argument is null)
                return false;
            (expression, scope) = (parameter.Argument, parameter.Caller);
            context.CountWork(expression.Span);
        }
        return true;
    }

    /// <summary>A finite number. A comparison is 0 or 1.</summary>
    public double? Number(ExpressionSyntax expression, Scope scope)
    {
        if (!TryResolve(ref expression, ref scope))
            return null;
        var value = expression switch
        {
            NumberSyntax number => number.Value,
            NameSyntax name => Named(name, scope),
            PrefixSyntax prefix => Number(prefix.Operand, scope) is not { } operand ? null : prefix.Operator switch
            {
                Operator.Minus => 0 - operand,
                Operator.Not => Math.Abs(operand) <= Rounding ? 1 : 0,
                _ => operand,
            },
            ChainSyntax chain => Chain(chain, scope),
            CallSyntax call => Function(call, scope),
            FoldSyntax fold => Parity(fold, scope),
            _ => NotANumber(expression, scope),
        };
        if (value is not { } known || double.IsFinite(known))
            return value;
        context.ReportAtCall(Errors.NotFinite(expression.Span, context.Quote(expression.Span)), scope);
        return null;
    }

    /// <param name="role">What must be whole, to start a sentence.</param>
    public double? Whole(ExpressionSyntax expression, Scope scope, string role)
    {
        lastOverrideRead = null;
        if (Number(expression, scope) is not { } value)
            return null;
        if (IsWhole(value))
            return Math.Round(value) + 0.0;
        var blamed = !context.IsQuiet && lastOverrideRead?.Value is { } given && !IsWhole(given) ? lastOverrideRead : null;
        var define = blamed is null ? null : $"{blamed.Syntax.Name.Word}={blamed.Override}";
        context.ReportAtCall(Errors.NotWhole(expression.Span, role, value, define), scope);

        // The command line is at fault, so the constant's other uses get no error of their own.
        blamed?.Value = null;
        return null;
    }

    /// <summary>The name with its indices worked out: <c>s[3]</c>.</summary>
    public string? Name(NameSyntax name, Scope scope)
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

    /// <summary>The values of a range, counted against the limit before the first is made.</summary>
    public IEnumerable<double>? Values(ExpressionSyntax expression, Scope scope)
    {
        if (expression is not RangeSyntax range)
        {
            context.Report(Errors.Misplaced(expression.Span, context.Quote(expression.Span), "a range", "A range is `1..n`."), scope);
            return null;
        }
        var (first, last) = (Whole(range.First, scope, "The start of a range"), Whole(range.Last, scope, "The end of a range"));
        if (first is not { } start || last is null)
            return null;
        var count = Math.Max(0, last.Value - start + 1);
        context.CountRepetitions(count, range.Span);
        return Enumerable.Range(0, (int)count).Select(offset => start + offset);
    }

    /// <summary>A scope for each index of a <c>for</c>, <c>sum</c>, <c>all</c> or <c>any</c>.</summary>
    public IEnumerable<Scope>? Iterations(BindingSyntax binding, Scope scope) => Values(binding.Range, scope)?.Select(value =>
    {
        context.CountWork(binding.Range.Span);
        return scope.With(binding.Variable, value);
    });

    /// <summary>The list with <c>1..3</c> and <c>s[1..3]</c> written out, or null if one of its ranges has an error.</summary>
    public ImmutableArray<ExpressionSyntax>? Expand(ImmutableArray<ExpressionSyntax> list, Scope scope)
    {
        if (!list.Any(HasRange))
            return list;
        var items = ImmutableArray.CreateBuilder<ExpressionSyntax>();
        var isWhole = true;
        foreach (var item in list)
            isWhole &= Expand(item, scope, items);
        return isWhole ? items.DrainToImmutable() : null;
    }

    public double? Value(Constant constant)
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
                : Number(constant.Syntax.Value, constant.Scope);
            constant.IsFinished = true;
            constantsInProgress--;
        }
        context.IsQuiet = wasQuiet;
        return constant.Value;
    }

    private static bool HasRange(ExpressionSyntax item) =>
        item is RangeSyntax || (item is NameSyntax name && name.Indices.Any(index => index is RangeSyntax));

    private bool Expand(ExpressionSyntax item, Scope scope, ImmutableArray<ExpressionSyntax>.Builder items)
    {
        if (!HasRange(item))
        {
            items.Add(item);
            return true;
        }
        var name = item as NameSyntax;
        var position = name?.Indices.TakeWhile(index => index is not RangeSyntax).Count() ?? 0;
        var range = name?.Indices[position] ?? item;
        return Values(range, scope)?.All(value =>
        {
            context.CountWork(item.Span, item.Parts.Length);
            var number = new NumberSyntax(range.Span, value);
            return Expand(name is null ? number : name with { Indices = name.Indices.SetItem(position, number) }, scope, items);
        }) ?? false;
    }

    private double? Overridden(Constant constant, string text)
    {
        // The value's spans are not in the file, so its errors cannot be shown as they are.
        var syntax = Reader.ReadExpression(text, context.Budget);
        constant.OverrideIsLiteral = syntax is NumberSyntax or PrefixSyntax { Operand: NumberSyntax };
        var value = syntax is null ? null : context.Quietly(() => Number(syntax, constant.Scope));
        if (value is null)
            context.Report(Errors.BadDefinedValue(constant.Syntax.Name.Word, text), constant.Scope);
        return value;
    }

    private double? Named(NameSyntax name, Scope scope)
    {
        switch (name.Indices.IsEmpty ? scope.Find(name.Word) : null)
        {
            case LoopVariable variable:
                SymbolsRead++;
                return variable.Value;
            case Constant constant:
                SymbolsRead++;
                NamesakesRead += constant.IsAlsoBit ? 1 : 0;
                lastOverrideRead = constant.Override is null ? lastOverrideRead : constant;
                return Value(constant);
        }
        if (IsPi(name))
            return Math.PI;
        if (context.WantsUnknown(name))
            context.Report(Errors.UnknownConstant(name.Span, context.Quote(name.Span), name.Word, scope.Names().Append("pi")), scope);
        return null;
    }

    private double? Chain(ChainSyntax chain, Scope scope)
    {
        if (chain.Operators.Length > 1 && chain.Operators.Any(comparison => comparison >= Operator.Less))
        {
            context.Report(Errors.ChainedOrder(chain.Span), scope);
            return null;
        }
        var result = Number(chain.Operands[0], scope);
        for (var i = 0; i < chain.Operators.Length; i++)
        {
            var operand = Number(chain.Operands[i + 1], scope);
            result = (result, operand) is ({ } left, { } right) ? Apply(left, chain.Operators[i], right) : null;
        }
        return result;
    }

    private static double Apply(double left, Operator @operator, double right) => @operator switch
    {
        Operator.Plus => left + right,
        Operator.Minus => left - right,
        Operator.Times => left * right,
        Operator.Divide => left / right,
        _ when Math.Abs(left - right) <= Rounding => @operator is Operator.Equal or Operator.AtMost or Operator.AtLeast ? 1 : 0,
        _ when left < right => @operator is Operator.Unequal or Operator.Less or Operator.AtMost ? 1 : 0,
        _ => @operator is Operator.Unequal or Operator.Greater or Operator.AtLeast ? 1 : 0,
    };

    private double? Function(CallSyntax call, Scope scope)
    {
        Func<double, double>? function =
            call.Name.Is("sqrt") ? Math.Sqrt : call.Name.Is("cos") ? Math.Cos : call.Name.Is("sin") ? Math.Sin : null;
        if (function is not null && call.Arguments is [var argument])
            return Number(argument, scope) is { } value ? function(value) : null;
        if (call.Name.Is("init"))
            return NotANumber(call, scope);
        context.Report(
            function is null
                ? Errors.UnknownFunction(call.Name.Span, call.Name.Word)
                : context.DecimalCommaIn(call.Arguments)
                    ?? Errors.ArgumentCount(call.Span, call.Name.Word, 1, call.Arguments.Length, $"{call.Name.Word}(number)"),
            scope);
        return null;
    }

    /// <summary>A <c>sum</c> is exclusive or even where it has no bit in it.</summary>
    private double? Parity(FoldSyntax fold, Scope scope)
    {
        if (!fold.Name.Is("sum"))
            return NotANumber(fold, scope);
        var iterations = Iterations(fold.Binding, scope);
        var parity = false;
        foreach (var inner in iterations ?? [])
        {
            if (ZeroOrOne(fold.Body, inner) is not { } term)
                return null;
            parity ^= term;
        }
        return iterations is null ? null : parity ? 1 : 0;
    }

    /// <summary>A number that stands for a bit.</summary>
    public bool? ZeroOrOne(ExpressionSyntax expression, Scope scope)
    {
        if (Number(expression, scope) is not { } value)
            return null;
        if (IsWhole(value) && Math.Round(value) is 0 or 1)
            return Math.Round(value) == 1;
        context.ReportAtCall(Errors.NotZeroOrOne(expression.Span, value), scope);
        return null;
    }

    private double? NotANumber(ExpressionSyntax expression, Scope scope)
    {
        if (context.Wants(expression.Span))
        {
            var comma = expression is TupleSyntax tuple ? context.DecimalCommaIn(tuple.Items) : null;
            var hint = expression is NoSignalSyntax ? "Only the two signals of `Me` can be `-`." : null;
            context.Report(comma ?? Errors.Misplaced(expression.Span, context.Quote(expression.Span), "a number", hint), scope);
        }
        return null;
    }
}
