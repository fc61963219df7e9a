import * as vscode from 'vscode';
import { until, uriOf, write } from '../../../support/editor';
import { expectFound } from '../../../support/rules';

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
