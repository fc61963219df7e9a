import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch } from '../../support/workbench';

describe('The demo, by clicking', () => {
  let code, problems;
  before(async () => {
    code = await launch({ fixture: 'examples/demo' });
    await code.page.getByRole('tab', { name: /^Markers/ }).click();
    problems = code.view('Problems');
  });
  const shows = (view, labels) => eventually(async () => assert.deepEqual(await view.labels(), labels));
  const activeText = () => code.run(({ vscode }) => vscode.window.activeTextEditor?.document.getText());
  const RULE_ROWS = ['Declare products with let', 'Declare total with let', 'Declare rebate with let'];

  it('lists rule matches of closed files by severity, with counts and a badge', async () => {
    await shows(problems, [
      'Errors',
      'eval runs whatever it is given',
      'Warnings',
      ...RULE_ROWS,
      'Infos',
      'Logging left in product code',
    ]);
    // A spinner takes the badge's place while a tree loads.
    const badge = code.page.getByRole('tab', { name: /^Markers/ }).locator('.badge-content');
    await eventually(async () => {
      assert.deepEqual((await problems.descriptions()).slice(0, 3), ['1', '1 · src', 'markers(no-eval)']);
      assert.equal(await problems.summary(), '5');
      assert.equal(await badge.innerText(), '5');
    });
    await code.view('Bookmarks').welcome.getByText('No bookmarks so far').waitFor();
  });

  it('reveals a marker on a click', async () => {
    await problems.row('Declare rebate with let').click();
    const selected = () =>
      code.run(({ vscode: { window } }) =>
        window.activeTextEditor?.document.getText(window.activeTextEditor.selection),
      );
    await eventually(async () => assert.equal(await selected(), 'var rebate'));
  });

  it('groups by a grouping from markers.json', async () => {
    await problems.clickAction('Group By');
    await code.quickPick.pick('Area');
    await eventually(async () =>
      assert.deepEqual((await problems.labels()).slice(0, 3), ['Security', 'eval runs whatever it is given', 'Style']),
    );
    await code.command('markers.problems.groupBy', 'severity');
    await problems.row('Infos').waitFor();
  });

  it('fixes a selection of rows', async () => {
    await problems.row('Declare rebate with let').click();
    await problems.row('Declare total with let').click({ modifiers: ['Control'] });
    await code.contextMenu.open(problems.row('Declare total with let'));
    await code.contextMenu.pick('Quick Fix…');
    await code.quickPick.pick('Use let');
    await eventually(async () => assert.match(await activeText(), /let total[^]*let rebate/));
    await code.open('src/checkout.js');
    await code.command('undo');
    await problems.row('Declare total with let').waitFor();
  });

  it('fixes the workspace from the light bulb', async () => {
    await code.open('src/checkout.js', 1, 3);
    await code.lightBulb.open();
    const offered = (await code.lightBulb.items()).filter((title) => title.startsWith('Use let'));
    assert.deepEqual(offered, ['Use let', 'Use let (all 2 in file)', 'Use let (all 3 in workspace)']);
    await code.screenshot('demo-light-bulb');
    await code.lightBulb.pick('Use let (all 3 in workspace)');
    await problems.row('Warnings').waitFor({ state: 'detached' });
    await eventually(() => assert.match(readFileSync(join(code.folder, 'scripts/seed.js'), 'utf8'), /let products/));
  });

  it('adds bookmarks and tasks by key and from the editor, gutter and Explorer menus', async () => {
    await code.open('src/prices.ts', 0, 0);
    await code.page.keyboard.press('Control+Alt+K');
    await shows(code.view('Bookmarks'), ['export const taxRate = 0.2;']);

    const answer = async (text) => {
      await code.quickPick.type(text);
      await code.quickPick.accept();
    };
    await code.contextMenu.open(code.page.locator('.margin-view-overlays .line-numbers', { hasText: /^3$/ }));
    await code.contextMenu.pick('Add Labelled Bookmark…');
    await answer('Formatting');
    await code.contextMenu.open(code.page.locator('.view-line', { hasText: 'toFixed' }));
    await code.contextMenu.pick('Markers', 'Add Task…');
    await answer('Use Intl');
    await code.command('workbench.view.explorer');
    await code.contextMenu.open(code.page.locator('.explorer-folders-view .monaco-list-row', { hasText: 'scripts' }));
    await code.contextMenu.pick('Markers', 'Add Task…');
    await answer('Tidy the scripts');

    await code.page.getByRole('tab', { name: /^Markers/ }).click();
    await shows(code.view('Bookmarks'), ['export const taxRate = 0.2;', 'Formatting']);
    for (const task of ['Tidy the scripts', 'Use Intl'])
      await code.view('Tasks').row(task).waitFor({ state: 'attached' });
  });

  it('shows real TypeScript problems', async () => {
    await code.open('src/cart.ts');
    await problems.row("Type 'string' is not assignable to type 'number'.").waitFor({ timeout: 90_000 });
    await code.screenshot('demo-dark');
    await code.setTheme('light');
    await code.screenshot('demo-light');
  });

  it('pages a long group', async () => {
    await code.run(async ({ api, uriOf }) => {
      const attributes = (n) => ({ message: `Note ${String(n).padStart(3, '0')}`, transient: true });
      await api.deleteMarkers({ type: 'bookmark' });
      await Promise.all(
        Array.from({ length: 150 }, (_, n) =>
          api.createMarker({ type: 'bookmark', resource: uriOf('src'), attributes: attributes(n) }),
        ),
      );
    });
    const bookmarks = code.view('Bookmarks');
    await bookmarks.row('Note 000').waitFor();
    await code.command('markers.bookmarks.focus');
    await code.page.keyboard.press('End');
    await bookmarks.row('Show 50 more').click();
    await bookmarks.row('Note 100').waitFor();
  });
});
