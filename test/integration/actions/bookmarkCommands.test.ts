import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, open, uriOf, write } from '../../support/editor';
import { bookmarkLine, freshFolder, lineOf, replace, resetAll, select } from '../../support/markers';

describe('Bookmark commands', () => {
  let markers, editor, folder;
  const run = (name, ...args) => vscode.commands.executeCommand(`markers.${name}`, ...args);
  const moveTo = (line) => select(editor, line, 0, line, 0);
  const address = (uri, line) => `${uri.path.split('/').at(-1)}:${line === undefined ? '' : line + 1}`;
  /** "a.txt:2 label" for each bookmark, with the value of an attribute. */
  const listed = (attribute = 'message') =>
    markers
      .findMarkers({ type: 'bookmark' })
      .map(({ resource, range, attributes }) =>
        `${address(resource, range?.start.line)} ${attributes[attribute] ?? ''}`.trim(),
      )
      .sort();
  async function leadsTo(expected, ...command: [string, ...unknown[]]) {
    await run(...command);
    await eventually(() => {
      const { document, selection } = vscode.window.activeTextEditor!;
      assert.deepEqual([address(document.uri, selection.active.line), selection.isEmpty], [expected, true]);
    });
  }

  beforeEach(async () => {
    markers = await api();
    folder = freshFolder();
    editor = await open(`${folder}/a.txt`, 'one\n  two\nthree\nfour\n');
  });
  afterEach(async () => {
    await run('chooseBookmarkList', '');
    await resetAll();
  });

  it('walk through files and wrap, past unplaced bookmarks', async () => {
    await bookmarkLine(await open(`${folder}/b.txt`, 'x\ny\n'), 1);
    editor = await open(editor.document.uri);
    for (const line of [3, 2, 1]) await bookmarkLine(editor, line);
    await replace(editor.document, 'three\n', '');
    await leadsTo('a.txt:3', 'nextBookmark');
    await leadsTo('b.txt:2', 'nextBookmark');
    await leadsTo('a.txt:2', 'nextBookmark');
    await leadsTo('b.txt:2', 'previousBookmark');
  });

  it('stay inside a diff, and return to one that shows the file', async () => {
    const other = await open(`${folder}/b.txt`, 'x\ny\n');
    await bookmarkLine(other, 1);
    editor = await open(editor.document.uri);
    for (const line of [1, 3]) await bookmarkLine(editor, line);
    const old = await write(`${folder}/old.txt`, 'one\n2\nthree\nfour\n');
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    await vscode.commands.executeCommand('vscode.diff', old, editor.document.uri, 'Changes', {
      selection: new vscode.Range(0, 0, 0, 0),
    });
    const tabs = () => vscode.window.tabGroups.all.map((group) => group.tabs.map(({ label }) => label).join());
    for (const stop of ['a.txt:2', 'a.txt:4', 'a.txt:2']) await leadsTo(stop, 'nextBookmark');
    await leadsTo('a.txt:4', 'previousBookmark');
    await vscode.commands.executeCommand('workbench.action.compareEditor.focusSecondarySide');
    await eventually(() => assert.equal(vscode.window.activeTextEditor?.document.uri.path, old.path));
    await leadsTo('a.txt:2', 'nextBookmark');
    assert.deepEqual(tabs(), ['Changes']);

    await vscode.window.showTextDocument(other.document, { viewColumn: 2, selection: new vscode.Range(1, 0, 1, 0) });
    await leadsTo('a.txt:4', 'previousBookmark');
    assert.deepEqual(tabs(), ['Changes', 'b.txt']);
  });

  it('use the editor of another group that shows the file', async () => {
    await bookmarkLine(editor, 2);
    await vscode.window.showTextDocument(await write(`${folder}/b.txt`, 'x\n'), { viewColumn: 2 });
    await leadsTo('a.txt:3', 'nextBookmark');
    assert.equal(vscode.window.activeTextEditor?.viewColumn, 1);
  });

  it('edit a note as a text, which is searched, exported and shared', async () => {
    const { id } = await bookmarkLine(editor, 1);
    await bookmarkLine(editor, 2);
    const row = { markerIds: [id] };
    const NOTE = 'Why é 中?\n\n  TODO ask Zebedee';
    await run('editBookmarkNote', row);
    const { document } = vscode.window.activeTextEditor!;
    // A new text has the system's line ends, and the note never does.
    const shown = () => document.getText().replaceAll('\r\n', '\n');
    await replace(document, '', `${NOTE}\n`);
    assert.ok(await document.save());
    await markers.whenIdle();
    assert.deepEqual(listed('note'), [`a.txt:2 ${NOTE}`, 'a.txt:3']);
    assert.equal(shown(), `${NOTE}\n`);
    assert.deepEqual(markers.findMarkers({ type: 'task' }), []);

    const read = async (path) => new TextDecoder().decode(await vscode.workspace.fs.readFile(uriOf(path)));
    await run('bookmarks.search', 'zebedee');
    await run('bookmarks.export', 'csv', uriOf('out.csv'));
    await run('bookmarks.search', '');
    const csv = await read('out.csv');
    assert.ok(csv.includes(`"${NOTE}"`) && !csv.includes('three'), csv);
    await run('exportMine', uriOf('mine.json'));
    await run('share', row);
    for (const path of ['mine.json', '.vscode/shared-markers.json'])
      assert.ok((await read(path)).includes(JSON.stringify(NOTE)), path);

    await run('editBookmarkNote', { ...row, note: 'from\r\nelsewhere' });
    await eventually(() => assert.equal(shown(), 'from\nelsewhere'));
    const save = async (text) => vscode.workspace.fs.writeFile(document.uri, new TextEncoder().encode(text));
    await assert.rejects(save('x'.repeat(70_000)), /must fit in 65,535 bytes/);
    await save('\n');
    assert.deepEqual(listed('note'), ['a.txt:2', 'a.txt:3']);
    await markers.deleteMarkers({});
    await assert.rejects(save('late'), /bookmark is gone/);
  });

  it('relabel a line instead of doubling its bookmark', async () => {
    await run('addBookmark', { label: 'first' });
    await run('addBookmark', { label: 'second' });
    assert.deepEqual(listed(), ['a.txt:1 second']);
    await run('addBookmark', { label: '' });
    assert.deepEqual(listed(), ['a.txt:1']);
  });

  it('add to, walk, move to and rename a list', async () => {
    await bookmarkLine(editor, 1);
    await run('chooseBookmarkList', 'bug');
    await bookmarkLine(editor, 2);
    await bookmarkLine(editor, 0);
    await leadsTo('a.txt:3', 'nextBookmark');
    await run('moveBookmarksToList', 'later');
    await run('renameBookmarkList', 'bug', 'crash');
    await bookmarkLine(editor, 3);
    assert.deepEqual(listed('list'), ['a.txt:1 crash', 'a.txt:2', 'a.txt:3 later', 'a.txt:4 crash']);
    const groups = markers.queryView('bookmarks', { grouping: 'list' });
    assert.deepEqual(
      groups.map(({ label }) => label),
      ['crash', 'later', 'Other'],
    );
  });

  describe('with a bookmark of another list on the line', () => {
    const OTHER = { list: 'bug', message: 'theirs', note: 'why', number: 4 };
    const attributes = () => markers.findMarkers({ type: 'bookmark' }).map((one) => ({ ...one.attributes }));
    const hold = (...expected) => assert.deepEqual(new Set(attributes()), new Set(expected));
    const create = (given, line = 0) =>
      markers.createMarker({
        type: 'bookmark',
        resource: editor.document.uri,
        range: new vscode.Range(line, 0, line, 3),
        attributes: given,
      });
    beforeEach(async () => {
      await create(OTHER);
      await run('chooseBookmarkList', 'review');
    });

    it('toggle their own, at a cursor and in the gutter', async () => {
      for (const args of [[], [{ uri: editor.document.uri, lineNumber: 1 }]]) {
        await run('toggleBookmark', ...args);
        hold(OTHER, { list: 'review' });
        await run('toggleBookmark', ...args);
        hold(OTHER);
      }
    });

    it('label, number, annotate, move and clear their own', async () => {
      await run('addBookmark', { label: 'mine' });
      await run('toggleNumberedBookmark', 5);
      await run('editBookmarkNote', { note: 'how' });
      const own = { list: 'review', message: 'mine', note: 'how', number: 5 };
      hold(OTHER, own);
      await run('clearBookmarksInFile');
      hold(OTHER);
      await run('undoDelete');
      await run('moveBookmarksToList', 'later');
      hold(OTHER, { ...own, list: 'later' });
    });

    it('take only the number from a bookmark of that list', async () => {
      await create({ list: 'bug', number: 6 }, 2);
      await run('toggleNumberedBookmark', 6);
      hold(OTHER, { list: 'bug' }, { list: 'review', number: 6 });
    });

    it('import beside it', async () => {
      const files = [{ path: `${folder}/a.txt`, bookmarks: [{ line: 0 }] }];
      await run('importBookmarks', await write('old.json', JSON.stringify({ files })));
      hold(OTHER, { list: 'review', importedLine: 1 });
    });
  });

  it('act on the result of the command before, when repeated at once', async () => {
    const atOnce = (...names) => Promise.all(names.map((name) => run(name)));
    await atOnce('toggleBookmark', 'toggleBookmark', 'toggleBookmark');
    assert.deepEqual(listed(), ['a.txt:1']);
    await atOnce('toggleBookmark', 'undoDelete');
    assert.deepEqual(listed(), ['a.txt:1']);

    for (const line of [1, 2]) await bookmarkLine(editor, line);
    const other = await open(`${folder}/b.txt`, 'x\ny\nz\n');
    for (const line of [0, 1, 2]) await bookmarkLine(other, line);
    await atOnce('nextBookmark', 'nextBookmark', 'nextBookmark', 'nextBookmark', 'previousBookmark', 'nextBookmark');
    await leadsTo('b.txt:2', 'nextBookmark');
  });

  it('move a number, keeping a labelled bookmark that had it', async () => {
    await run('addBookmark', { label: 'kept' });
    for (const line of [0, 1, 2]) {
      await moveTo(line);
      await run('toggleNumberedBookmark', 0);
    }
    assert.deepEqual(listed('number'), ['a.txt:1', 'a.txt:3 0']);
    await open(`${folder}/b.txt`, '');
    await leadsTo('a.txt:3', 'goToNumberedBookmark', '0');
    await run('toggleNumberedBookmark', 0);
    assert.deepEqual(listed('number'), ['a.txt:1']);
    await assert.rejects(async () => run('toggleNumberedBookmark', 10), /from 0 to 9, not 10/);
  });

  it('keep a number unique when Undo Delete brings it back', async () => {
    await run('toggleNumberedBookmark', 7);
    await moveTo(2);
    await run('toggleNumberedBookmark', 7);
    await run('undoDelete');
    await markers.whenIdle();
    assert.deepEqual(listed('number'), ['a.txt:1 7', 'a.txt:3']);
  });

  it('select the bookmarked lines', async () => {
    for (const line of [3, 1]) await bookmarkLine(editor, line);
    await run('selectBookmarkedLines');
    await eventually(() =>
      assert.deepEqual(
        editor.selections.map((one) => editor.document.getText(one)),
        ['  two', 'four'],
      ),
    );
  });

  it('clear a file or everything, with a way back', async () => {
    await bookmarkLine(editor, 0);
    await bookmarkLine(await open(`${folder}/b.txt`, 'x\n'), 0);
    await run('clearBookmarksInFile');
    assert.deepEqual(listed(), ['a.txt:1']);
    await run('undoDelete');
    await run('clearBookmarks');
    assert.deepEqual(listed(), []);
    await run('undoDelete');
    assert.deepEqual(listed(), ['a.txt:1', 'b.txt:1']);
  });

  it('import everything once, even what has no place', async () => {
    const files = [
      {
        path: `${folder}\\a.txt`,
        bookmarks: [
          { line: 1, column: 4, label: 'é' },
          { line: 99, label: 'far' },
        ],
      },
      { path: `./${folder}/gone.txt`, bookmarks: [{ line: 1, label: 'gone' }] },
    ];
    await write('.vscode/bookmarks.json', Buffer.from(`\ufeff${JSON.stringify({ files })}`, 'utf16le'));
    const { notes } = await run('importBookmarks');
    await markers.whenIdle();
    assert.deepEqual(listed(), ['a.txt: far', 'a.txt:2 é', 'gone.txt:2 gone']);
    assert.match(notes.join(' '), /a\.txt has no such line for 1 bookmark.*gone\.txt is missing/);
    const [gone] = markers.findMarkers({ resource: uriOf(`${folder}/gone.txt`) });
    assert.ok(gone.unplaced);

    await replace(editor.document, 'one', 'zero\none');
    assert.deepEqual(await run('importBookmarks'), { added: 0, notes: [] });
    await write(`${folder}/gone.txt`, 'it is\nback\n');
    await eventually(async () => assert.equal(await lineOf(gone), 'back'));
  });

  it('name a file that cannot be imported, and why', async () => {
    const { notes } = await run('importBookmarks', await write('old.json', '{\n"files": ['));
    assert.deepEqual(notes, ['Cannot import old.json. Line 2 is not valid JSON.']);
  });
});
