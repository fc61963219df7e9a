import assert from 'node:assert/strict';
import { readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { runCli } from '../../support/publicNames';
import { eventually, launch } from '../../support/workbench';

describe('A baseline that the command line recorded', function () {
  this.timeout(120_000);
  const NOTE = '1 stale baseline entry';
  const stopping = (...names) => names.map((name) => `export function ${name}() {\n  debugger;\n}\n`).join('');
  let code, problems;
  const at = (path) => join(code.folder, path);
  const text = () => readFileSync(at('markers-baseline.json'), 'utf8');
  const check = () => code.command('markers.checkProject', { detected: 'all' });
  const shows = (...expected) =>
    eventually(async () => {
      await code.run(({ api }) => api.whenIdle());
      const labels = (await problems.texts()).filter((label) => /debugger|stale|\.mjs$/.test(label));
      assert.deepEqual(
        labels.map((label) => label.replace(/\D+debugger.*/, '')),
        expected,
      );
    });

  before(async () => {
    code = await launch({
      files: {
        'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 'error' } }];\n",
        'a.mjs': stopping('f', 'g'),
        'src/b.mjs': stopping('h'),
      },
    });
    symlinkSync(resolve('node_modules'), at('node_modules'), 'junction');
    assert.equal(runCli('baseline', '--detect', code.folder).status, 0);
    await code.command('markers.problems.focus');
    problems = code.view('Problems');
  });

  it('has nothing to prune before a check', async () => {
    const before = text();
    await code.command('markers.pruneBaseline');
    await eventually(async () =>
      assert.match((await code.notifications.messages()).join(), /Nothing.* Kept 3 entries/),
    );
    assert.equal(text(), before);
  });

  it('shows only the added problem, after renames inside the editor and outside it', async () => {
    writeFileSync(at('a.mjs'), stopping('added', 'f', 'g'));
    await check();
    await shows('a.mjs', '2');
    await code.run(async ({ vscode }) => {
      const edit = new vscode.WorkspaceEdit();
      const { uri } = vscode.workspace.workspaceFolders[0];
      edit.renameFile(vscode.Uri.joinPath(uri, 'a.mjs'), vscode.Uri.joinPath(uri, 'c.mjs'));
      await vscode.workspace.applyEdit(edit);
    });
    renameSync(at('src'), at('lib'));
    await check();
    await shows('c.mjs', '2');
  });

  it('offers to prune only while a complete run shows an entry to be stale', async () => {
    writeFileSync(at('c.mjs'), stopping('g'));
    await check();
    await shows(NOTE);
    await code.open('c.mjs');
    await code.command('type', { text: ' ' });
    await shows();
    await code.command('workbench.action.files.revert');
    await shows(NOTE);
    writeFileSync(at('c.mjs'), stopping('f', 'g'));
    await shows();
  });

  it('drops that entry with the button, so that its problem is new when it returns', async () => {
    writeFileSync(at('c.mjs'), stopping('g'));
    await check();
    await shows(NOTE);
    // Otherwise the row may move from under the mouse.
    await eventually(async () => assert.equal((await problems.texts())[0], NOTE));
    await problems.clickRowAction(NOTE, 'Prune Baseline');
    await shows();
    const entries = JSON.parse(text()).problems.map(({ path, count = 1 }) => `${path} ${count}`);
    assert.deepEqual(entries, ['c.mjs 1', 'lib/b.mjs 1']);
    writeFileSync(at('c.mjs'), stopping('f', 'g'));
    await check();
    await shows('c.mjs', '2');
  });
});
