import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, open, reset, uriOf, write } from '../../../support/editor';
import { needsServer, startServer, stopServers } from '../../../support/servers';
import { isUnderWine } from '../../../support/wine';

const writeMany = (count: number, path: (n: number) => string, text: string) =>
  Promise.all(Array.from({ length: count }, (_, n) => write(path(n), text)));
const tabs = () =>
  vscode.window.tabGroups.all.flatMap((group) =>
    group.tabs.map(({ label, isActive }) => `${label}${isActive ? '*' : ''}`),
  );

describe('Check Files', function () {
  this.timeout(120_000);
  let markers;
  let disposables: vscode.Disposable[] = [];
  before(async () => (markers = await api()));
  afterEach(async () => {
    vscode.Disposable.from(...disposables).dispose();
    disposables = [];
    await stopServers();
    await vscode.commands.executeCommand('markers.forgetCheckedFiles');
    await reset();
  });

  const check = (folder: string) => vscode.commands.executeCommand('markers.checkFiles', uriOf(folder));
  const count = (folder: string, code: string) =>
    markers.findMarkers({ resource: uriOf(folder) }).filter(({ attributes }) => attributes.code === code).length;

  /** Reports one problem in each document of a language as it opens. */
  function startProvider(language: string) {
    const collection = vscode.languages.createDiagnosticCollection('provider');
    const problem = () => Object.assign(new vscode.Diagnostic(new vscode.Range(0, 0, 0, 1), 'Bad'), { code: 'bad' });
    const provider = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument(({ uri, languageId }) => {
        if (languageId === language) collection.set(uri, [problem()]);
      }),
      collection,
    );
    disposables.push(provider);
    return { collection, provider };
  }

  it('gets every problem from a bash server that starts after the files are open', async function () {
    needsServer(this, 'bash');
    await writeMany(43, (n) => `bash/f${n}.sh`, '#!/bin/bash\necho $1\n');
    await open('mine.txt', 'mine');
    await startServer('bash', { delay: 1000 });
    await check('bash');
    assert.deepEqual([count('bash', 'SC2086'), tabs()], [43, ['mine.txt*']]);
  });

  it('gets every problem from a cold basedpyright', async () => {
    await writeMany(6, (n) => `python/f${n}.py`, 'print(missing)\n');
    await startServer('basedpyright', { delay: 500 });
    await check('python');
    assert.equal(count('python', 'reportUndefinedVariable'), 6);
  });

  it('waits for an ESLint that starts long after TypeScript has answered', async () => {
    await write('late/eslint.config.js', 'module.exports = [{ rules: { "no-var": "error" } }];\n');
    await writeMany(5, (n) => `late/f${n}.js`, 'export var a = 1;\n');
    // It must be up within ten seconds, and under Wine starting takes several of those.
    await startServer('eslint', { delay: isUnderWine ? 2000 : 6000 });
    await check('late');
    assert.equal(count('late', 'no-var'), 5);
  });

  it('waits for an ESLint that is busy with a slow rule', async () => {
    const slow = 'create() { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500); return {}; }';
    await write(
      'busy/eslint.config.js',
      `module.exports = [{ files: ["**/f*.js"], plugins: { own: { rules: { slow: { ${slow} } } } },
        rules: { "no-var": "error", "own/slow": "error" } }];\n`,
    );
    // TypeScript has a hint for each, so its answer alone would look like a whole one.
    await writeMany(3, (n) => `busy/f${n}.js`, 'export function f() {\n  var unused = 1;\n}\n');
    await startServer('eslint');
    await check('busy');
    assert.equal(count('busy', 'no-var'), 3);
  });

  it('gets every problem from an extension that clears them just after its start', async () => {
    await writeMany(8, (n) => `markdown/f${n}.md`, 'text\n');
    const { collection } = startProvider('markdown');
    const first = vscode.workspace.onDidOpenTextDocument(({ languageId }) => {
      if (languageId !== 'markdown') return;
      first.dispose();
      setTimeout(() => collection.clear(), 500);
    });
    await check('markdown');
    assert.equal(count('markdown', 'bad'), 8);
  });

  it('keeps the earlier problems of files that get no answer', async function () {
    needsServer(this, 'bash');
    await writeMany(2, (n) => `silent/f${n}.sh`, '#!/bin/bash\necho $1\n');
    await startServer('bash');
    await check('silent');
    const cleared = new Promise((resolve) => disposables.push(vscode.languages.onDidChangeDiagnostics(resolve)));
    await stopServers();
    await cleared;
    await check('silent');
    assert.equal(count('silent', 'SC2086'), 2);
  });

  it('shows no checked file when no editor is open, and leaves no tab', async () => {
    await writeMany(3, (n) => `empty/f${n}.txt`, 'text');
    startProvider('plaintext');
    const shown: string[] = [];
    disposables.push(
      vscode.window.onDidChangeVisibleTextEditors((editors) =>
        shown.push(...editors.map(({ document }) => document.fileName)),
      ),
    );
    await check('empty');
    assert.deepEqual([count('empty', 'bad'), shown, tabs()], [3, [], []]);
  });

  for (const target of ['Global', 'Workspace'] as const) {
    it(`closes none of the user’s tabs under an editor limit in the ${target} settings`, async () => {
      const limit = async (enabled?: boolean, value?: number) => {
        const settings = vscode.workspace.getConfiguration('workbench.editor.limit');
        await settings.update('enabled', enabled, vscode.ConfigurationTarget[target]);
        await settings.update('value', value, vscode.ConfigurationTarget[target]);
      };
      await limit(true, 2);
      try {
        await vscode.commands.executeCommand('workbench.action.openSettingsJson');
        const path = vscode.window.activeTextEditor!.document.uri.fsPath;
        await vscode.commands.executeCommand('workbench.action.closeAllEditors');
        const before = readFileSync(path, 'utf8');
        await writeMany(5, (n) => `${target}/f${n}.txt`, 'text');
        await open('one.txt', '1');
        await open('two.txt', '2');
        startProvider('plaintext');
        await check(target);
        assert.deepEqual(
          [count(target, 'bad'), tabs(), readFileSync(path, 'utf8')],
          [5, ['one.txt', 'two.txt*'], before],
        );
      } finally {
        await limit();
      }
    });
  }
});
