// For integration tests of bulk fixes: a folder of files, its problems, and fixing them as a user would.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import * as vscode from 'vscode';
import { api, eventually, until, uriOf, write } from './editor';
import { freshFolder, textOf } from './markers';
import { runTool, type ToolName } from './servers';

export const tabs = () =>
  vscode.window.tabGroups.all.flatMap((group) =>
    group.tabs.map(({ label, isActive, isDirty }) => `${label}${isActive ? '*' : ''}${isDirty ? '•' : ''}`),
  );

export async function withSettings<T>(settings: object, work: () => Promise<T>): Promise<T> {
  const set = async (values: object) => {
    for (const [key, value] of Object.entries(values))
      await vscode.workspace.getConfiguration().update(key, value, true);
  };
  const previous = Object.keys(settings).map((key) => [
    key,
    vscode.workspace.getConfiguration().inspect(key).globalValue,
  ]);
  await set(settings);
  try {
    return await work();
  } finally {
    await set(Object.fromEntries(previous));
  }
}

/** Runs Quick Fix as a job that can be cancelled, and accepts each of its pickers as it is. */
export async function quickFixAll(problems: readonly { id: string }[]): Promise<void> {
  const { executeCommand } = vscode.commands;
  let isOver = false;
  void executeCommand('markers.quickFix', { markerIds: problems.map(({ id }) => id) }).then(() => (isOver = true));
  await until(async () => isOver || void (await executeCommand('workbench.action.acceptSelectedQuickOpenItem')));
}

export async function project(files: Record<string, string | Uint8Array>) {
  const markers = await api();
  const root = freshFolder();
  const uri = (path = '') => uriOf(`${root}/${path}`);
  for (const [path, content] of Object.entries(files)) await write(`${root}/${path}`, content);
  const paths = Object.keys(files);
  const read = (folder) => Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), 'utf8')]));

  const problems = (code?: string) =>
    markers
      .findMarkers({ resource: uri(), type: 'problem' })
      .filter(({ attributes }) => code === undefined || attributes.code === code)
      .sort((a, b) => a.resource.path.localeCompare(b.resource.path) || a.range.start.compareTo(b.range.start));

  async function resolution(marker, label: RegExp) {
    const all = await markers.getResolutions([marker]);
    const found = all.find((candidate) => label.test(candidate.label));
    assert.ok(found, `no such fix among: ${all.map((candidate) => candidate.label).join(' | ')}`);
    return found;
  }

  return {
    uri,
    problems,
    /** As "a.js no-var". */
    listed: (code?: string) =>
      problems(code).map(({ resource, attributes }) => `${basename(resource.path)} ${attributes.code}`),
    resolution,
    text: (path: string) => textOf(uri(path)),
    onDisk: () => read(uri().fsPath),

    /** Checks the closed files, and expects so many problems with this code. */
    async check(code: string, count: number) {
      await vscode.commands.executeCommand('markers.checkFiles', uri());
      await eventually(() => assert.equal(problems(code).length, count, `problems with the code ${code}`));
    },

    /** Picks a fix of the first problem. Gives how many were fixed, and the reasons for the rest. */
    async fix(label: RegExp, ticked) {
      const { fixed, skipped } = await (await resolution(ticked[0], label)).apply(ticked);
      await markers.whenIdle();
      return [fixed, ...skipped.map(({ reason }) => reason)];
    },

    async undo() {
      await vscode.commands.executeCommand('markers.undoFix');
      await markers.whenIdle();
    },

    /** The files as a tool's own command leaves a copy of them. */
    async fixedBy(tool: ToolName, args: string[], andThen?: (output: string, folder: string) => unknown) {
      const copy = mkdtempSync(join(tmpdir(), 'markers-own-fix-'));
      try {
        cpSync(uri().fsPath, copy, { recursive: true });
        const output = await runTool(tool, args, copy);
        await andThen?.(output, copy);
        return read(copy);
      } finally {
        rmSync(copy, { recursive: true });
      }
    },
  };
}

const eslintConfig = (...rules) =>
  `module.exports = [{ rules: ${JSON.stringify(Object.fromEntries(rules.map((rule) => [rule, 'error'])))} }];\n`;

/** A project in which ESLint has these rules switched on. */
export const linted = (rules, files) => project({ 'eslint.config.cjs': eslintConfig(...[rules].flat()), ...files });
