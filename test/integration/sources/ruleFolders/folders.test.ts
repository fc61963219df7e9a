import assert from 'node:assert/strict';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, until, uriOf, write } from '../../../support/editor';
import { expectFound, writeRules } from '../../../support/rules';
import { skipUnderWine } from '../../../support/wine';

const { workspace } = vscode;
const OUTER = ['outer/a.txt:1:1 outer', 'outer/inner/b.txt:1:1 outer'];

/** Replaces every folder after the first, whose change would restart the extension host. */
async function setFolders(...uris) {
  const changed = new Promise((resolve) => workspace.onDidChangeWorkspaceFolders(resolve));
  const folders = uris.map((uri) => ({ uri }));
  await until(() => workspace.updateWorkspaceFolders(1, workspace.workspaceFolders.length - 1, ...folders));
  await changed;
}

/** Serves the test's own folders under another scheme. */
function mirrorDisk(scheme, changes) {
  const onDisk = (uri) => uri.with({ scheme: 'file' });
  const refuse = () => Promise.reject(vscode.FileSystemError.NoPermissions());
  const provider = {
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
    onDidChangeFile: changes.event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: (uri) => workspace.fs.stat(onDisk(uri)),
    readDirectory: (uri) => workspace.fs.readDirectory(onDisk(uri)),
    readFile: (uri) => workspace.fs.readFile(onDisk(uri)),
  };
  return workspace.registerFileSystemProvider(scheme, provider, { isReadonly: true, isCaseSensitive: true });
}

it('builds at start, each folder by its own rules', () => expectFound(...OUTER));

it('fixes a file that is open through a link from another folder', async function () {
  skipUnderWine(this, 'links');
  const markers = await api();
  const link = uriOf('first/link.txt');
  const target = await write('outer/linked.txt', 'y');
  symlinkSync(target.fsPath, link.fsPath);
  await writeRules([{ id: 'y', files: 'linked.txt', pattern: 'y', fix: { label: 'Z', replace: 'z' } }], 'outer');
  await workspace.openTextDocument(link);
  const marker = await until(() => markers.findMarkers({ resource: target })[0]);
  const { fixed } = await (await markers.getResolutions([marker]))[0].apply([marker]);
  assert.deepEqual([fixed, readFileSync(target.fsPath, 'utf8')], [1, 'z']);

  for (const { fsPath } of [link, target]) rmSync(fsPath);
  await writeRules([{ id: 'outer', pattern: 'x' }], 'outer');
  await expectFound(...OUTER);
});

it("imports a folder's Todo Tree settings for that folder, and marks a mistake in its settings", async () => {
  const markers = await api();
  const settings = { 'todo-tree.general.tags': ['NOTE'], 'markers.tasks.subTagPattern': '(' };
  const file = await write('first/.vscode/settings.json', JSON.stringify(settings, null, 1));
  const notes = [await write('first/n.c', '// NOTE a'), await write('outer/n.c', '// NOTE b')];
  const mistake = await until(() => markers.findMarkers({ resource: file })[0], 'the mistake');
  assert.deepEqual([mistake.range.start.line, mistake.range.start.character], [4, 32]);

  await vscode.commands.executeCommand('markers.importTodoTree');
  await until(() => markers.findMarkers({ resource: notes[0] })[0], 'the task');
  assert.deepEqual(
    notes.map((uri) => workspace.getConfiguration('markers.tasks', uri).get('position')),
    ['start', 'anywhere'],
  );
  for (const uri of [file, ...notes]) await workspace.fs.delete(uri);
  await expectFound(...OUTER);
});

it('hands files over to a nested folder, and takes them back', async () => {
  await setFolders(uriOf('outer'), uriOf('outer/inner'));
  await expectFound('outer/a.txt:1:1 outer', 'outer/inner/b.txt:1:1 inner');
  await setFolders(uriOf('outer'));
  await expectFound(...OUTER);
});

it('clears a folder that is removed', async () => {
  await setFolders();
  await expectFound();
});

it('builds a folder that is not on the disk', async () => {
  const changes = new vscode.EventEmitter();
  const provider = mirrorDisk('mirror', changes);
  const mirrored = (path) => uriOf(path).with({ scheme: 'mirror' });
  await write('outer/node_modules/d.txt', 'x');
  await setFolders(mirrored('outer'));
  await expectFound(`${mirrored('outer/a.txt')}:1:1 outer`, `${mirrored('outer/inner/b.txt')}:1:1 outer`);

  await write('outer/a.txt', '\nx');
  await workspace.fs.delete(uriOf('outer/inner'), { recursive: true });
  changes.fire([
    { type: vscode.FileChangeType.Changed, uri: mirrored('outer/a.txt') },
    { type: vscode.FileChangeType.Deleted, uri: mirrored('outer/inner') },
  ]);
  await expectFound(`${mirrored('outer/a.txt')}:2:1 outer`);
  await setFolders();
  provider.dispose();
});
