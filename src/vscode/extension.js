const vscode = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

async function start(watcher) {
    const settings = vscode.workspace.getConfiguration('dmc');
    const server = { command: settings.get('path'), args: ['lsp', ...settings.get('arguments')] };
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
        vscode.window.showErrorMessage('dmc2ispl did not start. Put it on the PATH, or set dmc.path to it.');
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
