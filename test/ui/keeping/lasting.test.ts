import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ipynb } from '../../support/notebooks';
import { eventually, launch } from '../../support/workbench';

describe('A user’s own markers', function () {
  this.timeout(120_000);
  let code;
  const at = (...path) => join(code.folder, ...path);
  const says = (pattern) =>
    eventually(async () => assert.match((await code.notifications.messages()).join('\n'), pattern));
  const list = (window = code) =>
    window.run(async ({ api, uriOf }) => {
      await api.whenIdle();
      const placeOf = ({ resource, range, unplaced }) =>
        `${resource.path.slice(uriOf('').path.length + 1)}:${unplaced ? 'unplaced' : range.start.line}`;
      return api.findMarkers().map(placeOf).sort();
    });
  const mark = (path, line) =>
    code.run(
      async ({ api, vscode, uriOf }, { path, line }) => {
        const range = new vscode.Range(line, 0, line, 3);
        await api.createMarker({ type: 'bookmark', resource: uriOf(path), range, attributes: { message: 'here' } });
      },
      { path, line },
    );
  /** Makes these the workspace's folders after the first. */
  const openOnly = (...names) =>
    code.run(async ({ vscode, api, uriOf }, names) => {
      const changed = new Promise((resolve) => vscode.workspace.onDidChangeWorkspaceFolders(resolve));
      const folders = names.map((name) => ({ uri: uriOf(name) }));
      while (!vscode.workspace.updateWorkspaceFolders(1, vscode.workspace.workspaceFolders.length - 1, ...folders))
        await vscode.commands.executeCommand('noop');
      await changed;
      await api.whenIdle();
    }, names);

  /** Opens a new project with texts of its own, and a bookmark in each of its two files. */
  async function project(name) {
    mkdirSync(at(name));
    for (const file of ['a.txt', 'b.txt'])
      writeFileSync(at(name, file), [1, 2, 3].map((n) => `${name} ${file} ${n}\n`).join(''));
    await openOnly(name);
    await mark(`${name}/a.txt`, 1);
    await mark(`${name}/b.txt`, 2);
  }

  const saveAs = async (path) => {
    const saving = code.command('workbench.action.files.saveAs');
    await eventually(async () => assert.match(await code.quickPick.input().inputValue(), /draft/));
    await code.quickPick.type(at(path));
    await code.quickPick.accept();
    await saving;
  };

  before(async () => {
    const settings = { 'files.simpleDialog.enable': true };
    code = await launch({ files: { 'first/.keep': '' }, folders: ['first'], settings });
  });
  afterEach(() => code.command('notifications.clearAll'));

  it('are back after an uninstall, in both of two windows, and for a folder that was not open', async () => {
    await project('closed');
    await project('kept');
    await code.restart(() => {
      rmSync(join(code.userData, 'User/globalStorage/marker-workbench.marker-workbench'), { recursive: true });
      writeFileSync(at('kept/a.txt'), `new\n${readFileSync(at('kept/a.txt'))}`);
    });
    const other = await code.newWindow();
    for (const window of [code, other]) assert.deepEqual(await list(window), ['kept/a.txt:2', 'kept/b.txt:2']);
    await other.close();
    await openOnly('closed');
    assert.deepEqual(await list(), ['closed/a.txt:1', 'closed/b.txt:2']);
    assert.equal(statSync(join(code.userData, '../marker-workbench')).mode & 0o077, 0);
  });

  it('follow their folder when it is renamed, and when it is renamed back', async () => {
    await project('old');
    await openOnly();
    renameSync(at('old'), at('new'));
    await openOnly('new');
    await mark('new/a.txt', 0);
    await openOnly();
    renameSync(at('new'), at('old'));
    await openOnly('old');
    assert.deepEqual(await list(), ['old/a.txt:0', 'old/a.txt:1', 'old/b.txt:2']);
  });

  it('are copied once to a like folder when theirs is gone, and are still there when its drive is back', async () => {
    await project('near');
    await openOnly();
    cpSync(at('near'), at('far'), { recursive: true });
    renameSync(at('near'), at('unplugged'));
    await openOnly('far');
    assert.deepEqual(await list(), ['far/a.txt:1', 'far/b.txt:2']);
    await says(/Copied 2 markers from .*near/);

    await code.run(({ api }) => api.deleteMarkers({}));
    await openOnly();
    await openOnly('far');
    assert.deepEqual(await list(), []);
    renameSync(at('unplugged'), at('near'));
    await openOnly('far', 'near');
    assert.deepEqual(await list(), ['near/a.txt:1', 'near/b.txt:2']);
  });

  it('wait for a yes when only some files match', async () => {
    await project('doubt');
    await openOnly();
    cpSync(at('doubt'), at('maybe'), { recursive: true });
    rmSync(at('doubt'), { recursive: true });
    writeFileSync(at('maybe/b.txt'), 'quite different\n');
    await openOnly('maybe');
    assert.deepEqual(await list(), []);
    await code.notifications.click('Bring the Markers Here');
    await says(/Copied 2 markers/);
    assert.ok((await list()).includes('maybe/a.txt:1'));
  });

  it('are offered to a second checkout by the empty view, and both can be open at once', async () => {
    await project('main');
    cpSync(at('main'), at('second'), { recursive: true });
    await openOnly('second');
    assert.deepEqual(await list(), []);
    await code.command('markers.bookmarks.focus');
    await code.view('Bookmarks').welcome.getByText('Copy Them Here').click();
    await says(/Copied 2 markers from .*main/);
    await openOnly('second', 'main');
    assert.deepEqual(await list(), ['main/a.txt:1', 'main/b.txt:2', 'second/a.txt:1', 'second/b.txt:2']);
  });

  it('travel in an export with relative paths, which adds nothing the second time', async () => {
    const transfer = (command) =>
      code.run(({ vscode, uriOf }, command) => vscode.commands.executeCommand(command, uriOf('mine.json')), command);
    await project('home');
    await transfer('markers.exportMine');
    const text = readFileSync(at('mine.json'), 'utf8');
    assert.ok(!text.includes(code.folder));
    await transfer('markers.importMine');
    assert.equal((await list()).length, 2);

    cpSync(at('home'), at('office'), { recursive: true });
    writeFileSync(at('office/a.txt'), `new\n${readFileSync(at('office/a.txt'))}`);
    await openOnly('office');
    for (const bytes of [Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'), text]) {
      writeFileSync(at('mine.json'), bytes);
      await code.command('notifications.clearAll');
      await transfer('markers.importMine');
      assert.deepEqual(await list(), ['office/a.txt:2', 'office/b.txt:2']);
    }
    await says(/Imported 0 markers\. 2 were here already/);
    assert.equal(existsSync(at('office/.vscode')), false);
    writeFileSync(at('mine.json'), text.slice(0, 60));
    await assert.rejects(transfer('markers.importMine'), /Cannot import .*mine\.json\. It is not valid JSON/);
    writeFileSync(at('mine.json'), text.replace('a.txt', 'ä.txt'), 'latin1');
    await assert.rejects(transfer('markers.importMine'), /Cannot import .*mine\.json\. It is in an unknown encoding/);
  });

  it('are in both files after Save As, and in the new one alone if the old had no name', async () => {
    await project('draft');
    await code.open('draft/a.txt');
    await code.run(({ vscode }) =>
      vscode.window.activeTextEditor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'unsaved\n')),
    );
    await saveAs('draft/c.txt');
    await eventually(async () => assert.deepEqual(await list(), ['draft/a.txt:1', 'draft/b.txt:2', 'draft/c.txt:2']));

    await code.run(async ({ vscode }) => {
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: 'nameless\n' }));
      await vscode.commands.executeCommand('markers.toggleBookmark');
    });
    await saveAs('draft/d.txt');
    await eventually(async () => assert.deepEqual((await list()).slice(3), ['draft/d.txt:0']));
  });

  it('are in the same cells after Save As of a notebook, with or without a name', async () => {
    const cells = () =>
      code.run(async ({ api, uriOf }) => {
        await api.whenIdle();
        const placesIn = (name) =>
          api
            .findMarkers({ resource: uriOf(`draft/${name}`) })
            .map((one) => `${name} ${one.attributes.cell}:${one.range?.start.line}`);
        return ['old.ipynb', 'new.ipynb', 'named.ipynb'].flatMap(placesIn);
      });
    const showAndMark = (path) =>
      code.run(async ({ vscode, api, uriOf }, path) => {
        const data = new vscode.NotebookData(['a', 'b'].map((text) => new vscode.NotebookCellData(2, text, 'python')));
        const notebook = await (path
          ? vscode.workspace.openNotebookDocument(uriOf(path))
          : vscode.workspace.openNotebookDocument('jupyter-notebook', data));
        await vscode.window.showNotebookDocument(notebook);
        const { document } = notebook.cellAt(1);
        await api.createMarker({
          type: 'bookmark',
          resource: document.uri,
          range: document.lineAt(document.lineCount - 1).range,
        });
      }, path);
    writeFileSync(at('draft/old.ipynb'), ipynb('fit(a)\nscore(a)', 'fit(b)\nscore(b)'));
    await showAndMark('draft/old.ipynb');
    await saveAs('draft/new.ipynb');
    await eventually(async () => assert.deepEqual(await cells(), ['old.ipynb 2:1', 'new.ipynb 2:1']));

    await showAndMark(undefined);
    await saveAs('draft/named.ipynb');
    await eventually(async () => assert.deepEqual((await cells()).slice(2), ['named.ipynb 2:0']));
  });
});
