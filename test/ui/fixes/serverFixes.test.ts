import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
    const settings = {
      'markers.checkFiles.quietTime': 300,
      'markers.fixes.timeout': 120,
      'window.dialogStyle': 'custom',
    };
    code = await launch({ files: FILES, servers: true, settings });
  });
  afterEach(() => code.command('notifications.clearAll'));

  const onDisk = (path) => readFileSync(join(code.folder, path), 'utf8');
  const settingsPath = () => join(code.userData, 'User/settings.json');
  const notesFolder = (name) =>
    join(code.userData, 'User/globalStorage/marker-workbench.marker-workbench/leftovers', name);
  const notes = () => readdirSync(notesFolder('rehearsal-2')).filter((name) => name.endsWith('.json'));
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

  async function stopMidway() {
    await startNoVar();
    await stall(true);
    await code.quickPick.accept();
    await until(async () => /let a/.test(await textOf('js/a.mjs')));
    await says(/Preparing/);
    assert.equal(onDisk('js/a.mjs'), SOURCES['js/a.mjs']);
  }

  it('asks once with auto save on, and leaves the bytes of settings.json', async () => {
    const setAutoSave = (mode) =>
      code.run(({ vscode }, mode) => vscode.workspace.getConfiguration('files').update('autoSave', mode, true), mode);
    const blocks = '"[javascript]": {\n  // Mine\n}, "[javascript][typescript]": { "editor.tabSize": 2 },';
    writeFileSync(settingsPath(), readFileSync(settingsPath(), 'utf8').replace('{', `{${blocks}`));
    await setAutoSave('afterDelay');
    const text = readFileSync(settingsPath(), 'utf8');
    assert.match(text, /Mine/);
    await startNoVar();
    await code.quickPick.accept();
    await eventually(async () => assert.match(await code.dialog.message(), /3 problems[^]*while auto save is on/));
    await isUntouched();
    await code.dialog.click('Run');
    await says(/Fixed 3 problems in 2 files/);
    await code.notifications.click('Undo');
    await isUntouched();
    assert.equal(readFileSync(settingsPath(), 'utf8'), text);
    await setAutoSave('off');
  });

  it('is left alone by a second window, leaves nothing when cancelled, and says when Ctrl+Z brings it back', async () => {
    await stopMidway();
    const [noted, second] = [notes(), await code.newWindow()];
    await second.run(({ api }) => api.whenIdle());
    assert.deepEqual([noted.length, notes(), /let a/.test(await textOf('js/a.mjs'))], [1, noted, true]);
    await second.close();

    await code.notifications.click('Cancel');
    await stall(false);
    await isUntouched();
    await until(() => notes().length === 0);

    await code.open('js/a.mjs');
    await code.page.keyboard.press('Control+z');
    await says(/Undo brought back fixes that were only tried out in js.a\.mjs/);
    assert.match(await textOf('js/a.mjs'), /let a/);
    await code.notifications.click('Take Them Out');
    await eventually(async () => assert.equal(await textOf('js/a.mjs'), SOURCES['js/a.mjs']));
    await code.command('workbench.action.files.revert');
  });

  it('is recovered after a kill, but for a text that the notes do not know', async () => {
    await stopMidway();
    // The notes also name a file in which the user has typed since.
    await code.open('notes.txt');
    await code.page.keyboard.type('typed ');
    const backups = () =>
      readdirSync(join(code.userData, 'User/Backups'), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8'));
    await eventually(() => {
      for (const text of [/typed one/, /let a/]) assert.match(backups().join(), text);
    });
    const uri = await code.run(({ uriOf }) => String(uriOf('notes.txt')));
    const [name] = notes();
    const path = join(notesFolder('rehearsal-2'), name);
    const noted = await until(() => {
      const all = JSON.parse(readFileSync(path, 'utf8'));
      return all.some((note) => note.uri.endsWith('a.mjs') && note.shown.length > 0) && all;
    });
    // A process that is alive, as the extension host of a closed browser tab is.
    writeFileSync(path.replace(/\d+\.json$/, `${process.pid}.json`), JSON.stringify([...noted, { uri, shown: [] }]));
    rmSync(path);
    // Version 0.2 has left auto save off, in a block that has only the user's comment besides.
    const block = '{\n  "[css]": {\n    "files.autoSave": "off"\n    // Mine\n  },';
    writeFileSync(settingsPath(), readFileSync(settingsPath(), 'utf8').replace('{', block));
    mkdirSync(notesFolder('settings-1'), { recursive: true });
    writeFileSync(join(notesFolder('settings-1'), name), '[{"key":"files.autoSave","languageId":"css","value":"off"}]');

    await code.killExtensionHost();
    await stall(false);
    await says(/A fix was interrupted\. Check the latest edits in notes\.txt:/);
    await code.run(({ api }) => api.whenIdle());
    assert.equal(await textOf('notes.txt'), 'typed one two\n');
    assert.match(readFileSync(settingsPath(), 'utf8'), /"\[css\]": \{\s*\/\/ Mine\s*\}/);
    assert.deepEqual([notes(), readdirSync(notesFolder('settings-1'))], [[], []]);
    await code.open('notes.txt');
    await code.command('workbench.action.files.revert');
    await isUntouched();
  });
});
