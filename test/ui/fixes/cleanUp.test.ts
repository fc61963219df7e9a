import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { eventually, launch } from '../../support/workbench';

const NESTED = 'export function f(rows) {\n  let n = 0;\n  for (const r of rows) if (r) n++;\n  return n;\n}\n';
const BRACED = NESTED.replace(/ {2}for .*/, '  for (const r of rows) {\n    if (r) {\n      n++;\n    }\n  }');
const SOURCES = {
  'a.mjs': NESTED,
  'b.mjs': `${NESTED}export const g = (x) => x == 1;\nexport const old = "oldName";\n`,
  'lib/c.mjs': 'export var   c = 1;\nlet d = c;\nexport { d };\n',
};
const RULES = { curly: 'error', eqeqeq: 'error', 'prefer-const': 'error' };
const FILES = {
  ...SOURCES,
  '.gitignore': 'node_modules\n',
  '.prettierrc': '{}\n',
  '.prettierignore': '*.json\neslint.config.mjs\n',
  'eslint.config.mjs': `export default [{ rules: ${JSON.stringify(RULES)} }];\n`,
  'markers.json': JSON.stringify({
    rules: [
      {
        id: 'old-name',
        files: '*.mjs',
        pattern: 'oldName',
        message: 'Old name',
        fix: { label: 'Rename', replace: 'newName' },
      },
    ],
  }),
};

describe('Fixing with the project’s tools, by clicking', function () {
  this.timeout(120_000);
  let code;
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], { cwd: code.folder });
  before(async () => {
    code = await launch({ files: FILES, servers: true });
    symlinkSync(resolve('node_modules'), join(code.folder, 'node_modules'), 'junction');
    git('init', '-b', 'main');
    git('add', '.');
    git('commit', '-m', 'Start');
    await code.whenStarted();
    await code.command('markers.problems.focus');
  });
  afterEach(async () => {
    await code.run(({ api }) => api.whenIdle());
    await code.command('notifications.clearAll');
  });

  const onDisk = () =>
    Object.fromEntries(Object.keys(SOURCES).map((path) => [path, readFileSync(join(code.folder, path), 'utf8')]));
  const says = (pattern) =>
    eventually(async () => assert.match((await code.notifications.messages()).join('\n'), pattern));
  const titled = (text) => code.page.locator('.quick-input-title', { hasText: text }).waitFor();
  const firstRow = (label) => code.view('Problems').row(label).first();
  const start = (...args) => void code.command(...args).catch(() => undefined);
  const rowCount = () =>
    code.run(async ({ api }) => {
      await api.whenIdle();
      return api.queryView('problems').flatMap(({ markers }) => markers).length;
    });
  async function undo() {
    await code.notifications.click('Undo');
    await eventually(() => assert.deepEqual(onDisk(), SOURCES));
  }

  it('offers to run the tool from the light bulb of the only problem in the open files', async () => {
    await code.command('servers.start', 'eslint');
    await code.open('lib/c.mjs', 1, 4);
    await firstRow(/is never reassigned/).waitFor();
    await eventually(async () => {
      await code.page.keyboard.press('Escape');
      await code.lightBulb.open();
      const items = await code.lightBulb.items();
      assert.equal(items.filter((item) => item === 'Fix this prefer-const problem').length, 1, items.join('|'));
      assert.ok(items.includes('Fix all like this…'), items.join('|'));
    });
    await code.page.keyboard.press('Escape');

    await code.open('a.mjs', 2, 27);
    await firstRow(/Expected {/).waitFor();
    start('markers.fixAll');
    await code.quickPick.pick('Run ESLint First');
    await eventually(async () =>
      assert.deepEqual(await code.quickPick.items(), ['Fix this curly problem', 'Ignore on these lines']),
    );
    await code.quickPick.pick('Fix this curly problem');
    await titled('4 of 4, in 2 files');
    await code.page.locator('.quick-input-titlebar').getByLabel('Preview the Changes').click();
    await code.page.getByLabel('Apply the Previewed Fixes').click();
    await says(/^Fixed 4 problems in 2 files\.$/m);
    assert.match(onDisk()['b.mjs'], /for \(const r of rows\) {if \(r\) {n\+\+;}}/);
    await undo();
    await code.command('servers.stop');
    await code.command('workbench.action.closeAllEditors');
  });

  it('is offered after Check Project, and makes every safe fix with one preview and one undo', async () => {
    start('markers.checkProject');
    await eventually(async () =>
      assert.deepEqual(await code.quickPick.items(), ['ESLint', 'Prettier', 'Keep Checks Up to Date']),
    );
    await code.quickPick.accept();
    await says(/found 7 problems/);
    const before = await rowCount();
    await code.notifications.click('Clean Up 7…');
    await titled('Clean up the project: 7 of 8, in 3 files');
    assert.deepEqual(await code.quickPick.items(), [
      'eslint(curly)',
      'eslint(prefer-const)',
      'markers(old-name)',
      'prettier(format)',
      'eslint(eqeqeq)',
    ]);
    await code.screenshot('clean-up-checklist');
    await code.quickPick.accept();
    await says(/Fix 7 problems in 3 files as shown/);
    assert.deepEqual(onDisk(), SOURCES);
    await code.notifications.click('Apply');
    await says(/^Fixed 7 problems in 3 files\.$/m);
    assert.deepEqual(onDisk(), {
      'a.mjs': BRACED,
      'b.mjs': `${BRACED}export const g = (x) => x == 1;\nexport const old = "newName";\n`,
      'lib/c.mjs': 'export var c = 1;\nconst d = c;\nexport { d };\n',
    });
    assert.equal(await rowCount(), before - 7);
    await undo();
    assert.equal(await rowCount(), before);
  });

  it('leaves an unticked rule alone and makes a ticked unsafe fix, from the view’s button', async () => {
    await firstRow(/Expected {/).click();
    await code.view('Problems').clickAction('Clean Up');
    await titled('Clean up the project: 7 of 8');
    for (const rule of ['eslint(curly)', 'prettier(format)', 'eslint(eqeqeq)']) await code.quickPick.pick(rule);
    await titled('3 of 8, in 2 files');
    await code.quickPick.accept();
    await code.notifications.click('Apply');
    await says(/^Fixed 3 problems in 2 files\.$/m);
    assert.deepEqual(onDisk(), {
      'a.mjs': NESTED,
      'b.mjs': `${NESTED}export const g = (x) => x === 1;\nexport const old = "newName";\n`,
      'lib/c.mjs': SOURCES['lib/c.mjs'].replace('let', 'const'),
    });
    await undo();
    await code.command('workbench.action.closeAllEditors');
  });

  it('narrows to what the branch changed, and changes nothing if the preview is discarded', async () => {
    git('switch', '-qc', 'work');
    const changed = `${NESTED}let e = 1;\nexport { e };\n`;
    writeFileSync(join(code.folder, 'a.mjs'), changed);
    await code.command('markers.checkProject');
    start('markers.cleanUp');
    await titled('Clean up the project: 8 of 9');
    await code.page.locator('.quick-input-titlebar').getByLabel('Only What This Branch Changed').click();
    await titled('Clean up what this branch changed: 1 of 1, in 1 file');
    await code.quickPick.accept();
    await code.page.locator('.multiDiffEntry .view-line', { hasText: /const\se/ }).waitFor();
    await code.page.getByLabel('Discard the Previewed Fixes').click();
    await code.page.locator('.multiDiffEntry').first().waitFor({ state: 'detached' });
    assert.deepEqual(onDisk(), { ...SOURCES, 'a.mjs': changed });
  });

  it('says first that a fix broke a file, and offers Undo first', async () => {
    const rule = {
      id: 'open',
      files: 'lib/*',
      pattern: 'export {',
      message: 'Open',
      fix: { label: 'Break', replace: '(' },
    };
    writeFileSync(join(code.folder, 'markers.json'), JSON.stringify({ rules: [rule] }));
    await code.view('Problems').row('Open').waitFor();
    await code.open('lib/c.mjs', 2, 1);
    start('markers.quickFix');
    await code.quickPick.pick('Break');
    await says(/^After the fix, lib\/c\.mjs no longer parses or compiles\./m);
    const buttons = code.page.locator('.notification-list-item .monaco-button:visible');
    assert.equal(await buttons.first().textContent(), 'Undo');
    await code.notifications.click('Undo');
    const shown = () => code.run(({ vscode }) => vscode.window.activeTextEditor.document.getText());
    await eventually(async () => assert.equal(await shown(), SOURCES['lib/c.mjs']));
  });
});
