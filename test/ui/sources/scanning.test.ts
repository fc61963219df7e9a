import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch } from '../../support/workbench';

let bench;
before(async () => {
  // The pattern is quadratic: slow on a long run of a's, but far from running away.
  const config = JSON.stringify({ rules: [{ id: 'slow', files: 'slow', pattern: 'a+b' }] });
  bench = await launch({ files: { 'markers.json': config, 'a.js': '// TODO a', 'b.js': '// TODO b' } });
});

const pathOf = (path) => join(bench.folder, path);
const messages = (type) =>
  bench.run(({ api }, type) => api.findMarkers({ type }).map(({ attributes }) => attributes.message), type);
const idle = () => bench.run(({ api }) => api.whenIdle());

it('shows the cached tasks and the first results while a long scan runs, and cancels it on a click', async () => {
  await idle();
  await bench.restart(() => {
    rmSync(pathOf('b.js'));
    mkdirSync(pathOf('slow'));
    for (let i = 0; i < 1500; i++) writeFileSync(pathOf(`slow/${i}.txt`), `${'a'.repeat(12_000)} ab`);
  });
  const item = bench.page.locator('.statusbar-item', { hasText: /Scanning .*: \d/ });
  await item.locator('.codicon-search').waitFor();
  // Only the cache can still know of the deleted file.
  assert.ok((await messages('task')).includes('TODO b'));
  await eventually(async () => assert.notDeepEqual(await messages('problem'), []));
  await bench.screenshot('scan-running');
  await item.click();
  await item.waitFor({ state: 'hidden' });
  await eventually(async () => assert.match((await bench.notifications.messages()).join(), /was cancelled/));
  assert.ok((await messages('problem')).length < 1500);
});

it('corrects the cache for what changed while VS Code was closed', async () => {
  await bench.restart(() => {
    for (const path of ['slow', 'b.js']) rmSync(pathOf(path), { recursive: true, force: true });
    writeFileSync(pathOf('a.js'), '// TODO A');
  });
  await idle();
  assert.deepEqual(await messages('task'), ['TODO A']);
});
