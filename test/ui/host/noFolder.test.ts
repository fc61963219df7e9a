import assert from 'node:assert/strict';
import { eventually, launch } from '../../support/workbench';

it('With no folder, every command that needs one says so', async () => {
  const bench = await launch({ folders: [] });
  for (const name of [
    'rebuild',
    'clean',
    'checkFiles',
    'runCheck',
    'openConfiguration',
    'recordBaseline',
    'convertPluginXml',
  ]) {
    await bench.command('notifications.clearAll');
    await eventually(async () => assert.deepEqual(await bench.notifications.messages(), []));
    await bench.command(`markers.${name}`);
    await eventually(async () =>
      assert.match((await bench.notifications.messages()).join(), /Open a folder first/, name),
    );
  }
});
