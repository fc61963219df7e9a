import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch, until } from '../../support/workbench';

const SOURCES = { 'js/a.mjs': 'var a = 1;\nvar b = a;\nexport { b };\n', 'js/b.mjs': 'var c = 1;\nexport { c };\n' };
const FILES = {
  ...SOURCES,
  // The last rule holds the server up on request, at the point where one problem of a.mjs is fixed.
  'js/eslint.config.cjs': `const { existsSync } = require('node:fs');
    const stall = ({ sourceCode }) => {
      while (/let a[^]*var b/.test(sourceCode.text) && existsSync(__dirname + '/stall'));
      return {};
    };
    const plugins = { test: { rules: { stall: { create: stall } } } };
    module.exports = [{ plugins, rules: { 'no-var': 'error', 'prefer-const': 'warn', 'test/stall': 'warn' } }];`,
  'app/util.py': 'def helper() -> None: ...\n',
  'app/a.py': 'helper()\n',
  'app/b.py': 'print(OrderedDict(), OrderedDict())\n',
  'markers.json': JSON.stringify({
    rules: [
      { id: 'plain', files: '*.txt', pattern: 'one', message: 'No fix', severity: 'error' },
      {
        id: 'mended',
        files: '*.txt',
        pattern: 'two',
        message: 'A fix',
        severity: 'error',
        fix: { label: 'Mend', replace: '2' },
      },
    ],
  }),
  'notes.txt': 'one two\n',
};

describe('Fixing with real servers, by clicking', () => {
  let code;
  before(async () => {
    const settings = { 'markers.checkFiles.quietTime': 300, 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 50 };
    code = await launch({ files: FILES, servers: true, settings });
  });
  afterEach(() => code.command('notifications.clearAll'));

  const onDisk = (path) => readFileSync(join(code.folder, path), 'utf8');
  const userSettings = () => JSON.parse(readFileSync(join(code.userData, 'User/settings.json'), 'utf8'));
  const says = (pattern) =>
    eventually(async () => assert.match((await code.notifications.messages()).join('\n'), pattern));
  const stall = (isOn) =>
    code.run(({ vscode, uriOf }, isOn) => {
      const { fs } = vscode.workspace;
      return isOn ? fs.writeFile(uriOf('js/stall'), new Uint8Array()) : fs.delete(uriOf('js/stall'));
    }, isOn);
  const textOf = (path) =>
    code.run(async ({ vscode, uriOf }, path) => (await vscode.workspace.openTextDocument(uriOf(path))).getText(), path);
  const isUntouched = () =>
    eventually(async () => {
      for (const [path, text] of Object.entries(SOURCES))
        assert.deepEqual([onDisk(path), await textOf(path)], [text, text]);
      assert.equal(
        await code.run(({ vscode }) => vscode.workspace.textDocuments.some(({ isDirty }) => isDirty)),
        false,
      );
      assert.equal(userSettings()['[javascript]'], undefined);
    });

  /** Up to the checklist. */
  async function startFix(folder, file, fix, title) {
    // An earlier test's Undo has its files checked again, which takes their problems away for a moment.
    await code.run(({ api }) => api.whenIdle());
    await code.open(file, 0, 1);
    await code.run(
      ({ vscode, uriOf }, folder) => vscode.commands.executeCommand('markers.checkFiles', uriOf(folder)),
      folder,
    );
    await code.command('notifications.clearAll');
    await eventually(async () => assert.deepEqual(await code.notifications.messages(), []));
    code.command('markers.fixAll').catch(() => undefined);
    await code.quickPick.pick(fix);
    await code.page.locator('.quick-input-title', { hasText: title }).waitFor();
  }
  const startNoVar = () => startFix('js', 'js/a.mjs', 'Fix this no-var problem', '3 of 3');

  it('offers Fix All on the row of a rule only if that has a fix', async () => {
    await code.command('workbench.view.extension.markers');
    const problems = code.view('Problems');
    for (const [row, count] of [
      ['A fix', 1],
      ['No fix', 0],
    ]) {
      await problems.row(row).hover();
      await eventually(async () =>
        assert.equal(
          await problems
            .row(row)
            .getByLabel(/^Fix All/)
            .count(),
          count,
        ),
      );
    }
  });

  it('asks once for a name that has several imports, under the same Undo', async () => {
    await code.command('servers.start', 'basedpyright');
    await startFix('app', 'app/a.py', /util import helper/, '3 of 3');
    await code.quickPick.accept();
    await says(/Fixed 1 problem in 1 file.*Skipped 2: It has several fixes/);
    await code.notifications.click('Choose…');
    await code.quickPick.pick('from collections import OrderedDict');
    await says(/Fixed 2 problems in 1 file/);
    assert.match(onDisk('app/b.py'), /^from collections import OrderedDict\n+print/);
    await code.notifications.click('Undo');
    await eventually(() =>
      assert.deepEqual([onDisk('app/a.py'), onDisk('app/b.py')], [FILES['app/a.py'], FILES['app/b.py']]),
    );
    await code.command('servers.stop');
  });

  it('previews ESLint’s fixes, says what they brought, and undoes them', async () => {
    await code.command('servers.start', 'eslint');
    await startNoVar();
    await code.page.locator('.quick-input-titlebar').getByLabel('Preview the Changes').click();
    await code.page.locator('.multiDiffEntry .view-line', { hasText: /let\sb/ }).waitFor();
    await isUntouched();
    await code.page.getByLabel('Apply the Previewed Fixes').click();
    await says(/Fixed 3 problems in 2 files\. 3 new problems appeared\./);
    await code.notifications.click('Undo');
    await isUntouched();
  });

  for (const [what, interrupt] of [
    ['it is cancelled', async () => (await code.notifications.click('Cancel'), stall(false))],
    ['the window is killed', async () => (await code.killExtensionHost(), stall(false))],
  ]) {
    it(`leaves nothing on the disk or in an editor when ${what} midway`, async () => {
      await startNoVar();
      await stall(true);
      await code.quickPick.accept();
      await until(async () => /let a/.test(await textOf('js/a.mjs')));
      await says(/Preparing/);
      assert.equal(onDisk('js/a.mjs'), SOURCES['js/a.mjs']);
      await interrupt();
      await isUntouched();
    });
  }
});
