// Fix All through a tool, against the tool's own fix command plus a bare edit and save of the same changes.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { join } from 'node:path';
import { availablePrograms } from '../../scripts/install/programs.mjs';
import { editsBetween } from '../../src/core/model/text/difference';
import { folderWith } from '../../test/support/disk';
import { runOwn } from '../../test/support/fixProjects';
import { environmentWith, installed, modules } from '../../test/support/tools';
import type { Workbench } from '../../test/support/workbench';
import { median, milliseconds, printTable, times } from '../support/figures';
import { inEditor } from '../support/inEditor';

const FILES = 200;
const PROBLEMS = FILES * 3;
const ROUNDS = 3;

const TOOLS = [
  {
    name: 'ESLint',
    server: 'eslint',
    ending: 'js',
    install: () => installed(modules.own, 'eslint'),
    config: { 'eslint.config.mjs': 'export default [{ rules: { curly: 2 } }];\n' },
    textOf: (n: number) =>
      `export function f${n}(rows) {\n  let n = 0;\n  for (const r of rows) if (r) n++;\n  if (n) return n;\n}\n`,
    own: 'node_modules/.bin/eslint --fix .',
  },
  {
    name: 'Ruff',
    server: 'ruff',
    ending: 'py',
    install: () => {
      const { ruff } = availablePrograms('ruff');
      return ruff && environmentWith(ruff);
    },
    config: { 'ruff.toml': 'lint.select = ["F401"]\n' },
    textOf: (n: number) => `import re\n\nif __debug__:\n    import os\n    import sys\n\nprint(${n})\n`,
    own: '.venv/bin/ruff check --no-cache --fix',
  },
];

/** Runs in the extension host. With `isRefactoring`, VS Code saves the files before it answers. */
async function editBare({ vscode, uriOf }, changes) {
  const start = performance.now();
  const edit = new vscode.WorkspaceEdit();
  for (const [path, edits] of changes) {
    for (const { range, text } of edits)
      edit.replace(
        uriOf(path),
        new vscode.Range(range.startLine, range.startColumn, range.endLine, range.endColumn),
        text,
      );
  }
  await vscode.workspace.applyEdit(edit, { isRefactoring: true });
  return performance.now() - start;
}

/** Runs in the extension host. */
async function fixAll({ vscode, api }) {
  await vscode.commands.executeCommand('markers.checkProject', { detected: 'all' });
  await api.whenIdle();
  const listed = () => api.queryView('problems').flatMap(({ markers }) => markers);
  const [first] = listed();
  const [resolution] = await api.getResolutions([first]);
  const all = [first, ...(await resolution.findOtherMarkers('workspace'))];
  const start = performance.now();
  const { fixed } = await resolution.apply(all);
  const saved = performance.now();
  await api.whenIdle();
  return { fixed, ours: saved - start, confirming: performance.now() - saved };
}

/** The medians of some rounds, each of which measures all three in turn, so that a busy moment hits them alike. */
async function measure(code: Workbench, project: string, sources: Record<string, string>, command: string) {
  const textsIn = (folder: string) => Object.keys(sources).map((path) => readFileSync(join(folder, path), 'utf8'));
  const restore = (folder: string) => {
    for (const [path, text] of Object.entries(sources)) writeFileSync(join(folder, path), text);
  };
  const startAfresh = async () => {
    await code.command('markers.forgetChecks');
    restore(code.folder);
    await code.run(whenWatcherHasCaughtUp);
  };
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    restore(project);
    const start = performance.now();
    runOwn(project, command);
    const own = performance.now() - start;
    const wanted = textsIn(project);

    await startAfresh();
    const changes = Object.entries(sources).map(([path, text], at) => [path, editsBetween(text, wanted[at])]);
    const bare = await code.run(editBare, changes);
    assert.deepEqual(textsIn(code.folder), wanted);

    await startAfresh();
    const { fixed, ...ours } = await code.run(fixAll);
    assert.equal(fixed, PROBLEMS);
    assert.deepEqual(textsIn(code.folder), wanted);
    rounds.push({ own, bare, ...ours });
  }
  return (key: string): number => median(rounds.map((one) => one[key]));
}

/** Runs in the extension host. */
async function whenWatcherHasCaughtUp({ vscode, api, uriOf }) {
  const watcher = vscode.workspace.createFileSystemWatcher('**/last-change');
  const reported = new Promise((resolve) => watcher.onDidChange(resolve));
  await vscode.workspace.fs.writeFile(uriOf('last-change'), new Uint8Array([1]));
  await reported.finally(() => watcher.dispose());
  await api.whenIdle();
}

export async function benchTools(isChosen: (name: string) => boolean): Promise<void> {
  const rows = [];
  for (const { name, server, ending, install, config, textOf, own } of TOOLS.filter((one) => isChosen(one.name))) {
    const links = install();
    if (!links) {
      console.log(`${name} is left out: it comes from conda-forge, and micromamba is not installed.`);
      continue;
    }
    const sources = Object.fromEntries(Array.from({ length: FILES }, (_, n) => [`src/f${n}.${ending}`, textOf(n)]));
    const files = { ...config, ...sources, [`open.${ending}`]: '', 'last-change': '' };
    await inEditor({ files, servers: true }, async (code) => {
      cpSync(folderWith(links), code.folder, { recursive: true, verbatimSymlinks: true });
      await code.open(`open.${ending}`);
      for (const hasServer of [false, true]) {
        if (hasServer) await code.command('servers.start', server);
        const timeOf = await measure(code, folderWith({ ...links, ...files }), sources, own);
        rows.push([
          hasServer ? `${name}, with its server` : name,
          ...['ours', 'own', 'bare'].map((key) => milliseconds(timeOf(key))),
          times(timeOf('ours'), timeOf('own') + timeOf('bare')),
          milliseconds(timeOf('confirming')),
          loadavg()[0].toFixed(1),
        ]);
      }
    });
  }
  const title = `${PROBLEMS} problems in ${FILES} closed files`;
  if (rows.length > 0)
    printTable([title, 'Enter to saved', 'Own fix', 'Bare edit', 'Ratio (target 1.5×)', 'Check after', 'Load'], rows);
}
