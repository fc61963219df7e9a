import assert from 'node:assert/strict';
import { statSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, reset, until } from '../../../support/editor';
import { linted, tabs, withSettings } from '../../../support/fixing';
import { lineOf, replace } from '../../../support/markers';
import { startServer, stopServers } from '../../../support/servers';

const VARS = { 'a.mjs': 'var a = 1;\nvar b = a;\nexport { b };\n', 'b.mjs': 'var c = 1;  \nexport { c };' };

before(() => startServer('eslint'));
after(stopServers);
afterEach(reset);

describe('ESLint’s fixes, which are commands,', () => {
  it('leave unticked problems, unsaved edits, bookmarks and tabs alone, and take one Ctrl+Z', async () => {
    const files = await linted('no-var', VARS);
    const { document } = await open(files.uri('a.mjs'));
    await replace(document, 'var a', '// mine\nvar z = 0;\nvar a');
    const unsaved = document.getText();
    const range = new vscode.Range(2, 0, 2, 3);
    const bookmark = await (await api()).createMarker({ type: 'bookmark', resource: document.uri, range });
    await files.check('no-var', 4);
    const [, ...ticked] = files.problems('no-var');
    assert.deepEqual(await files.fix(/^Fix this/, ticked), [3]);
    assert.equal(document.getText(), '// mine\nvar z = 0;\nlet a = 1;\nlet b = a;\nexport { b };\n');
    assert.deepEqual([await lineOf(bookmark), tabs()], ['let a = 1;', ['a.mjs*']]);

    await vscode.commands.executeCommand('undo');
    await eventually(async () =>
      assert.deepEqual([document.getText(), await files.text('b.mjs')], [unsaved, VARS['b.mjs']]),
    );
    await eventually(() => assert.equal(files.problems('no-var').length, 4));
  });

  it('fix the inner of two nested problems alone', async () => {
    const files = await linted('curly', { 'a.mjs': 'export function f(a, b) {\n  if (a) if (b) return 1;\n}\n' });
    await files.check('curly', 2);
    assert.deepEqual(await files.fix(/^Fix this/, files.problems('curly').slice(1)), [1]);
    assert.match(await files.text('a.mjs'), /if \(a\) if \(b\) \{return 1;\}\n/);
  });

  it('run one at a time with auto save on, nested ones too, and have one undo', async () => {
    const nested = 'export function f(a, b) {\r\n  if (a) if (b) return 1;\r\n  if (b) return 2;\r\n}\r\n';
    const files = await linted('curly', { 'a.mjs': nested, 'b.mjs': nested, 'c.mjs': nested });
    const [before, expected] = [files.onDisk(), await files.fixedBy('eslint', ['--fix', '.'])];
    await open(files.uri('a.mjs'));
    await files.check('curly', 9);
    await withSettings({ 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 0 }, async () => {
      assert.deepEqual(await files.fix(/^Fix this/, files.problems('curly')), [9]);
      assert.deepEqual([files.onDisk(), tabs()], [expected, ['a.mjs*']]);
      await files.undo();
    });
    assert.deepEqual(files.onDisk(), before);
  });

  it('include no link to the documentation, and run once a file when they are for the whole file', async () => {
    const files = await linted('no-var', VARS);
    await files.check('no-var', 3);
    const labels = (await (await api()).getResolutions(files.problems('no-var'))).map(({ label }) => label);
    assert.deepEqual(
      labels.filter((label) => /documentation/.test(label)),
      [],
    );
    assert.deepEqual(await files.fix(/entire file/, files.problems('no-var')), [3]);
    assert.equal(await files.text('a.mjs'), `/* eslint-disable no-var */\n${VARS['a.mjs']}`);
    await files.undo();
    assert.deepEqual(await files.fix(/^Fix all auto-fixable/, files.problems('no-var')), [3]);
    assert.equal(await files.text('a.mjs'), VARS['a.mjs'].replaceAll('var', 'let'));
  });

  it('disable a rule once for a line that has two problems', async () => {
    const files = await linted('no-var', { 'a.mjs': 'var a = 1; var b = a;\nvar c = b;\nexport { c };\n' });
    await files.check('no-var', 3);
    assert.deepEqual(await files.fix(/this line/, files.problems('no-var')), [3]);
    assert.equal((await files.text('a.mjs')).match(/eslint-disable-next-line no-var\n/g).length, 2);
  });
});

describe('After a fix in closed files', () => {
  it('the problems that it has brought are listed', async () => {
    const files = await linted(['no-var', 'prefer-const'], VARS);
    await files.check('no-var', 3);
    await files.fix(/^Fix this/, files.problems('no-var'));
    assert.deepEqual(
      files.problems().map(({ attributes }) => attributes.code),
      Array(3).fill('prefer-const'),
    );
  });
});

describe('Undo Last Fix', () => {
  for (const settings of [
    { 'editor.formatOnSave': true },
    { 'files.trimTrailingWhitespace': true, 'files.insertFinalNewline': true },
    { 'editor.codeActionsOnSave': { 'source.fixAll.eslint': 'always', 'source.organizeImports': 'always' } },
    { 'files.refactoring.autoSave': false },
  ]) {
    it(`restores every byte and the unsaved edits with ${Object.keys(settings)}`, async () => {
      const files = await linted(['no-var', 'semi'], { ...VARS, 'c.mjs': 'var  d=1 \nexport {d}' });
      const before = files.onDisk();
      const { document } = await open(files.uri('a.mjs'));
      await replace(document, 'var a', '// mine  \nvar a');
      await files.check('no-var', 4);
      await withSettings(settings, async () => {
        assert.deepEqual(await files.fix(/^Fix this/, files.problems('no-var')), [4]);
        await files.undo();
      });
      assert.deepEqual(files.onDisk(), before);
      assert.deepEqual(
        [document.getText(), await files.text('c.mjs'), tabs().filter((tab) => tab.endsWith('•'))],
        [`// mine  \n${VARS['a.mjs']}`, before['c.mjs'], ['a.mjs*•']],
      );
    });
  }

  it('leaves alone the files that have been changed since', async () => {
    const files = await linted('no-var', { ...VARS, 'c.mjs': 'var d = 1;\nexport { d };\n' });
    await files.check('no-var', 4);
    await files.fix(/^Fix this/, files.problems('no-var'));
    const { document } = await open(files.uri('a.mjs'));
    await replace(document, 'let a', '// typed\nlet a');
    writeFileSync(files.uri('c.mjs').fsPath, '// written\n');
    await until(async () => (await files.text('c.mjs')) === '// written\n');
    const { mtimeMs } = statSync(files.uri('a.mjs').fsPath);
    await files.undo();
    assert.deepEqual(
      [
        document.getText(),
        statSync(files.uri('a.mjs').fsPath).mtimeMs,
        files.onDisk()['b.mjs'],
        files.onDisk()['c.mjs'],
      ],
      ['// typed\nlet a = 1;\nlet b = a;\nexport { b };\n', mtimeMs, VARS['b.mjs'], '// written\n'],
    );
  });
});
