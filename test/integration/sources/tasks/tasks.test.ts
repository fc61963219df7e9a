import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import iconv from 'iconv-lite';
import * as vscode from 'vscode';
import { api, eventually, open, reset, uriOf, whenWatcherHasCaughtUp, write } from '../../../support/editor';
import { writeAll } from '../../../support/rules';
import { skipUnderWine } from '../../../support/wine';

const changed = new Set<string>();

function set(key: string, value: unknown) {
  changed.add(key);
  return vscode.workspace.getConfiguration().update(key, value, true);
}

afterEach(async () => {
  // The watcher says nothing of a file that is made and deleted in one moment, which a whole scan may yet have seen.
  await whenWatcherHasCaughtUp();
  await reset();
  for (const key of changed) await set(key, undefined);
  changed.clear();
});

async function tasks() {
  const markers = await api();
  await markers.whenIdle();
  return markers.findMarkers({ type: 'task' });
}

/** Waits until the tasks are exactly these, each written `path:line:column message`, from 1. */
function expectTasks(...expected: string[]) {
  return eventually(async () => {
    const found = (await tasks()).map(({ resource, range, attributes: { message, done } }) => {
      const place = `${posix.relative(uriOf().path, resource.path)}:${range!.start.line + 1}:${range!.start.character + 1}`;
      return `${place} ${message}${done ? ' (done)' : ''}`;
    });
    assert.deepEqual(found.sort(), expected.sort());
  });
}

it('finds tasks with no configuration, and none once they are turned off', async () => {
  await writeAll({ 'a.c': '"// TODO no";\r\n// TODO at 12:30:45: retry', run: '#!/bin/sh\necho $# # FIXME b' });
  await expectTasks('a.c:2:4 TODO at 12:30:45: retry', 'run:2:11 FIXME b');
  await set('markers.tasks.enabled', false);
  await expectTasks();
});

it('takes tags from the settings, unless markers.json has its own', async () => {
  await write('b.c', '// TODO a\n// perf b\n// NOTE c');
  await set('markers.tasks.tags', [{ name: 'PERF', ignoreCase: true }]);
  await expectTasks('b.c:2:4 perf b');
  await write('markers.json', '{ "tasks": { "tags": [{ "name": "NOTE" }] } }');
  await expectTasks('b.c:3:4 NOTE c');
});

it("uses an extension's comment marks, and files.associations", async () => {
  await set('files.associations', { '*.query': 'sql' });
  await writeAll({ 'a.recipe': '[- TODO a -] # TODO no ~~ TODO b', 'a.query': "' -- TODO no' -- TODO c" });
  await expectTasks('a.recipe:1:4 TODO a', 'a.recipe:1:27 TODO b', 'a.query:1:18 TODO c');
});

// The second byte of 表 in Shift-JIS, and of 乗 in GBK, is a backslash.
for (const [encoding, word] of [
  ['utf16le', 'é'],
  ['utf16be', '表'],
  ['windows1252', '€'],
  ['gbk', '乗'],
  ['shiftjis', '表'],
]) {
  it(`decodes a closed file in ${encoding}`, async () => {
    if (!encoding.startsWith('utf')) await set('files.encoding', encoding);
    await write(`${encoding}.c`, iconv.encode(`"${word}"; // TODO ${word}`, encoding, { addBOM: true }));
    await expectTasks(`${encoding}.c:1:9 TODO ${word}`);
  });
}

it('follows an unsaved edit, a revert and a rename', async () => {
  const editor = await open('old.c', '// TODO a');
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), '// BUG b\n'));
  await expectTasks('old.c:1:4 BUG b', 'old.c:2:4 TODO a');
  await vscode.commands.executeCommand('workbench.action.files.revert');
  await expectTasks('old.c:1:4 TODO a');
  const rename = new vscode.WorkspaceEdit();
  rename.renameFile(uriOf('old.c'), uriOf('new.c'));
  await vscode.workspace.applyEdit(rename);
  await expectTasks('new.c:1:4 TODO a');
});

it('follows a branch switch', async function () {
  skipUnderWine(this, 'git');
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd: uriOf().fsPath,
    });
  git('init', '-q', '-b', 'first');
  for (const [branch, files] of Object.entries({
    first: { 'both.c': '// TODO a' },
    second: { 'both.c': '\n// TODO b', 'more.c': '// XXX c' },
  })) {
    git('checkout', '-qB', branch);
    await writeAll(files);
    git('add', '.');
    git('commit', '-qm', branch);
  }
  await expectTasks('both.c:2:4 TODO b', 'more.c:1:4 XXX c');
  git('checkout', '-q', 'first');
  await expectTasks('both.c:1:4 TODO a');
});

it('ticks the box in a closed file, and saves it', async () => {
  const { fsPath } = await write('closed.md', '- [ ] a\r\n- [X] b\r\n');
  await expectTasks('closed.md:1:3 a', 'closed.md:2:3 b (done)');
  for (const { id } of await tasks()) await vscode.commands.executeCommand('markers.toggleDone', { markerIds: [id] });
  await expectTasks('closed.md:1:3 a (done)', 'closed.md:2:3 b');
  assert.equal(readFileSync(fsPath, 'utf8'), '- [x] a\r\n- [ ] b\r\n');
});

it('ticks the box where unsaved edits have moved it, and saves nothing', async () => {
  const editor = await open('dirty.md', '- [ ] a\n');
  await expectTasks('dirty.md:1:3 a');
  const [{ id }] = await tasks();
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), '- [ ] new\n'));
  await vscode.commands.executeCommand('markers.setDone', { markerIds: [id] }, true);
  assert.equal(editor.document.getText(), '- [ ] new\n- [x] a\n');
  assert.ok(editor.document.isDirty);
});

it("imports Todo Tree's settings", async () => {
  for (const key of ['tags', 'files', 'position', 'patterns', 'checkboxes']) changed.add(`markers.tasks.${key}`);
  await writeAll({ 'note.c': '// NOTE a', 'note.h': '// NOTE b' });
  assert.equal(
    await vscode.commands.executeCommand('markers.importTodoTree'),
    'Imported 1 tag (NOTE), 1 highlight and 1 glob from Todo Tree. As there, a tag counts only at the start of a comment, and not in hidden files. Checkboxes are not listed.',
  );
  await expectTasks('note.c:1:4 NOTE a');
});

it('runs a pattern from the settings, and marks one that is wrong or runs away', async () => {
  const markers = await api();
  const errors = () => markers.findMarkers({ type: 'problem' }).map(({ attributes }) => attributes.message);
  await writeAll({ 'a.rs': 'fn a() { todo!("parse") }', 'slow.txt': `${'a'.repeat(60)}!` });
  await set('markers.tasks.patterns', [
    { pattern: '(' },
    { pattern: '(a+)+$', files: '*.txt' },
    { pattern: 'todo!\\("(?<message>.*)"' },
  ]);
  await expectTasks('a.rs:1:10 parse');
  await eventually(() => {
    assert.match(errors().join('\n'), /markers.tasks.patterns.0.pattern: Invalid regular expression/);
    assert.match(errors().join('\n'), /patterns.1.pattern: The task pattern \/\(a\+\)\+\$\/ was stopped.* in slow.txt/);
  });
  await set('markers.tasks.patterns', undefined);
  await eventually(() => assert.deepEqual(errors(), []));
});

it('lists all of megabytes of tasks', async () => {
  await write(
    'many.c',
    Array.from({ length: 50_000 }, (_, index) => `// TODO ${index} ${'word '.repeat(10)}\n`).join(''),
  );
  await eventually(async () => assert.equal((await tasks()).length, 50_000));
});

it('lists the tasks of an untitled file and of one outside the workspace while they are open', async () => {
  const markers = await api();
  const tasksIn = (resource) =>
    markers.findMarkers({ resource, type: 'task' }).map(({ attributes }) => attributes.message);
  const untitled = await vscode.workspace.openTextDocument({ language: 'python', content: '# TODO one\n"// TODO no"' });
  await vscode.window.showTextDocument(untitled);
  const outside = (await open('../outside.c', '// TODO two\n')).document;
  await eventually(() => assert.deepEqual([untitled.uri, outside.uri].map(tasksIn), [['TODO one'], ['TODO two']]));
  await vscode.commands.executeCommand('workbench.action.closeActiveEditor');
  await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  await eventually(() => assert.deepEqual([untitled.uri, outside.uri].flatMap(tasksIn), []));
});
