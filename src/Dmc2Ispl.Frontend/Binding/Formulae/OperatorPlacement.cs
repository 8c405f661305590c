using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>What a part of a formula stands in.</summary>
internal enum FormulaContext { Branching, Linear, KnownInLinear, Fairness, End }

/// <summary>One grammar serves CTL, LTL and <c>fair</c>. This says which operators belong in which.</summary>
internal static class OperatorPlacement
{
    /// <summary>Null if the outermost operator may stand there.</summary>
    public static Diagnostic? Misplaced(FormulaSyntax syntax, FormulaContext within)
    {
        var (written, isLinear) = syntax switch
        {
            TemporalSyntax { Word: not "LTL" } temporal => (temporal.Word, temporal.Word.Length == 1),
            UntilSyntax { OnAllPaths: { } onAllPaths } => (onAllPaths ? "A(f U g)" : "E(f U g)", false),
            UntilSyntax => ("(f U g)", true),
            _ => (null, false),
        };
        return within switch
        {
            FormulaContext.Fairness when written is not null || syntax is KnowsSyntax => Errors.OperatorInFairness(syntax.Span),
            _ when written is null => null,
            FormulaContext.End when written.Length == 1 => Errors.PathInEndQuery(new(syntax.Span.Start, 1), written),
            FormulaContext.End when isLinear => Errors.TimeAtTheEnd(syntax.Span),
            FormulaContext.Branching when isLinear => Errors.LinearOutsideLtl(syntax.Span, written),
            FormulaContext.Linear when !isLinear => Errors.BranchingInsideLtl(syntax.Span, written),
            FormulaContext.KnownInLinear => Errors.TimeInsideKnowledge(syntax.Span),
            _ => null,
        };
    }
}
