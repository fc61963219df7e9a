import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { runCli } from '../../support/publicNames';
import { eventually, launch } from '../../support/workbench';

describe('How current the Problems view is', function () {
  this.timeout(120_000);
  let code;
  const write = (name, text) => writeFileSync(join(code.folder, name), text);
  const shows = (...expected) =>
    eventually(async () => {
      const labels = await code.view('Problems').labels();
      assert.equal(labels.length, expected.length, labels.join('\n'));
      expected.forEach((pattern, at) => assert.match(labels[at], pattern));
    });
  const says = (pattern) =>
    eventually(async () => assert.match((await code.notifications.messages()).join('\n'), pattern));

  before(async () => {
    const config = "export default [{ rules: { 'no-var': 'error' } }];\n";
    code = await launch({ files: { 'eslint.config.mjs': config, 'a.mjs': '', 'b.mjs': '' } });
    symlinkSync(resolve('node_modules'), join(code.folder, 'node_modules'), 'junction');
    await code.command('markers.problems.focus');
  });

  it('says who found nothing, in place of the first-run text', async () => {
    const checking = code.command('markers.checkProject');
    await code.quickPick.pick('Keep Checks Up to Date');
    await code.quickPick.accept();
    await checking;
    await shows(/^ESLint found no problems/);
  });

  it('counts the files that have changed while it is off, also across a restart, and checks them on a click', async () => {
    write('a.mjs', 'var a;\n');
    await shows(/^1 file changed since the check/);
    write('a.mjs', '');
    await shows(/^ESLint found no problems/);
    await code.restart(() => ['a.mjs', 'c.mjs', 'notes.txt'].forEach((name) => write(name, 'var a;\n')));
    await code.command('markers.problems.focus');
    await shows(/^2 files changed since the check/);
    await code.view('Problems').clickRowAction(/^2 files/, 'Check Project');
    await says(/^ESLint found 2 problems\./m);
    await eventually(async () =>
      assert.doesNotMatch((await code.view('Problems').labels()).join(), /changed|no problems/),
    );
  });

  it('counts what the baseline hides, in the notice and in the empty view', async () => {
    assert.equal(runCli('baseline', '--detect', code.folder).status, 0);
    await shows(/^0 shown, 2 hidden by the baseline/);
    write('b.mjs', 'var b;\n');
    await shows(/^1 file changed/, /^0 shown/);
    await code.command('markers.checkProject');
    await says(/^ESLint found 3 problems: 1 shown, 2 hidden by the baseline\./m);
  });

  it('catches up when it is turned on, and asks before it starts a command from markers.json', async () => {
    const declare = (word) => {
      const command = ['node', '-e', `console.log('b.mjs:1:1: error: ${word}')`];
      write('markers.json', JSON.stringify({ checks: [{ id: 'say', command, files: 'b.mjs' }] }));
    };
    declare('First');
    await code.run(({ api }) => api.whenIdle());
    await code.command('markers.runCheck', 'say');
    declare('Second');
    write('b.mjs', '\n');
    // Until markers.json is read again, the question would be about the old command.
    await code.run(({ api }) => api.whenIdle());
    await code.command('markers.keepChecksUpToDate');
    await says(/by itself\. On every change: .*Second/);
    const messages = () =>
      code.run(async ({ api }) =>
        api.queryView('problems').flatMap(({ markers }) => markers.map(({ attributes }) => attributes.message)),
      );
    await code
      .view('Problems')
      .row(/^1 file changed/)
      .waitFor();
    await code.run(({ api }) => api.whenIdle());
    assert.doesNotMatch((await messages()).join(), /Second|var/);
    await code.notifications.click('Allow');
    await eventually(async () => assert.deepEqual(await messages(), ['Second']));
  });
});
