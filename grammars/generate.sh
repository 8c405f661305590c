#!/usr/bin/env bash
# Regenerates the committed parsers from the grammars. With --check it changes nothing, and fails if a parser is stale.
# Needs Node.js and Java.
set -euo pipefail

if [[ $# -gt 1 || ${1:---check} != --check ]]; then
    echo "usage: $0 [--check]" >&2
    exit 2
fi

cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Each entry is a grammar, and the folder of the front end that holds its parser.
for entry in Dmc:Syntax Qasm:Qasm; do
    grammar=${entry%:*} folder=${entry#*:}
    committed=../src/Dmc2Ispl.Frontend/$folder/Generated
    npx --yes --prefer-offline --package antlr4ng-cli@2.0.0 -- antlr4ng -Dlanguage=CSharp -encoding UTF-8 \
        -package "Dmc2Ispl.Frontend.$folder" -no-listener -no-visitor -Werror -o "$scratch/raw" "$grammar.g4"

    # ANTLR has no option for internal types.
    mkdir "$scratch/$grammar"
    for file in "$grammar"{Lexer,Parser}.cs; do
        sed -e 's/^public partial class/internal partial class/' -e '/^\[System.CLSCompliant/d' \
            -e "s|^// Generated from .*|// Generated from grammars/$grammar.g4 by grammars/generate.sh.|" \
            "$scratch/raw/$file" > "$scratch/$grammar/$file"
    done

    if [[ $# -eq 0 ]]; then
        cp "$scratch/$grammar"/* "$committed"
    elif ! diff -rq "$scratch/$grammar" "$committed"; then
        echo "The parser of $grammar.g4 is stale: run grammars/generate.sh." >&2
        exit 1
    fi
done
