import assert from 'node:assert/strict';
import { tableOf } from '../../support/table';
import { eventually, launch, until, type Workbench } from '../../support/workbench';

let bench: Workbench;
let table: ReturnType<typeof tableOf>;

const expect = <T>(read: () => Promise<T>, expected: T) =>
  eventually(async () => assert.deepEqual(await read(), expected));
const messages = () =>
  bench.run(({ api }) =>
    api
      .findMarkers()
      .map(({ attributes }) => attributes.message)
      .sort(),
  );
const cursorLine = () => bench.run(({ vscode }) => vscode.window.activeTextEditor?.selection.start.line);

async function press(...keys: string[]) {
  for (const key of keys) await bench.page.keyboard.press(key);
}

/** Markers on successive lines, each written `severity:message`, or `task:message`. */
const add = (...specs: string[]) =>
  bench.run(async ({ api, vscode, uriOf }, specs) => {
    for (const [line, spec] of specs.entries()) {
      const [, kind, message] = /(\w+):(.*)/.exec(spec)!;
      await api.createMarker({
        type: kind === 'task' ? 'task' : 'problem',
        resource: uriOf('src/cart.txt'),
        range: new vscode.Range(line, 0, line, 4),
        attributes:
          kind === 'task' ? { message } : { message, severity: kind, source: 'lint', code: `rule-${line % 2}` },
      });
    }
  }, specs);

const ALL = ['Errors', 'apple', 'cherry', 'Warnings', 'banana', 'date'];

before(async () => {
  bench = await launch({ files: { 'src/cart.txt': 'one line\ntwo lines\nthree lines\nfour lines\n' } });
  table = tableOf(bench.page);
  await bench.command('markers.showTable');
});

beforeEach(async () => {
  await bench.run(({ api }) => api.deleteMarkers({}));
  // Away from every marker, or a wait for the cursor could end before the command has run.
  await bench.command('cursorBottom');
  await bench.command('markers.table.expandAll');
  await add('error:apple', 'warning:banana', 'error:cherry', 'warning:date');
  await expect(table.labels, ALL);
});

it('looks right in each theme', async () => {
  await table.row('cherry').click();
  await expect(table.selected, ['cherry']);
  const background = () => table.row('cherry').evaluate((row) => getComputedStyle(row).backgroundColor);
  for (const theme of ['light', 'highContrast', 'dark'] as const) {
    const before = await background();
    await bench.setTheme(theme);
    await until(async () => (await background()) !== before, `the ${theme} colours`);
    await bench.screenshot(`table-${theme}`);
  }
  assert.equal((await table.row('apple').boundingBox())!.height, 22);
  assert.ok(await table.grid.evaluate(() => [...document.fonts].some(({ status }) => status === 'loaded')));
});

it('reveals on a click, and goes to the editor on Enter or a double click', async () => {
  const editor = bench.page.locator('.editor-instance .monaco-editor.focused');
  await table.row('banana').click();
  await expect(cursorLine, 1);
  await press('ArrowDown', 'Enter');
  await expect(cursorLine, 3);
  await editor.waitFor();
  await table.row('apple').dblclick();
  await expect(cursorLine, 0);
  await editor.waitFor();
});

it('folds two levels of groups, by click and by key', async () => {
  await bench.command('markers.table.thenBy', 'code');
  await table.row('rule-0').click();
  await expect(table.labels, ['Errors', 'rule-0', 'Warnings', 'rule-1', 'banana', 'date']);
  await bench.screenshot('table-levels');
  await press('ArrowLeft', 'ArrowLeft');
  await expect(table.labels, ['Errors', 'Warnings', 'rule-1', 'banana', 'date']);
  await eventually(async () =>
    assert.equal(await table.row('Errors').getByRole('gridcell').getAttribute('aria-expanded'), 'false'),
  );
  await press('ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowDown');
  await expect(table.selected, ['apple']);
  await bench.command('markers.table.thenBy', 'none');
});

it('selects several rows, and keeps them through changes', async () => {
  await table.row('cherry').click();
  await table.row('banana').click({ modifiers: ['Shift'] });
  await expect(table.selected, ['cherry', 'Warnings', 'banana']);
  await table.row('apple').click({ modifiers: ['Control'] });
  await add('error:apricot');
  await expect(table.labels, ['Errors', 'apple', 'apricot', ...ALL.slice(2)]);
  assert.deepEqual(await table.selected(), ['apple', 'cherry', 'Warnings', 'banana']);
  const active = await table.grid.getAttribute('aria-activedescendant');
  await eventually(async () => assert.equal(active, await table.row('apple').getAttribute('id')));
});

it("offers the trees' actions on a row", async () => {
  await bench.contextMenu.open(table.row('cherry'));
  const items = await bench.contextMenu.items();
  assert.ok(items.includes('Quick Fix…') && !items.includes('Paste') && !items.includes('Reset Columns'), items.join());
  await bench.contextMenu.pick('Go to Marker');
  await expect(cursorLine, 2);
  await table.row('apple').click();
  await expect(cursorLine, 0);
  await press('ArrowDown');
  await expect(table.selected, ['cherry']);
  await press('Shift+F10');
  await bench.contextMenu.pick('Go to Marker');
  await expect(cursorLine, 2);
});

it('leads to the related locations of a row', async () => {
  await bench.run(({ vscode, uriOf }) => {
    const diagnostic = new vscode.Diagnostic(new vscode.Range(0, 0, 0, 3), 'foreign');
    const location = new vscode.Location(uriOf('src/cart.txt'), new vscode.Range(3, 0, 3, 4));
    diagnostic.relatedInformation = [{ location, message: 'declared here' }];
    globalThis.related = vscode.languages.createDiagnosticCollection();
    globalThis.related.set(uriOf('src/cart.txt'), [diagnostic]);
  });
  await bench.contextMenu.open(table.row('foreign'));
  await bench.contextMenu.pick('Go to Related Location…');
  await bench.quickPick.pick(/declared here/);
  await expect(cursorLine, 3);
  await bench.run(() => globalThis.related.dispose());
});

it('deletes a selection with the key, and only the part of a group that a range covers', async () => {
  await table.row('cherry').click();
  await press('Shift+ArrowDown', 'Shift+ArrowDown');
  await expect(table.selected, ['cherry', 'Warnings', 'banana']);
  await press('Delete');
  await expect(messages, ['apple', 'date']);
});

it('copies a folded group, and everything', async () => {
  const copied = async () =>
    (await bench.run(({ vscode }) => vscode.env.clipboard.readText())).match(/apple|banana|cherry|date/g);
  await table.row('Warnings').click();
  await expect(table.labels, ALL.slice(0, 4));
  await press('Control+c');
  await expect(copied, ['banana', 'date']);
  await press('Control+a');
  await expect(table.selected, ALL.slice(0, 4));
  await press('Control+c');
  await expect(copied, ['apple', 'cherry', 'banana', 'date']);
});

it('edits a message with F2', async () => {
  await table.row('date').click();
  await expect(table.selected, ['date']);
  await press('F2');
  await bench.quickPick.type('fig');
  await bench.quickPick.accept();
  await expect(table.selected, ['fig']);
});

it('leaves Delete to the search box, and offers to clear a search that hides everything', async () => {
  await table.row('apple').click();
  await press('Control+f', 'a', 'z', 'z', 'ArrowLeft', 'Delete');
  await expect(() => table.count.textContent(), '0 of 4');
  await bench.screenshot('table-hidden');
  await table.frame.getByRole('button', { name: 'Clear Filters' }).click();
  await expect(table.labels, ALL);
  await expect(() => table.search.inputValue(), '');
  assert.deepEqual(await table.selected(), ['apple']);
});

it('shows another view, and ticks its tasks', async () => {
  const done = () =>
    bench.run(({ api }) =>
      api.findMarkers({ type: 'task' }).flatMap(({ attributes }) => (attributes.done ? [attributes.message] : [])),
    );
  await bench.command('markers.table.switchView', 'tasks');
  await table.frame.getByText('Nothing in Tasks so far.').waitFor();
  await add('task:wash', 'task:dry');
  await table.row('dry').getByRole('checkbox').click();
  await expect(done, ['dry']);
  await expect(table.labels, ['wash', 'dry']);
  await table.row('dry').click();
  await bench.screenshot('table-tasks');
  await press('Space');
  await expect(done, []);
  await bench.command('markers.table.switchView', 'problems');
});

it('searches as you type', async () => {
  await table.search.pressSequentially('an');
  await expect(table.labels, ['Warnings', 'banana']);
  await eventually(async () => assert.equal(await table.count.textContent(), '1 of 4'));
  await press('Escape');
  await expect(table.labels, ALL);
});

it('shows markup as text, and runs no script but its own', async () => {
  const markup = '<img src=x> [a](command:markers.delete) $(bug)';
  await add(`error:${markup}`);
  await table.row(markup).waitFor();
  assert.equal(await table.frame.locator('img, a').count(), 0);
  const policy = await table.frame.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content');
  assert.match(policy!, /default-src 'none'.*script-src 'nonce-[\w-]+';/);
  assert.doesNotMatch(policy!, /unsafe/);
});

it('resizes, reorders, hides and resets columns with the pointer', async () => {
  const columns = await table.columns();
  await table.drag('File', 'edge', -40);
  await expect(() => table.widthOf('File'), 100);
  await table.drag('Path', 'middle', -100);
  await expect(table.columns, ['Severity', 'Description', 'Path', 'File', 'Location', 'Source', 'Code']);
  await bench.contextMenu.open(table.header('Source'));
  await bench.contextMenu.pick('Hide Column');
  await expect(table.columns, ['Severity', 'Description', 'Path', 'File', 'Location', 'Code']);
  await bench.contextMenu.open(table.header('Code'));
  await bench.contextMenu.pick('Choose Columns…');
  await bench.quickPick.pick('Type');
  await bench.quickPick.accept();
  await table.header('Type').waitFor();
  await bench.contextMenu.open(table.header('File'));
  await bench.contextMenu.pick('Reset Columns');
  await expect(table.columns, columns);
  assert.equal(await table.widthOf('File'), 140);
});

it('keeps the question of a menu command open, however late VS Code gives the table its focus back', async () => {
  const holder = bench.page.frames().find((frame) => /webview.*index\.html/.test(frame.url()))!;
  await holder.evaluate(() => {
    const page = document.querySelector('iframe')!.contentWindow!;
    const { focus } = page;
    page.focus = () => {
      page.focus = focus;
      globalThis.isFocusBack = new Promise((resolve) => setTimeout(() => resolve(page.focus()), 400));
    };
  });
  await bench.contextMenu.open(table.header('Code'));
  await bench.contextMenu.pick('Choose Columns…');
  await until(() => holder.evaluate(() => globalThis.isFocusBack?.then(() => true)), 'the focus to come back');
  await bench.quickPick.pick('Type');
  await bench.quickPick.accept();
  await table.header('Type').waitFor();
  await bench.command('markers.table.resetColumns');
});

it('sorts, resizes and reorders with keys', async () => {
  await table.search.click();
  await press('Tab', 'Tab', 'Home', 'ArrowRight', 'Enter', 'Enter');
  await expect(table.labels, ['Errors', 'cherry', 'apple', 'Warnings', 'date', 'banana']);
  await eventually(async () => assert.equal(await table.header('Description').getAttribute('aria-sort'), 'descending'));
  await press('ArrowRight', 'Shift+ArrowRight', 'Control+Shift+ArrowRight');
  await expect(async () => (await table.columns()).slice(2, 4), ['Path', 'File']);
  await press('Shift+ArrowRight');
  await expect(() => table.widthOf('File'), 172);
  await table.header('Description').click();
  await expect(table.labels, ALL);
  await bench.command('markers.table.resetColumns');
});

it('catches up with what changed while it was hidden', async () => {
  await bench.command('workbench.action.closePanel');
  await add('warning:elder');
  await bench.command('markers.showTable');
  await expect(table.labels, [...ALL, 'elder']);
  await until(() => table.grid.evaluate((grid) => grid.matches(':focus')), 'the focus');
  await press('End');
  await expect(table.selected, ['elder']);
});

it('reaches every row of a list that is higher than its scroll area', async () => {
  await bench.run(async ({ api, uriOf }) => {
    const create = (n: number) =>
      api.createMarker({
        type: 'bookmark',
        resource: uriOf(`src/${n % 2000}.txt`),
        attributes: { message: `w${String(n).padStart(6, '0')}`, transient: true },
      });
    await Promise.all(Array.from({ length: 200_000 }, (_, n) => create(n)));
  });
  await bench.command('markers.table.switchView', 'bookmarks');
  await expect(() => table.grid.getAttribute('aria-rowcount'), '200001');
  await table.row('w000001').click({ modifiers: ['Control'] });
  await press('End');
  await expect(async () => (await table.onScreen()).at(-1), 'w199999');
  assert.ok((await table.rows.count()) < 150);

  const top = async () => Number((await table.onScreen())[0]?.slice(1));
  await table.grid.evaluate((grid) => (grid.scrollTop = grid.scrollHeight / 2));
  await until(async () => Math.abs((await top()) - 100_000) < 50, 'the middle');
  const middle = await top();
  await bench.page.mouse.wheel(0, 22 * 200);
  await expect(top, middle + 200);
  await bench.screenshot('table-long');
  await press('Home');
  await expect(async () => (await table.onScreen())[0], 'w000000');
});
