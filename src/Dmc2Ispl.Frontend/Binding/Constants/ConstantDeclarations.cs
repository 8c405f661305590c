using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding.Constants;

/// <summary>Declares the constants and tables of a file, a <c>for</c> or a block. Each is seen in all of it.</summary>
internal sealed class ConstantDeclarations(BindingContext context, NumberBinder numbers)
{
    public void Declare(IEnumerable<ConstantSyntax> constants, BindingScope scope)
    {
        foreach (var constant in constants)
        {
            var name = constant.Name;
            Symbol symbol = constant.Value is ListSyntax ? new TableSymbol(constant, scope) : new ConstantSymbol(constant, scope);
            if (scope.TryDeclare(name.Word, symbol))
                continue;
            var earlier = scope.Find(name.Word) switch
            {
                ConstantSymbol number => number.Syntax,
                TableSymbol table => table.Syntax,
                _ => null,
            };
            var place = earlier is null ? null : context.PlaceOf(earlier.Name.Span);
            context.Report(
                Errors.DeclaredTwice(name.Span, place is null ? "loop variable" : "constant", name.Word, place), scope);
        }
    }

    /// <summary>Finds its errors, even if nothing uses it.</summary>
    public void WorkOut(ConstantSyntax constant, BindingScope scope)
    {
        switch (scope.Find(constant.Name.Word))
        {
            case ConstantSymbol number:
                numbers.Value(number);
                break;
            case TableSymbol table:
                numbers.Tables.Entries(table);
                break;
        }
    }

    /// <summary>The scope in which a block's statements are bound.</summary>
    public BindingScope Enter(ImmutableArray<StatementSyntax> block, BindingScope outer)
    {
        if (!block.Any(statement => statement is LocalConstantSyntax))
            return outer;
        var scope = outer.Nested();
        var constants = block.OfType<LocalConstantSyntax>().Select(statement => statement.Constant).ToList();
        Declare(constants, scope);
        foreach (var constant in constants)
            WorkOut(constant, scope);
        return scope;
    }
}
