// What we use of VS Code that is not public. The first test of each fails when VS Code drops it.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { BackgroundOpener } from '../../../src/editor/host/backgroundTabOpener';
import { entriesOf } from '../../../src/editor/host/edits';
import { eventually, open, reset, uriOf, write } from '../../support/editor';
import { tabs, withSettings } from '../../support/fixing';
import { freshFolder } from '../../support/markers';

describe('The list of all that an edit holds', () => {
  function mixedEdit() {
    const edit = new vscode.WorkspaceEdit();
    edit.insert(uriOf('a'), new vscode.Position(0, 0), 'text');
    edit.set(uriOf('b'), [vscode.SnippetTextEdit.insert(new vscode.Position(0, 0), new vscode.SnippetString('$1'))]);
    edit.renameFile(uriOf('c'), uriOf('d'), { ignoreIfExists: true });
    return edit;
  }

  it('is still there, in the shape that we read', () => {
    const [text, snippet, rename, ...rest] = entriesOf(mixedEdit());
    assert.deepEqual(
      [text.uri.path, text.edit.newText, snippet.edit?.value, snippet.range?.isEmpty, rest],
      [uriOf('a').path, 'text', '$1', true, []],
    );
    assert.deepEqual(
      [rename.from.path, rename.to.path, rename.options],
      [uriOf('c').path, uriOf('d').path, { ignoreIfExists: true }],
    );
  });

  it('has an unknown part if it is gone, throws or has another shape', () => {
    for (const _allEntries of [undefined, 1, () => assert.fail(), () => new Map(), () => [], () => [null]]) {
      const [text, ...rest] = entriesOf(Object.assign(mixedEdit(), { _allEntries }));
      assert.deepEqual([text.edit.newText, rest], ['text', [{}]]);
    }
  });
});

describe('Opening a tab in the background', () => {
  beforeEach(reset);
  after(reset);

  async function openBehind(opener) {
    const root = freshFolder();
    await open(`${root}/other.txt`, '');
    const { document } = await open(`${root}/mine.txt`, '');
    await open(`${root}/last.txt`, '');
    await vscode.window.showTextDocument(document);
    const files = await Promise.all(['a', 'b'].map((name) => write(`${root}/${name}.txt`, '')));
    const results = await Promise.all(files.map((uri) => opener.open(uri, vscode.ViewColumn.One)));
    await eventually(() => assert.equal(vscode.window.activeTextEditor?.document, document));
    return [...results, ...tabs().sort()];
  }

  it('still works', async () => {
    const expected = [true, true, 'a.txt', 'b.txt', 'last.txt', 'mine.txt*', 'other.txt'];
    assert.deepEqual(await openBehind(new BackgroundOpener()), expected);
  });

  for (const isRecent of [true, false]) {
    it(`is given up without its option, and the user’s editor is back (recent editor next: ${isRecent})`, () =>
      withSettings({ 'workbench.editor.focusRecentEditorAfterClose': isRecent }, async () => {
        const expected = [false, false, 'last.txt', 'mine.txt*', 'other.txt'];
        assert.deepEqual(await openBehind(new BackgroundOpener({})), expected);
      }));
  }
});
