import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch } from '../../support/workbench';

let bench;

before(async () => {
  bench = await launch({
    extensions: ['test/ui/sources/bookmarksExtension'],
    files: {
      'a.c':
        '// TODO(storage): retry\n//   three times\nint a; // FIXME overflow\n/* @todo free */\n// PERF cache it\n',
      '.vscode/settings.json': JSON.stringify({
        'better-todo-tree.regex.regexCaseSensitive': false,
        'todo-tree.tree.flat': true,
      }),
      'b.c': '// note lower case\n\n// a note in passing\n',
      'plan.md': '- [ ] ship\n',
    },
    settings: {
      'todo-tree.general.tags': ['TODO', 'NOTE'],
      'bookmarks.wrapNavigation': false,
      'markers.tasks.tags': [
        { name: 'TODO' },
        { name: 'FIXME', priority: 'high' },
        { name: 'PERF', icon: 'dashboard', color: 'charts.green' },
      ],
    },
  });
});

it('shows tags in the editor, and ticks a Markdown task from its row', async () => {
  await bench.open('a.c');
  await bench.command('markers.tasks.focus');
  const view = bench.view('Tasks');
  await view.row('PERF cache it').locator('.codicon-dashboard').waitFor();
  await view.row('ship').getByRole('checkbox').click();
  await eventually(() => assert.equal(readFileSync(join(bench.folder, 'plan.md'), 'utf8'), '- [x] ship\n'));

  for (const theme of ['dark', 'light'] as const) {
    await bench.setTheme(theme);
    await bench.screenshot(`tasks-${theme}`);
  }
});

it("offers Todo Tree's import above the tasks, once, and keeps each setting in its scope", async () => {
  await bench.command('markers.tasks.focus');
  const view = bench.view('Tasks');
  const offer = view.row('Import Todo Tree Settings');
  await offer.hover();
  await offer.getByRole('button', { name: 'Dismiss' }).waitFor();
  assert.deepEqual(await bench.notifications.messages(), []);
  await offer.click();
  await view.row('note lower case').waitFor();
  await view.row('PERF cache it').waitFor();
  await offer.waitFor({ state: 'detached' });
  await eventually(async () =>
    assert.match((await bench.notifications.messages()).join(), /Not carried over: todo-tree.tree.flat\./),
  );
  assert.ok(!(await view.labels()).some((label) => label.includes('in passing')));
  const scopes = await bench.run(({ vscode }) => vscode.workspace.getConfiguration('markers.tasks').inspect('tags'));
  assert.deepEqual(scopes.globalValue.slice(0, 2), [{ name: 'TODO' }, { name: 'NOTE' }]);
  assert.deepEqual(scopes.workspaceValue[1], { name: 'NOTE', ignoreCase: true });
  await bench.command('notifications.clearAll');
});

it('offers the import of bookmarks in the empty view, and has the other extension write its file', async () => {
  await bench.command('markers.bookmarks.focus');
  const view = bench.view('Bookmarks');
  await view.welcome.getByText('Import them').click();
  await bench.notifications.click('Save Them and Import');
  await view.row('from its state').waitFor();
  await bench.command('markers.clearBookmarks');
  await view.welcome.getByText('No bookmarks so far').waitFor();
  assert.equal(await view.welcome.getByText('Import them').count(), 0);
});
