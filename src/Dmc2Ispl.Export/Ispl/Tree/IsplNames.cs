using Dmc2Ispl.Export.Common;

namespace Dmc2Ispl.Export.Ispl.Tree;

internal static class IsplNames
{
    public static NameScope NewScope(params IEnumerable<string> reserved) => new(IsKeyword, reserved);

    private static bool IsKeyword(string name) => name
        is "A" or "E" or "F" or "G" or "K" or "O" or "U" or "X" or "AF" or "AG" or "AX" or "EF" or "EG" or "EX"
        or "DK" or "GK" or "GCK" or "LTL" or "MA" or "SA" or "Action" or "Actions" or "Agent" or "Environment"
        or "Evaluation" or "Evolution" or "Fairness" or "Formulae" or "GreenStates" or "Groups" or "InitStates"
        or "Lobsvars" or "MultiAssignment" or "Obsvars" or "Other" or "Protocol" or "RedStates" or "Semantics"
        or "SingleAssignment" or "Vars" or "and" or "boolean" or "end" or "false" or "if" or "or" or "true";
}
