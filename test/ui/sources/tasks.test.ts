import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch } from '../../support/workbench';

it('shows tags in the editor, and ticks a Markdown task from its row', async () => {
  const bench = await launch({
    files: {
      'a.c':
        '// TODO(storage): retry\n//   three times\nint a; // FIXME overflow\n/* @todo free */\n// PERF cache it\n',
      'plan.md': '- [ ] ship\n',
    },
    settings: {
      'markers.tasks.tags': [
        { name: 'TODO' },
        { name: 'FIXME', priority: 'high' },
        { name: 'PERF', icon: 'dashboard', color: 'charts.green' },
      ],
    },
  });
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
