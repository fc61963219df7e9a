import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch } from '../../support/workbench';

const configOf = (name, runOn) =>
  JSON.stringify({ checks: [{ id: 'touch', command: ['node', '-e', `fs.writeFileSync('${name}','')`], runOn }] });

describe('A check that starts by itself', () => {
  let code;
  before(async () => {
    const settings = JSON.stringify({ 'markers.checks.runAutomatically': 'always' });
    code = await launch({
      files: { 'markers.json': configOf('one', 'open'), 'a.txt': '', '.vscode/settings.json': settings },
    });
    await code.open('a.txt');
  });
  const hasRun = async (name) => {
    await code.run(({ api }) => api.whenIdle());
    return existsSync(join(code.folder, name));
  };
  const asksAbout = (name) =>
    eventually(async () =>
      assert.match((await code.notifications.messages()).join('\n'), new RegExp(`by itself.*'${name}'`)),
    );
  const saveWith = async (name) => {
    writeFileSync(join(code.folder, 'markers.json'), configOf(name, 'save'));
    await code.run(async ({ api, vscode }) => {
      await api.whenIdle();
      const editor = vscode.window.activeTextEditor;
      await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'x'));
      await editor.document.save();
    });
  };
  const setPolicy = (value) =>
    code.run(
      ({ vscode }, value) =>
        vscode.workspace.getConfiguration('markers.checks').update('runAutomatically', value, true),
      value,
    );

  it('waits for consent to its command, whatever the workspace’s settings say', async () => {
    await asksAbout('one');
    assert.equal(await hasRun('one'), false);
    await code.notifications.click('Allow');
    await eventually(async () => assert.ok(await hasRun('one')));
  });

  it('asks again when the command changes, and still runs by name after a no', async () => {
    await saveWith('two');
    await asksAbout('two');
    await code.notifications.click('Don’t Allow');
    await saveWith('two');
    assert.equal(await hasRun('two'), false);
    await code.command('markers.runCheck', 'touch');
    assert.ok(await hasRun('two'));
  });

  it('is allowed or forbidden outright by the user’s setting', async () => {
    await setPolicy('always');
    await saveWith('three');
    assert.ok(await hasRun('three'));
    await setPolicy('never');
    await saveWith('four');
    assert.equal(await hasRun('four'), false);
    assert.doesNotMatch((await code.notifications.messages()).join('\n'), /by itself/);
  });
});
