#!/usr/bin/env bash
# Regenerates the committed parser from Dmc.g4. With --check it changes nothing, and fails if the parser is stale.
# Needs Node.js and Java.
set -euo pipefail

if [[ $# -gt 1 || ${1:---check} != --check ]]; then
    echo "usage: $0 [--check]" >&2
    exit 2
fi

cd "$(dirname "$0")"
committed=../src/Dmc2Ispl.Compiler/Syntax/Generated
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

npx --yes --prefer-offline --package antlr4ng-cli@2.0.0 -- antlr4ng \
    -Dlanguage=CSharp -encoding UTF-8 -package Dmc2Ispl.Syntax -no-listener -no-visitor -Werror -o "$scratch/raw" Dmc.g4

# ANTLR has no option for internal types.
mkdir "$scratch/fresh"
for file in DmcLexer.cs DmcParser.cs; do
    sed -e 's/^public partial class/internal partial class/' -e '/^\[System.CLSCompliant/d' \
        -e 's|^// Generated from .*|// Generated from grammars/Dmc.g4 by grammars/generate.sh.|' \
        "$scratch/raw/$file" > "$scratch/fresh/$file"
done

if [[ $# -eq 0 ]]; then
    cp "$scratch"/fresh/* "$committed"
elif ! diff -rq "$scratch/fresh" "$committed"; then
    echo "The generated parser is stale: run grammars/generate.sh." >&2
    exit 1
fi
