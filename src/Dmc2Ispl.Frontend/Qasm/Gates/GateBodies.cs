using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm.Gates;

/// <summary>Checks the definition of a gate, so that one which is never applied has its errors too.</summary>
internal static class GateBodies
{
    public static UserGate Checked(GateDefinitionContext gate, QasmScope global, int version)
    {
        var scope = global.ForGate();
        foreach (var name in (IEnumerable<IToken>)[.. gate.angles?._items ?? [], .. gate.qubits?._items ?? []])
            scope.Declare(name, QasmValue.Nothing);

        // A chain of operators is as deep as it is long, so this walk keeps its own stack.
        Stack<(IParseTree Node, QasmScope Scope)> pending = new([(gate.body, scope)]);
        while (pending.TryPop(out var next))
        {
            var inner = Check(next.Node, next.Scope, version);
            for (var i = next.Node.ChildCount - 1; i >= 0; i--)
                pending.Push((next.Node.GetChild(i), inner));
        }
        return new(gate, global.ForGate());
    }

    /// <summary>Returns the scope of the node's children.</summary>
    private static QasmScope Check(IParseTree node, QasmScope scope, int version)
    {
        switch (node)
        {
            case CallContext { name.Text: "nop", open: null } nop when scope.FindCallable(nop.name) is null:
                return scope;
            case CallContext call:
                var gate = GateCalls.Find(call, scope, version);
                if (!call._modifiers.Any(modifier => modifier.word.Type is CTRL or NEGCTRL))
                    GateCalls.RequireCounts(call, gate, controls: 0);
                return scope;
            case LoopContext loop:
                var inner = scope.Inner();
                inner.Declare(loop.name, QasmValue.Nothing);
                return inner;
            case ReferenceContext reference:
                scope.Find(reference.name);
                return scope;
            case OutcomeContext
                or (StatementContext and not (BarrierContext or DelayContext or BoxContext or NestedContext or EmptyContext)):
                var first = ((ParserRuleContext)node).Start;
                var what = node is AssignmentContext ? "An assignment" : $"`{first.Text}`";
                throw new QasmFault(Errors.QasmMisplaced(first.Span(), what, "outside the definition of a gate"));
            default:
                return scope;
        }
    }
}
