const os = require('node:os');
const vscode = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');
const { locate } = require('./locate');

const remedy = 'Put it on the PATH, or set dmc.path to its full path.';

let client;

async function start(watcher) {
    const settings = vscode.workspace.getConfiguration('dmc');
    const command = locate(settings.get('path'), process.env.PATH, process.platform === 'win32');
    if (!command) {
        vscode.window.showErrorMessage(`dmc2ispl was not found. ${remedy}`);
        return;
    }
    const server = { command, args: ['lsp', ...settings.get('arguments')], options: { cwd: os.homedir() } };
    client = new LanguageClient('dmc', 'DMC', server, {
        // Circuits are sent too, so that a network sees the unsaved text of the programs that it names.
        documentSelector: [
            { scheme: 'file', language: 'dmc' },
            { scheme: 'untitled', language: 'dmc' },
            { scheme: 'file', pattern: '**/*.qasm' },
            { scheme: 'file', pattern: '**/*.stim' },
        ],
        synchronize: { fileEvents: watcher },
    });
    try {
        await client.start();
    } catch {
        vscode.window.showErrorMessage(`dmc2ispl did not start. ${remedy}`);
    }
}

async function stop() {
    if (client?.isRunning()) {
        await client.stop();
    }
}

exports.activate = context => {
    const watcher = vscode.workspace.createFileSystemWatcher('**/*.{dmc,qasm,inc,stim}');
    let started = start(watcher);
    context.subscriptions.push(watcher, vscode.workspace.onDidChangeConfiguration(change => {
        if (change.affectsConfiguration('dmc')) {
            started = started.then(stop).finally(() => start(watcher)).catch(() => {});
        }
    }));
    return started;
};

exports.deactivate = stop;
