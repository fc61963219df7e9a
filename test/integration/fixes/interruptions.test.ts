// Everything that can happen to a document while its fixes are tried out.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, open, until, uriOf, write } from '../../support/editor';
import { startLinter } from '../../support/fakeLinter';
import { quickFixAll, tabs, withSettings } from '../../support/fixing';
import { freshFolder, resetAll, textOf } from '../../support/markers';

const TEXT = 'badA\nbadB\nbadC\nend\n';
const run = (id, ...args) => vscode.commands.executeCommand(id, ...args);
const onDisk = ({ fsPath }) => readFileSync(fsPath, 'utf8');
const setting = (key, value) => vscode.workspace.getConfiguration().update(key, value, true);

describe('While a fix is tried out,', () => {
  let markers, editor, uri, disposables;
  before(() => setting('markers.checkFiles.quietTime', 100));
  after(() => setting('markers.checkFiles.quietTime', undefined));
  afterEach(async () => {
    await markers.whenIdle();
    vscode.Disposable.from(...disposables).dispose();
    await run('markers.forgetCheckedFiles');
    await resetAll();
  });

  const linter = () =>
    startLinter(vscode, (word, replacing) => ({
      title: 'Mend',
      command: 'linter.mend',
      arguments: [String(uri), word, replacing('ok')],
    }));

  /** Offers commands. The first time that badB's is run, `interrupt` is called with the way to make its edit. */
  async function start(interrupt: (mend: () => Thenable<unknown>) => unknown) {
    markers = await api();
    let isFirst = true;
    const command = (word, edit) => {
      const mend = () => vscode.workspace.applyEdit(edit);
      if (word !== 'badB' || !isFirst) return mend();
      isFirst = false;
      return interrupt(mend);
    };
    disposables = [vscode.commands.registerCommand('linter.mend', (_uri, word, edit) => command(word, edit)), linter()];
    editor = await open(`${freshFolder()}/a.lint`, TEXT);
    ({ uri } = editor.document);
    await run('cursorBottom');
    await run('cursorLeft');
    await until(() => markers.findMarkers().length === 3);
  }

  /** Resolves when the fix is over, having been cancelled right after the interruption. */
  async function cancelledAfter(interrupt: (mend: () => Thenable<unknown>) => unknown) {
    await start(async (mend) => {
      await interrupt(mend);
      await run('markers.cancelJobs', 'fix');
    });
    await quickFixAll(markers.findMarkers());
  }

  async function applied(interrupt: (mend: () => Thenable<unknown>) => unknown) {
    await start(interrupt);
    const [resolution] = await markers.getResolutions(markers.findMarkers());
    const { fixed, skipped } = await resolution.apply(markers.findMarkers());
    await markers.whenIdle();
    assert.equal(fixed + skipped.length, 3);
    return fixed;
  }

  /** The tab is closed after the command, while the rehearsal waits for the linter's next list. */
  async function closeBetweenFixes(mend) {
    disposables.pop().dispose();
    await mend();
    void until(() => editor.document.isDirty)
      .then(() => vscode.commands.getCommands())
      .then(() => run('workbench.action.revertAndCloseActiveEditor'))
      .then(() => disposables.push(linter()));
  }

  for (const [what, interrupt] of Object.entries({
    'closing it without saving': closeBetweenFixes,
    'reverting it': () => run('workbench.action.files.revert'),
    'an undo': () => run('undo'),
  })) {
    it(`${what} leaves the count true`, async () => {
      const fixed = await applied(interrupt);
      const text = await textOf(uri);
      assert.match(text, /^((ok|bad.)\n){3}end\n$/);
      assert.equal(fixed, text.split('ok').length - 1);
    });
  }

  for (const [what, save] of Object.entries({
    'Save without Formatting': () => run('workbench.action.files.saveWithoutFormatting'),
    'Save All': () => run('workbench.action.files.saveAll'),
    'switching auto save on': () =>
      withSettings({ 'files.autoSave': 'afterDelay' }, () => until(() => !editor.document.isDirty)),
  })) {
    it(`${what} leaves nothing of it on the disk`, async () => {
      await cancelledAfter(save);
      assert.deepEqual([onDisk(uri), editor.document.getText(), editor.document.isDirty], [TEXT, TEXT, false]);
    });
  }

  it('a change on disk is kept', async () => {
    await cancelledAfter((mend) => (writeFileSync(uri.fsPath, 'written\n'), mend()));
    assert.deepEqual([onDisk(uri), editor.document.getText()], ['written\n', 'written\n']);
  });

  it('a rename takes nothing of it along', async () => {
    const to = uriOf(`${freshFolder()}/b.lint`);
    await cancelledAfter(() => {
      const edit = new vscode.WorkspaceEdit();
      edit.renameFile(uri, to);
      return vscode.workspace.applyEdit(edit);
    });
    assert.deepEqual([onDisk(to), await textOf(to)], [TEXT, TEXT]);
  });

  it('a deleted file stays deleted', async () => {
    await cancelledAfter(() => {
      const edit = new vscode.WorkspaceEdit();
      edit.deleteFile(uri);
      return vscode.workspace.applyEdit(edit);
    });
    assert.deepEqual([existsSync(uri.fsPath), tabs()], [false, []]);
  });

  it('a command’s edits that make files alike are not taken for Save As', async () => {
    const folder = freshFolder();
    const texts = ['old\n', 'old\n', 'other\n'];
    const uris = await Promise.all(texts.map((text, index) => write(`${folder}/${index}.txt`, text)));
    await cancelledAfter(async (mend) => {
      const edit = new vscode.WorkspaceEdit();
      for (const one of uris) edit.replace(one, new vscode.Range(0, 0, 1, 0), 'new\n');
      await vscode.workspace.applyEdit(edit);
      await mend();
    });
    assert.deepEqual([uris.map(onDisk), await Promise.all(uris.map(textOf))], [texts, texts]);
  });

  const type = async () => (await run('workbench.action.focusActiveEditorGroup'), run('type', { text: '!' }));
  for (const [what, interrupt, end] of [
    ['typing before the command’s edit', async (mend) => (await type(), mend()), 'end!'],
    ['typing after the command’s edit', async (mend) => (await mend(), type()), 'end!'],
    ['typing that is the only change', type, 'end!'],
    ['a Backspace that is the only change', () => run('deleteLeft'), 'en'],
  ]) {
    it(`${what} is kept, and nothing else`, async () => {
      await cancelledAfter(interrupt);
      assert.deepEqual([editor.document.getText(), onDisk(uri)], [TEXT.replace('end', end), TEXT]);
    });
  }

  it('a command that saves its file is run for real', async () => {
    await start(() => undefined);
    disposables.shift().dispose();
    const mendAndSave = async (_uri, _word, edit) => (await vscode.workspace.applyEdit(edit)) && editor.document.save();
    disposables.push(vscode.commands.registerCommand('linter.mend', mendAndSave));
    const [resolution] = await markers.getResolutions(markers.findMarkers());
    assert.deepEqual([(await resolution.apply(markers.findMarkers())).fixed, onDisk(uri)], [3, 'ok\nok\nok\nend\n']);
    await run('markers.undoFix');
    assert.equal(onDisk(uri), TEXT);
  });
});
