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
});
