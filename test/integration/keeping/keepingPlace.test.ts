import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, until, uriOf, write } from '../../support/editor';
import {
  bookmarkLine,
  configure,
  current,
  freshFolder,
  lineOf,
  replace,
  resetAll,
  select,
} from '../../support/markers';
import { isUnderWine, skipUnderWine } from '../../support/wine';

const STATEMENT = "const total = sum(prices, 'net', rate);";
const TEXT = `import { sum } from './sum';

export function checkout(prices, rate) {
  log('start of the checkout', prices.length);
  ${STATEMENT}
  log('end');
  return total;
}

export function other() {
  return 1;
}
`;
const run = (command, ...args) => vscode.commands.executeCommand(command, ...args);

/** Waits until the marker is on this text and, if given, this line. */
const isOn = (marker, text, line?) =>
  eventually(async () => {
    await (await api()).whenIdle();
    assert.equal(await lineOf(marker), text);
    if (line !== undefined) assert.equal((await current(marker)).range.start.line, line);
  });

describe('Keeping place in an open document', () => {
  let editor, document, bookmark, note, root;
  beforeEach(async () => {
    root = freshFolder();
    editor = await open(`${root}/a.txt`, TEXT);
    document = editor.document;
    bookmark = await (await api()).updateMarker((await bookmarkLine(editor, 4)).id, { message: 'label' });
    note = await (
      await api()
    ).createMarker({ type: 'task', resource: document.uri, range: new vscode.Range(4, 16, 4, 19) });
  });
  afterEach(resetAll);

  async function bothAreOn(text, line?) {
    await isOn(bookmark, text, line);
    await isOn(note, text, line);
    assert.equal((await current(bookmark)).attributes.message, 'label');
    if (text !== 'unplaced') assert.equal(document.getText((await current(note)).range), 'sum');
  }
  const WRAPPED = TEXT.replace(
    "log('start of the checkout', prices.length)",
    "log(\n    'start of the checkout',\n    prices.length,\n  )",
  );

  it('when a formatter wraps the lines above', async () => {
    const edits = () => [vscode.TextEdit.replace(new vscode.Range(0, 0, 99, 0), WRAPPED)];
    const formatter = vscode.languages.registerDocumentFormattingEditProvider('plaintext', {
      provideDocumentFormattingEdits: edits,
    });
    await eventually(async () => {
      await run('editor.action.formatDocument');
      assert.equal(document.getText(), WRAPPED);
    }).finally(() => formatter.dispose());
    await bothAreOn(STATEMENT, 7);
  });

  it('when its own line is rewritten', async () => {
    await replace(document, `  ${STATEMENT}`, '\tconst total = sum(\n\t\tprices,\n\t\t"net",\n\t\trate\n\t)');
    await bothAreOn('const total = sum(', 4);
  });

  it('when the whole file is replaced', async () => {
    await replace(document, TEXT, WRAPPED.replaceAll("'", '"').replaceAll(';', '').replaceAll('  ', '    '));
    await bothAreOn('const total = sum(prices, "net", rate)', 7);
  });

  it('on Enter and Backspace at the end of the line, and when Delete joins the next line on', async () => {
    await run('cursorEnd');
    await editor.edit((edit) => edit.insert(editor.selection.active, '\n'));
    await run('deleteLeft');
    await bothAreOn(STATEMENT, 4);
    await run('deleteRight');
    await bothAreOn(`${STATEMENT}  log('end');`, 4);
  });

  it('when the line is moved, and when another moves past it', async () => {
    await run('editor.action.moveLinesDownAction');
    await bothAreOn(STATEMENT, 5);
    await select(editor, 6, 0, 6, 0);
    await run('editor.action.moveLinesUpAction');
    await bothAreOn(STATEMENT, 6);
  });

  it('when the lines are sorted', async () => {
    await select(editor, 3, 0, 6, 5);
    await run('editor.action.sortLinesDescending');
    await bothAreOn(STATEMENT, 6);
  });

  it('when its block is cut and pasted', async () => {
    const block = document.getText(new vscode.Range(2, 0, 9, 0));
    await replace(document, block, '');
    await bothAreOn('unplaced');
    await editor.edit((edit) => edit.insert(new vscode.Position(5, 0), block));
    await bothAreOn(STATEMENT, 7);
  });

  it('when it is cut and pasted into another file', async () => {
    await replace(document, `  ${STATEMENT}\n`, '');
    ({ document } = await open(`${root}/b.txt`, 'first\nlast\n'));
    await replace(document, 'first\n', 'first\n\n');
    await vscode.window.activeTextEditor.edit((edit) => edit.insert(new vscode.Position(2, 0), `${STATEMENT}\n`));
    await bothAreOn(STATEMENT, 2);
  });

  it('when the line is deleted and that is undone', async () => {
    await run('editor.action.deleteLines');
    await bothAreOn('unplaced');
    assert.equal((await current(bookmark)).excerpt, STATEMENT);
    await run('undo');
    await bothAreOn(STATEMENT, 4);
  });

  it('when changes are reverted, or discarded on closing', async () => {
    await replace(document, 'import', '\n\nimport');
    await run('workbench.action.files.revert');
    await bothAreOn(STATEMENT, 4);
    await replace(document, STATEMENT, '');
    await run('workbench.action.revertAndCloseActiveEditor');
    await isOn(bookmark, STATEMENT, 4);
  });

  for (const command of ['files.revert', 'revertAndCloseActiveEditor']) {
    it(`when its line was retyped word by word, on ${command}`, async () => {
      await replace(document, 'import', '\nimport');
      await document.save();
      for (const word of ['const total', 'sum(prices', "'net'", ' rate);']) await replace(document, word, 'x');
      await isOn(bookmark, 'x = x, x,x', 5);
      await run(`workbench.action.${command}`);
      await isOn(bookmark, STATEMENT, 5);
    });
  }

  it('when a closing bracket is moved past, or deleted and brought back', async () => {
    const closer = await bookmarkLine(editor, 7);
    await select(editor, 6, 0, 6, 0);
    await run('editor.action.moveLinesDownAction');
    await isOn(closer, '}', 6);
    await select(editor, 6, 0, 6, 0);
    await run('editor.action.deleteLines');
    await isOn(closer, 'unplaced');
    await run('undo');
    await isOn(closer, '}', 6);
  });

  it('when line ends are switched', async () => {
    await editor.edit((edit) => edit.setEndOfLine(vscode.EndOfLine.CRLF));
    await replace(document, 'import', '😀\r\nimport');
    await bothAreOn(STATEMENT, 5);
  });

  it('when another tool edits the file, in front and in the background', async () => {
    writeFileSync(document.uri.fsPath, `// one\n${TEXT}// end\n`);
    await bothAreOn(STATEMENT, 5);
    await open(`${root}/b.txt`, '');
    writeFileSync(document.uri.fsPath, `// two\n// lines\n${TEXT}`);
    await bothAreOn(STATEMENT, 6);
  });

  it('when the file is deleted under its editor, and returns', async () => {
    rmSync(document.uri.fsPath);
    await bothAreOn('unplaced');
    await run('markers.delete', { markerIds: [bookmark.id, note.id] });
    await run('markers.undoDelete');
    await bothAreOn('unplaced');
    writeFileSync(document.uri.fsPath, TEXT);
    await bothAreOn(STATEMENT, 4);
  });

  it('when the file is renamed in VS Code with unsaved edits', async () => {
    await replace(document, 'import', '\nimport');
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(document.uri, uriOf(`${root}/renamed.txt`));
    await vscode.workspace.applyEdit(edit);
    await isOn(bookmark, STATEMENT, 5);
    assert.equal((await current(bookmark)).resource.path, uriOf(`${root}/renamed.txt`).path);
  });

  it('and a rule’s marker is back with its id after an undo', async () => {
    await configure({ rules: [{ id: 'net', pattern: "'net'", files: '**/*.txt' }] });
    const matches = async () =>
      (await api()).findMarkers({ type: 'problem', resource: document.uri }).map(({ id }) => id);
    const before = await matches();
    await run('editor.action.deleteLines');
    await (await api()).whenIdle();
    await run('undo');
    await (await api()).whenIdle();
    assert.deepEqual([before.length, await matches()], [1, before]);
  });

  it('when it is re-attached by hand', async () => {
    await run('editor.action.deleteLines');
    await bothAreOn('unplaced');
    await select(editor, 5, 0, 5, 0);
    await run('markers.reattach', { markerIds: [bookmark.id] });
    await run('undo');
    await isOn(bookmark, 'return total;', 6);
  });

  it('and revealing selects the right text, in the editor that already shows the file', async () => {
    await replace(document, 'import', 'unsaved\nimport');
    await vscode.window.showTextDocument(await write(`${root}/b.txt`, ''), { viewColumn: vscode.ViewColumn.Two });
    await run('markers.goTo', { markerIds: [note.id] });
    const { viewColumn, selection } = await until(
      () => vscode.window.activeTextEditor?.document === document && vscode.window.activeTextEditor,
    );
    assert.deepEqual([viewColumn, document.getText(selection)], [vscode.ViewColumn.One, 'sum']);
  });
});

describe('Keeping place in a closed file', () => {
  let markers, root, marker, twin, onFolder;
  const path = (relative) => uriOf(`${root}/${relative}`).fsPath;
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
      cwd: path(''),
      stdio: 'pipe',
    });
  function commitAll() {
    git('init', '-q', '-b', 'first');
    git('add', '.');
    git('commit', '-qm', 'first');
  }
  const isIn = (marker, relative) =>
    eventually(async () => assert.equal((await current(marker)).resource.fsPath, path(relative)));

  beforeEach(async () => {
    markers = await api();
    root = freshFolder();
    const mark = async (relative) =>
      markers.createMarker({
        type: 'bookmark',
        resource: await write(`${root}/${relative}`, TEXT),
        range: new vscode.Range(4, 2, 4, 7),
      });
    twin = await mark('src2/a.txt');
    marker = await mark('src/a.txt');
    onFolder = await markers.createMarker({ type: 'task', resource: uriOf(`${root}/src`) });
    // The file is seen again, so that its twin is clearly no newcomer.
    writeFileSync(path('src/a.txt'), TEXT);
    await markers.whenIdle();
  });
  afterEach(resetAll);

  it('as soon as whenIdle resolves, without waiting for the watcher', async () => {
    writeFileSync(path('src/a.txt'), `\n\n${TEXT}`);
    await markers.whenIdle();
    assert.equal((await current(marker)).range.start.line, 6);
  });

  it('when another tool edits it and changes its encoding', async () => {
    writeFileSync(path('src/a.txt'), Buffer.from(`\ufeff// é\n${TEXT}`.replaceAll('\n', '\r\n'), 'utf16le'));
    await isOn(marker, STATEMENT, 5);
  });

  for (const [what, change] of [
    ['line', () => writeFileSync(path('src/a.txt'), TEXT.replace(`  ${STATEMENT}\n`, ''))],
    ['file', () => rmSync(path('src'), { recursive: true })],
  ]) {
    it(`when a branch lacks the ${what}, and the first returns`, async function () {
      skipUnderWine(this, 'git');
      commitAll();
      git('checkout', '-qb', 'second');
      change();
      git('commit', '-qam', 'second');
      await isOn(marker, 'unplaced');
      await isIn(marker, 'src/a.txt');
      git('checkout', '-q', 'first');
      await isOn(marker, STATEMENT, 4);
      await eventually(async () => assert.equal((await current(onFolder)).unplaced, false));
    });
  }

  for (const [how, rename] of [
    ['by git mv', (from, to) => git('mv', from, to)],
    ['by another tool', (from, to) => renameSync(path(from), path(to))],
    [
      'in VS Code',
      async (from, to) => {
        const edit = new vscode.WorkspaceEdit();
        edit.renameFile(vscode.Uri.file(path(from)), vscode.Uri.file(path(to)));
        await vscode.workspace.applyEdit(edit);
      },
    ],
  ]) {
    it(`when the file and then its folder are renamed ${how}`, async function () {
      if (how.includes('git')) {
        skipUnderWine(this, 'git');
        commitAll();
      }
      await rename('src/a.txt', 'src/b.md');
      await isIn(marker, 'src/b.md');
      await rename('src', 'lib');
      await isIn(marker, 'lib/b.md');
      // Wine gives the last change as the birth time, so a folder whose entries have changed passes for another.
      if (!isUnderWine || how === 'in VS Code') await isIn(onFolder, 'lib');
      await isOn(marker, STATEMENT, 4);
      await isIn(twin, 'src2/a.txt');
    });
  }

  it('when a checkout brings it under another name, with changes', async () => {
    writeFileSync(path('src2/moved.txt'), `// moved\n${TEXT}`);
    rmSync(path('src/a.txt'));
    await isIn(marker, 'src2/moved.txt');
    await isOn(marker, STATEMENT, 5);
  });

  it('when only the letter case of its name changes', async () => {
    renameSync(path('src/a.txt'), path('src/A.txt'));
    await isIn(marker, 'src/A.txt');
  });

  it('when it is reached and edited through a symbolic link', async function () {
    skipUnderWine(this, 'links');
    mkdirSync(path('links'));
    symlinkSync(path('src'), path('links/to'), 'junction');
    const { document } = await open(`${root}/links/to/a.txt`);
    assert.deepEqual(
      markers.findMarkers({ resource: document.uri }).map(({ id }) => id),
      [marker.id],
    );
    await replace(document, 'import', '\nimport');
    assert.equal((await current(marker)).range.start.line, 5);
  });
});
