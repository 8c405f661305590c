// Packs artifacts/dmc.vsix. A package holds only what is under its own folder, so the grammar and the licence are copied here.
const { execSync } = require('node:child_process');
const fs = require('node:fs');

process.chdir(__dirname);
fs.mkdirSync('copied', { recursive: true });
fs.mkdirSync('../../artifacts', { recursive: true });
fs.copyFileSync('../../grammars/dmc.tmLanguage.json', 'copied/dmc.tmLanguage.json');
fs.copyFileSync('../../LICENSE', 'copied/LICENSE');
const vsce = 'npx --yes --prefer-offline @vscode/vsce@3.9.2';
execSync(`${vsce} package --allow-missing-repository --skip-license --out ../../artifacts/dmc.vsix`, { stdio: 'inherit' });
