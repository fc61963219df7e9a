// A project with real tools in the workspace. The tools are the judges: of its bytes, and of its rows.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Marker } from '../../../../src/api';
import { folderWith, pathFrom } from '../../../support/disk';
import {
  api,
  eventually,
  open,
  projectRoot,
  reset,
  until,
  uriOf,
  whenWatcherHasCaughtUp,
} from '../../../support/editor';
import { FIX_PROJECTS, runOwn } from '../../../support/fixProjects';
import { freshFolder, replace } from '../../../support/markers';
import { startServer, stopServers, type ServerName } from '../../../support/servers';
import { modules } from '../../../support/tools';

type Files = Record<string, string | Uint8Array>;

export const run = (name: string, ...args: unknown[]) => vscode.commands.executeCommand(`markers.${name}`, ...args);

/** Call it at the top of a file. */
export function useToolProjects(): void {
  before(function () {
    const { MARKERS_TEST_LINTERS: linters, MARKERS_TEST_SERVERS: servers } = process.env;
    if (!linters) this.skip();
    Object.assign(modules, { linters, servers, own: join(projectRoot, 'node_modules') });
  });
  afterEach(async () => {
    await stopServers();
    await (await api()).whenIdle();
    await run('forgetChecks');
    await reset();
    await run('reloadConfiguration');
  });
}

/** ESLint's configuration, with these rules switched on. */
export const eslintWith = (...rules: string[]) => ({
  'eslint.config.mjs': `export default [{ rules: ${JSON.stringify(Object.fromEntries(rules.map((rule) => [rule, 2])))} }];\n`,
});

export const ruffWith = (...rules: string[]) => ({ 'ruff.toml': `lint.select = ${JSON.stringify(rules)}\n` });

/** What `markers check` finds in a folder, as "path:line code". */
function freshRowsOf(folder: string): Promise<string[]> {
  const args = [join(projectRoot, 'dist/cli.js'), 'check', '--detect', '--format=json'];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1', XDG_CACHE_HOME: folderWith({}) };
  return new Promise((resolve, reject) =>
    execFile(process.execPath, args, { cwd: folder, env }, (_, output, said) => {
      // Its exit code is 2 also for a project that has only a formatter.
      if (output === '' || / failed/.test(said)) return reject(new Error(said));
      resolve(
        JSON.parse(output)
          .map(({ path, line = 1, attributes }) => `${path}:${line} ${attributes.code}`)
          .sort(),
      );
    }),
  );
}

/**
 * @param tools ids in `FIX_PROJECTS`
 * @param sources the files that the test is about
 * @param config written over the tools' own
 */
export async function projectOf(context: Mocha.Context, tools: string[], sources: Files, config: Files = {}) {
  const files = Object.assign({}, ...tools.map((id) => FIX_PROJECTS[id].setUp(context)), config, sources);
  const markers = await api();
  const name = freshFolder();
  const uri = (path = '') => uriOf(`${name}/${path}`);
  const root = uriOf(name).fsPath;
  const copyTo = (from: string, to: string) => cpSync(from, to, { recursive: true, verbatimSymlinks: true });
  copyTo(folderWith(files), root);
  await whenWatcherHasCaughtUp();

  const bytesIn = (folder: string) =>
    Object.fromEntries(Object.keys(sources).map((path) => [path, readFileSync(join(folder, path), 'latin1')]));
  const unsaved = () =>
    Object.fromEntries(
      vscode.workspace.textDocuments
        .filter((document) => document.isDirty && document.uri.scheme === 'file')
        .map((one) => [pathFrom(root, one.uri.fsPath), (one.encoding === 'utf8bom' ? '\ufeff' : '') + one.getText()]),
    );
  /** The project as it would be if all were saved. */
  const copy = (): string => {
    const folder = folderWith({});
    copyTo(root, folder);
    for (const [path, text] of Object.entries(unsaved())) writeFileSync(join(folder, path), text);
    return folder;
  };
  const state = () => ({ saved: bytesIn(root), unsaved: unsaved() });
  const pathOf = ({ resource }: Marker) => pathFrom(root, resource.fsPath);
  const rowOf = (marker: Marker) =>
    `${pathOf(marker)}:${(marker.range?.start.line ?? 0) + 1} ${marker.attributes.code}`;
  const shown = (code?: string) =>
    markers
      .queryView('problems')
      .flatMap((group) => group.markers)
      .filter(({ attributes }) => code === undefined || attributes.code === code)
      .sort((a, b) => rowOf(a).localeCompare(rowOf(b), 'en', { numeric: true }));
  const rows = (code?: string) => shown(code).map(rowOf).sort();
  const freshRows = new Map<string, string[]>();

  async function resolutionOf(marker: Marker, label = /^(?!Ignore)/) {
    const all = await markers.getResolutions([marker]);
    const found = all.find((one) => label.test(one.label));
    assert.ok(found, `no such fix among: ${all.map((one) => one.label).join(' | ')}`);
    return found;
  }

  /** Gives how many were fixed, and the reasons for the rest. */
  async function fix(ticked: Marker[], label?: RegExp) {
    const { fixed, skipped } = await (await resolutionOf(ticked[0], label)).apply(ticked);
    await markers.whenIdle();
    return [fixed, ...skipped.map(({ reason }) => reason)];
  }

  const runAndWait = async (command: string, ...args: unknown[]) => {
    await run(command, ...args);
    await markers.whenIdle();
  };

  return {
    root,
    uri,
    state,
    shown,
    rows,
    resolutionOf,
    fix,
    saved: (path: string) => readFileSync(join(root, path), 'utf8'),
    /** The bytes of the sources, unsaved edits included. */
    bytes: () => bytesIn(copy()),
    check: () => runAndWait('checkProject', { detected: 'all' }),
    cleanUp: (options = {}) => runAndWait('cleanUp', { ask: false, ...options }),
    undo: () => runAndWait('undoFix'),

    async fixAll(code: string, label?: RegExp) {
      const [first] = shown(code);
      assert.ok(first, `no ${code} among: ${rows().join(', ')}`);
      return fix([first, ...(await (await resolutionOf(first, label)).findOtherMarkers('workspace'))], label);
    },

    /** Opens a file, and leaves an edit in it unsaved. */
    async type(path: string, from: string, to: string) {
      await replace((await open(uri(path))).document, from, to);
    },

    /** The bytes of the sources as a command leaves a copy of them. */
    bytesAfter(command: string) {
      const folder = copy();
      runOwn(folder, command);
      return bytesIn(folder);
    },

    /** Starts a server, and opens files until it has rows in each. */
    async serve(server: ServerName, ...paths: string[]) {
      const earlier = new Set(shown().map(({ id }) => id));
      await startServer(server);
      for (const path of paths) {
        await open(uri(path));
        await until(() => shown().some((one) => pathOf(one) === path && !earlier.has(one.id)), `rows in ${path}`);
      }
      await markers.whenIdle();
    },

    /** A server may take a moment longer than `whenIdle`. */
    async assertRowsAreTrue(when: string) {
      const folder = copy();
      const key = JSON.stringify(bytesIn(folder));
      if (!freshRows.has(key)) freshRows.set(key, await freshRowsOf(folder));
      const wanted = { [when]: freshRows.get(key) };
      await eventually(() => assert.deepEqual({ [when]: rows() }, wanted));
    },
  };
}
