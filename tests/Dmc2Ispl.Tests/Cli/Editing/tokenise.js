// Prints a line of JSON for each file that it is given: its pieces of text, each with its innermost scope.
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '../../../..');
const load = require('node:module').createRequire(path.join(root, 'src/vscode/package.json'));
const textmate = load('vscode-textmate');
const oniguruma = load('vscode-oniguruma');

async function main() {
    await oniguruma.loadWASM(fs.readFileSync(load.resolve('vscode-oniguruma/release/onig.wasm')));
    const source = path.join(root, 'grammars/dmc.tmLanguage.json');
    const grammar = await new textmate.Registry({
        onigLib: Promise.resolve(oniguruma),
        loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(source, 'utf8'), source),
    }).loadGrammar('source.dmc');

    for (const file of process.argv.slice(2)) {
        let state = textmate.INITIAL;
        const pieces = fs.readFileSync(file, 'utf8').split(/\r\n?|\n/).flatMap(line => {
            const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
            state = ruleStack;
            return tokens.map(token => [line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1)]);
        });
        console.log(JSON.stringify(pieces.filter(([text]) => text !== '')));
    }
}

main();
