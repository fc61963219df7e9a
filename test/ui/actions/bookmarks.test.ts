import assert from 'node:assert/strict';
import { eventually, launch } from '../../support/workbench';

describe('Bookmarks, by keys and clicks', () => {
  let code;
  const numbered = (name) => Array.from({ length: 200 }, (_, line) => `${name} ${line + 1}`).join('\n');
  const press = async (...keys) => {
    for (const key of keys) await code.page.keyboard.press(key);
  };
  const editor = () =>
    code.run(({ vscode }) => {
      const { document, selection, visibleRanges } = vscode.window.activeTextEditor;
      const tabs = vscode.window.tabGroups.activeTabGroup.tabs.map(({ label }) => label);
      return { cursor: document.lineAt(selection.active).text, top: visibleRanges[0].start.line, tabs };
    });
  const cursorIs = (text) => eventually(async () => assert.equal((await editor()).cursor, text));
  const offers = (items) => eventually(async () => assert.deepEqual(await code.quickPick.items(), items));
  const shows = (text) => code.page.locator('.view-line', { hasText: text }).waitFor();

  before(async () => {
    const files = [
      { path: 'a.txt', bookmarks: [{ line: 149, label: '$(bug) deep' }] },
      { path: 'b.txt', bookmarks: [{ line: 99 }] },
    ];
    code = await launch({
      files: { 'a.txt': numbered('a'), 'b.txt': numbered('b'), '.vscode/bookmarks.json': JSON.stringify({ files }) },
    });
    await code.command('markers.importBookmarks');
    await code.open('a.txt', 60, 1);
  });

  it('previews in the quick pick, and goes back on Escape', async () => {
    const before = await editor();
    await press('Control+k', 'b');
    await offers(['$(bug) deep', 'b 100']);
    await shows(/^a.150$/);
    await press('ArrowDown');
    await shows(/^b.100$/);
    await code.screenshot('bookmarks-pick');
    await press('Escape');
    await eventually(async () => assert.deepEqual(await editor(), before));
  });

  it('goes to the picked bookmark, and on by keys', async () => {
    await press('Control+k', 'b');
    await code.quickPick.pick('b 100');
    await cursorIs('b 100');
    await press('Control+Alt+l');
    await cursorIs('a 150');
  });

  it('numbers a line and returns to it', async () => {
    await press('ArrowDown');
    await cursorIs('a 151');
    await press('Control+k', 'Shift+Digit3');
    await code.page.getByRole('tab', { name: /^Markers/ }).click();
    await code.view('Bookmarks').row('[3] a 151').waitFor();
    await code.open('b.txt', 1, 1);
    await press('Control+k', '3');
    await cursorIs('a 151');
  });

  it('makes a list, which the status bar names', async () => {
    const chosen = code.command('markers.chooseBookmarkList');
    await code.quickPick.pick('New List…');
    await code.page.getByText('New Bookmark List').waitFor();
    await code.quickPick.type('review');
    await code.quickPick.accept();
    await chosen;
    await code.page.locator('.statusbar-item', { hasText: 'review' }).waitFor();

    await code.contextMenu.open(code.view('Bookmarks').row('b 100'));
    await code.contextMenu.pick('Move Bookmark to List…');
    await offers(['review', 'New List…', 'No List']);
    await code.quickPick.pick('review');
    await code.command('markers.bookmarks.groupBy', 'list');
    await code.view('Bookmarks').row('review').waitFor();
    for (const theme of ['dark', 'light']) {
      await code.setTheme(theme);
      await code.screenshot(`bookmarks-${theme}`);
    }
  });

  describe('arranged by hand', () => {
    const view = () => code.view('Bookmarks');
    const row = (name) => view().row(new RegExp(`${name}$`));
    const rowsAre = (expected) =>
      eventually(async () =>
        assert.equal((await view().texts()).map((label) => label.split(' ').at(-1)).join(' '), expected),
      );
    const drag = async (from, onto) => {
      await row(from).hover();
      await code.page.mouse.down();
      await row(onto).hover({ position: { x: 60, y: 8 } });
      await row(onto).hover({ position: { x: 70, y: 11 } });
      await code.page.mouse.up();
    };

    before(async () => {
      await code.command('markers.chooseBookmarkList', '');
      await code.run(async ({ vscode, api, uriOf }) => {
        await api.deleteMarkers({});
        for (const [line, message] of ['one', 'two', 'three', 'four'].entries()) {
          const resource = uriOf(line < 2 ? 'a.txt' : 'b.txt');
          const attributes = { message, list: line < 3 ? 'red' : 'blue' };
          await api.createMarker({ type: 'bookmark', resource, range: new vscode.Range(line, 0, line, 1), attributes });
        }
      });
      await code.command('markers.showBookmarksByFile');
      for (const title of ['Problems', 'Tasks']) await code.view(title).setExpanded(false);
      await rowsAre('a.txt one two b.txt three four');
    });

    it('keep their files while dragged within one, and leave them when dragged across', async () => {
      await drag('one', 'two');
      await rowsAre('a.txt two one b.txt three four');
      await drag('four', 'one');
      await rowsAre('two four one three');
      await code.screenshot('bookmarks-own-order');
      await code.notifications.click('Restore the View');
      await rowsAre('a.txt two one b.txt four three');
      await code.command('markers.showBookmarksByFile');
      await rowsAre('a.txt one two b.txt three four');
    });

    it('move by keys', async () => {
      await code.command('markers.showBookmarksInMyOrder');
      await rowsAre('two four one three');
      await row('three').click();
      await cursorIs('b 3');
      await press('Alt+ArrowUp');
      await rowsAre('two four three one');
      await press('Alt+ArrowUp');
      await rowsAre('two three four one');
      await press('Alt+ArrowDown');
      await rowsAre('two four three one');
    });

    it('move once for each key, also while the tree is redrawn', async () => {
      await code.command('notifications.clearAll');
      // At this pace some keys come during a redraw, when VS Code knows no row.
      const moves = async (keys, expected) => {
        for (const key of keys.split(' ')) await code.page.keyboard.press(`Alt+Arrow${key}`, { delay: 60 });
        await rowsAre(expected);
      };
      await moves('Up Up Down Down Down Up Up Up Down Down Down Up Up Up', 'three two four one');
      await moves('Down Down Down Up Up Up Down Down Down Up Up Down', 'two four three one');
      await row('four').click({ modifiers: ['Control'] });
      await moves('Up Down Down Up Up Down Down', 'two one four three');
      await moves('Up Up Down Down Up', 'two four three one');
      assert.deepEqual(await code.notifications.messages(), []);
      await row('two').click();
      await cursorIs('a 2');
    });

    it('change lists by a drop on a row or a heading, and by keys', async () => {
      await code.command('markers.bookmarks.groupBy', 'list');
      await rowsAre('blue four red two three one');
      await drag('one', 'four');
      await rowsAre('blue one four red two three');
      await drag('three', 'blue');
      await rowsAre('blue one four three red two');
      await row('three').click();
      await press('Alt+ArrowDown');
      await rowsAre('blue one four red three two');
      await press('Alt+ArrowDown');
      await rowsAre('blue one four red two three');
    });

    it('get a note in an editor, which the hover shows as plain text', async () => {
      await code.contextMenu.open(row('one'));
      await code.contextMenu.pick('Edit Bookmark Note');
      await code.page.getByRole('tab', { name: /^Note on one/ }).waitFor();
      await code.command('type', { text: '**Why**\n[run](command:x)' });
      await code.command('workbench.action.files.save');
      await code.command('workbench.action.focusFirstEditorGroup');
      await code.open('a.txt', 0, 0);
      await code.command('editor.action.showHover');
      const hover = code.page.locator('.monaco-hover:not(.hidden)', { hasText: 'Why' });
      await eventually(async () => assert.match(await hover.innerText(), /\*\*Why\*\*\n\[run\]\(command:x\)/));
      assert.doesNotMatch(await hover.innerText(), /order/);
      await code.screenshot('bookmarks-note');
    });
  });

  describe('offer Undo', () => {
    const state = () =>
      code.run(({ api }) =>
        api
          .findMarkers({ type: 'bookmark' })
          .map(({ attributes: { message, note, number, list } }) => [message, note, number, list].join('|'))
          .sort(),
      );
    const START = ['first|why|1|red', 'second||2|blue'];
    const cursorsOn = (...lines) =>
      code.run(({ vscode }, all) => {
        vscode.window.activeTextEditor.selections = all.map((line) => new vscode.Selection(line, 0, line, 0));
      }, lines);
    const undoes = async (message, expected) => {
      await eventually(async () => assert.deepEqual(await code.notifications.messages(), [message]));
      assert.deepEqual(await state(), expected);
      await code.notifications.click('Undo');
      await eventually(async () => assert.deepEqual(await state(), START));
      await eventually(async () => assert.deepEqual(await code.notifications.messages(), []));
    };

    before(async () => {
      await code.run(async ({ vscode, api, uriOf }) => {
        await api.deleteMarkers({});
        const all = [
          { message: 'first', note: 'why', number: 1, list: 'red' },
          { message: 'second', number: 2, list: 'blue' },
        ];
        for (const [line, attributes] of all.entries()) {
          const range = new vscode.Range(line, 0, line, 1);
          await api.createMarker({ type: 'bookmark', resource: uriOf('a.txt'), range, attributes });
        }
      });
      await code.open('a.txt', 0, 0);
      await code.command('notifications.clearAll');
    });

    it('for a toggle that loses a label, and not for a plain bookmark', async () => {
      await cursorsOn(5);
      for (let times = 0; times < 2; times++) await code.command('markers.toggleBookmark');
      await cursorsOn(0);
      await code.command('markers.toggleBookmark');
      await undoes('Deleted the bookmark "first" of the list "red" with a note.', ['second||2|blue']);
    });

    it('for labels that were replaced unseen', async () => {
      await cursorsOn(0, 1);
      for (const [command, title, message] of [
        ['addBookmark', 'Edit Bookmark Label', 'Replaced the label of the bookmark "second" of the list "blue".'],
        ['editMessage', 'Edit Message', 'Changed 2 markers.'],
      ]) {
        const asked = code.command(`markers.${command}`);
        await code.page.locator('.quick-input-title', { hasText: title }).waitFor();
        await code.quickPick.type('both');
        await code.quickPick.accept();
        await asked;
        await undoes(message, ['both|why|1|red', 'both||2|blue']);
      }
    });

    it('for numbers that a toggle or a new bookmark takes', async () => {
      await cursorsOn(0);
      await code.command('markers.toggleNumberedBookmark', 2);
      await undoes('Took the numbers 2 and 1 from 2 bookmarks.', ['first|why|2|red', 'second|||blue']);
      await code.run(({ api }) => {
        const first = api.findMarkers({ type: 'bookmark' }).find(({ attributes }) => attributes.number === 1);
        return api
          .createMarker({ type: 'bookmark', resource: first.resource, attributes: { number: 1 } })
          .then(() => 0);
      });
      await code.notifications.click('Undo');
      await eventually(async () => assert.deepEqual(await state(), [...START, '|||']));
      await code.run(({ vscode, api }) => {
        const { id } = api.findMarkers({ type: 'bookmark' }).find(({ range }) => !range);
        return vscode.commands.executeCommand('markers.delete', { markerIds: [id] });
      });
      await code.command('notifications.clearAll');
    });

    it('for lists that a new name merges', async () => {
      await code.command('markers.renameBookmarkList', 'red', 'blue');
      await undoes('Merged the list "red" into "blue".', ['first|why|1|blue', 'second||2|blue']);
    });
  });
});
