using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary><c>tick { ... }</c>, with the span of its word.</summary>
internal sealed record TickSyntax(TextSpan Span, ImmutableArray<StatementSyntax> Body) : DeclarationSyntax;

internal sealed record HaltSyntax(TextSpan Span) : StatementSyntax;

/// <summary><c>select { ... }</c>, with the span of its word.</summary>
internal sealed record SelectSyntax(TextSpan Span, ImmutableArray<ArmSyntax> Arms) : StatementSyntax;

internal abstract record ArmSyntax(TextSpan Span);

/// <summary>It has a message after <c>on</c>, or else the ticks after <c>after</c>. The span ends before the block.</summary>
internal sealed record SingleArmSyntax(
    TextSpan Span, EventSyntax? Message, ExpressionSyntax? Ticks, ExpressionSyntax? Guard, ImmutableArray<StatementSyntax> Body)
    : ArmSyntax(Span);

internal sealed record RepeatedArmsSyntax(TextSpan Span, BindingSyntax Binding, ImmutableArray<ArmSyntax> Arms) : ArmSyntax(Span);
