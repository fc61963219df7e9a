// Installed only in test profiles. Starts real language servers when it is asked to.
const { execFile } = require('node:child_process');
const { join } = require('node:path');
const vscode = require('vscode');
const { modules, servers, tools } = require('./programs.cjs');

const { LanguageClient } = require(join(modules, 'vscode-languageclient/node'));

/** By name: `{ client, timer, started }`. A server that is held back has not `started` yet. */
const running = new Map();

function lookUp(table, name) {
  if (!Object.hasOwn(table, name)) throw new Error(`"${name}" is not one of ${Object.keys(table).join(', ')}.`);
  return table[name];
}

function createClient(name) {
  const { languages, program, settings } = lookUp(servers, name);
  const folderOf = (uri) => (uri ? vscode.workspace.getWorkspaceFolder(vscode.Uri.parse(uri)) : undefined);
  const configuration = ({ items }) => items.map(({ scopeUri }) => settings(folderOf(scopeUri)));
  return new LanguageClient(name, program(), {
    documentSelector: languages.map((language) => ({ scheme: 'file', language })),
    middleware: settings && { workspace: { configuration } },
  });
}

async function start(name, { delay } = {}) {
  if (running.has(name)) throw new Error(`The ${name} server is started already.`);
  const server = { client: createClient(name) };
  running.set(name, server);
  const begin = () => (server.started = server.client.start());
  if (delay) server.timer = setTimeout(begin, delay);
  else await begin();
}

/** Without a name, stops them all. */
async function stop(name) {
  if (name === undefined) return void (await Promise.all([...running.keys()].map(stop)));
  lookUp(servers, name);
  if (!running.has(name)) return;
  const { client, timer, started } = running.get(name);
  running.delete(name);
  clearTimeout(timer);
  if (!started) return;
  // A client cannot be stopped while it starts.
  await started;
  // The default of two seconds is too short on a busy machine.
  await client.dispose(30_000);
}

function runTool(name, toolArgs, cwd) {
  const { command, args, options } = lookUp(tools, name);
  return new Promise((resolve, reject) => {
    const child = execFile(command, [...args, ...toolArgs], { ...options, cwd, maxBuffer: Infinity }, (error, stdout) =>
      // A linter that finds problems exits with a number. Anything else means that it did not run to its end.
      error && typeof error.code !== 'number' ? reject(error) : resolve(stdout),
    );
    child.stdin.end();
  });
}

exports.activate = ({ subscriptions }) => {
  subscriptions.push(
    vscode.commands.registerCommand('servers.start', start),
    vscode.commands.registerCommand('servers.stop', stop),
  );
  return { start, stop, runTool };
};

exports.deactivate = () => stop();
