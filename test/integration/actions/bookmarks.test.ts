import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, open, uriOf, write } from '../../support/editor';
import { bookmarkLine, current, freshFolder, lineOf, replace, resetAll } from '../../support/markers';

describe('Bookmarks', () => {
  let markers, editor;
  beforeEach(async () => {
    markers = await api();
    editor = await open(`${freshFolder()}/a.txt`, 'one\n  two\nthree\n');
  });
  afterEach(resetAll);
  const toggle = (...args) => vscode.commands.executeCommand('markers.toggleBookmark', ...args);
  const lines = () =>
    markers
      .findMarkers({ type: 'bookmark' })
      .map(({ range }) => range?.start.line)
      .sort();

  it('toggle on the line of the cursor', async () => {
    const { range } = await bookmarkLine(editor, 1);
    assert.equal(editor.document.getText(range), 'two');
    await toggle();
    assert.deepEqual(lines(), []);
  });

  it('toggle for many cursors, filling the gaps first', async () => {
    await bookmarkLine(editor, 0);
    editor.selections = [0, 2, 2].map((line, column) => new vscode.Selection(line, column, line, column));
    await toggle();
    assert.deepEqual(lines(), [0, 2]);
    await toggle();
    assert.deepEqual(lines(), []);
  });

  it('toggle from the gutter and on files and folders', async () => {
    await toggle({ uri: editor.document.uri, lineNumber: 3 });
    assert.deepEqual(lines(), [2]);
    const picked = [await write('dir/b.txt', ''), uriOf('dir')];
    await toggle(picked[0], picked);
    assert.deepEqual(
      markers.findMarkers({ resource: uriOf('dir') }).map(({ range }) => range),
      [undefined, undefined],
    );
  });

  it('follow edits in a document that is not the active one', async () => {
    const marker = await bookmarkLine(editor, 1);
    await open('other.txt', '');
    await replace(editor.document, 'one', 'zero\nhalf\none');
    assert.equal((await current(marker)).range.start.line, 3);
    assert.equal(await lineOf(marker), 'two');
  });
});
