import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { entriesIn, formatEntries } from '../../../src/core/sources/baseline/baseline';
import { runCli } from '../../support/publicNames';
import { eventually, launch } from '../../support/workbench';

describe('Check Project', function () {
  this.timeout(120_000);
  let code, problems;
  const says = (pattern) =>
    eventually(async () => assert.match((await code.notifications.messages()).join('\n'), pattern));
  const places = () =>
    code.run(async ({ vscode, api }) => {
      await api.whenIdle();
      const placeOf = ({ resource, range }) => `${vscode.workspace.asRelativePath(resource)}:${range.start.line + 1}`;
      return api.findMarkers({ type: 'problem' }).map(placeOf).sort();
    });

  before(async () => {
    code = await launch({
      files: {
        'tsconfig.json': '{ "compilerOptions": { "types": [], "lib": ["es5"] }, "include": ["b.ts"] }',
        'eslint.config.mjs': "export default [{ rules: { 'no-var': 'error' } }];\n",
        'a.mjs': 'export var a = 1;\n',
        'b.ts': 'export const b: string = 1;\n',
        'D.java': 'class D {}\n',
        'c.css': 'a { colr: red; }\n',
      },
    });
    symlinkSync(resolve('node_modules'), join(code.folder, 'node_modules'), 'junction');
    await code.command('markers.problems.focus');
    problems = code.view('Problems');
  });

  it('shows the commands from the empty view, and runs them on Enter', async () => {
    await problems.welcome.getByText('Check Project').click();
    const items = ['ESLint', 'Keep Checks Up to Date', 'TypeScript'];
    await eventually(async () => assert.deepEqual((await code.quickPick.items()).sort(), items));
    await code.quickPick.accept();
    await says(/found 2 problems\. Not checked: Java\./);
    await problems.row('Not checked: Java.').waitFor();
    assert.deepEqual(await places(), ['a.mjs:1', 'b.ts:1']);
  });

  it('keeps the findings up to date as files are saved', async () => {
    await code.open('a.mjs');
    await code.run(async ({ vscode }) => {
      const editor = vscode.window.activeTextEditor;
      await editor.edit((edit) => edit.insert(new vscode.Position(1, 0), 'export var b = 2;\n'));
      await editor.document.save();
    });
    await eventually(async () => assert.deepEqual(await places(), ['a.mjs:1', 'a.mjs:2', 'b.ts:1']));
    // TypeScript has no command for one file, and finds this in a file that is not open.
    writeFileSync(join(code.folder, 'b.ts'), "export const b: string = 1;\nimport { d } from './d';\n");
    writeFileSync(join(code.folder, 'd.ts'), '');
    await code.open('d.ts');
    await code.run(async ({ vscode }) => {
      const editor = vscode.window.activeTextEditor;
      await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'export {};\n'));
      await editor.document.save();
    });
    await eventually(async () => assert.deepEqual(await places(), ['a.mjs:1', 'a.mjs:2', 'b.ts:1', 'b.ts:2']));
    await code.command('workbench.action.closeAllEditors');
  });

  it('places them on today’s text after a restart, and tells their age', async () => {
    await code.run(({ vscode, uriOf }) => vscode.commands.executeCommand('markers.checkFiles', uriOf('c.css')));
    const prepend = (name) => writeFileSync(join(code.folder, name), `\n\n${readFileSync(join(code.folder, name))}`);
    await code.restart(() => ['a.mjs', 'c.css'].forEach(prepend));
    assert.deepEqual([...new Set(await places())], ['a.mjs:3', 'a.mjs:4', 'b.ts:1', 'b.ts:2', 'c.css:3']);
    await code.command('markers.problems.focus');
    await code.view('Problems').row('Not checked: Java.').waitFor();
    await code
      .view('Problems')
      .row(/Unexpected var/)
      .first()
      .hover();
    await code.page.locator('.monaco-hover', { hasText: /Found by a check .*minutes? ago/ }).waitFor();
  });

  it('does not ask again, and saves the checks to markers.json', async () => {
    await code.command('markers.checkProject');
    await says(/found 4 problems/);
    await code.notifications.click('Save to markers.json');
    await says(/Added 2 checks/);
    const { checks } = JSON.parse(readFileSync(join(code.folder, 'markers.json'), 'utf8'));
    assert.deepEqual(checks.map(({ id }) => id).sort(), ['eslint', 'tsc']);
    await code.command('markers.checkProject');
    assert.equal((await places()).filter((place) => place.startsWith('a.mjs')).length, 2);
  });

  it('offers the rarer commands in one picker, each while it has something to do', async () => {
    const offered = async (...expected) => {
      const picking = code.command('markers.checks');
      await eventually(async () => assert.deepEqual(await code.quickPick.items(), expected));
      await code.quickPick.pick(expected.at(-1));
      await picking;
    };
    const always = ['Choose Tools…', 'Run Check…', 'Check Files'];
    await offered(...always, 'Forget Findings of Checks', 'Forget Problems of Checked Files');
    await offered(...always, 'Forget Findings of Checks');
    assert.deepEqual(await places(), []);
    await code.view('Problems').welcome.getByText('Check Project').waitFor();
  });

  describe('Record Problems as Baseline', () => {
    const text = () => readFileSync(join(code.folder, 'markers-baseline.json'), 'utf8');
    const paths = () => JSON.parse(text()).problems.map(({ path }) => path);
    const checkInCi = () => runCli('check', '--detect', code.folder);
    /** Each step is a question and its button, or no button for Escape. */
    const record = async (...steps: [RegExp, string?][]) => {
      await code.command('notifications.clearAll');
      const recording = code.command('markers.recordBaseline');
      for (const [question, button] of steps) {
        await eventually(async () => assert.match(await code.dialog.message(), question));
        await (button ? code.dialog.click(button) : code.page.keyboard.press('Escape'));
      }
      await recording;
    };
    const insert = async (path, line, added) => {
      await code.open(path);
      await code.run(
        ({ vscode }, [at, more]) =>
          vscode.window.activeTextEditor.edit((edit) => edit.insert(new vscode.Position(at, 0), more)),
        [line, added],
      );
    };
    const OFFER = /Check the project before recording/;
    const WITHOUT = 'Record Without Checking';

    it('asks nothing when it has nothing to lose, and names the checks that have not run', async () => {
      await code.command('markers.stopKeepingChecksUpToDate');
      await code.open('c.css');
      await eventually(async () => assert.deepEqual(await places(), ['c.css:3']));
      await record();
      await says(/Recorded 1 problem .* has not run\./);
      await code.command('workbench.action.closeAllEditors');
      await eventually(async () => assert.deepEqual(await places(), []));
      const { problems } = JSON.parse(text());
      assert.match(runCli('baseline', '--detect', code.folder).stderr, /Dropped 1 entry from css/);
      // For the tests below, a baseline with both the tools' entries and the extension's.
      writeFileSync(join(code.folder, 'markers-baseline.json'), formatEntries([...entriesIn(text()), ...problems]));
      assert.deepEqual(paths(), ['a.mjs', 'a.mjs', 'b.ts', 'b.ts', 'c.css']);
    });

    it('before any check, changes nothing unless the user says so', async () => {
      const before = text();
      const question = /5 entries from css, eslint, and tsc[^]*has not run/;
      await record([OFFER]);
      await record([OFFER, WITHOUT], [question]);
      assert.equal(text(), before);
      await record([OFFER, WITHOUT], [question, 'Keep']);
      await says(/Recorded 0 problems .* kept 5 earlier entries/);
      assert.equal(text(), before);
    });

    it('after a check, asks only about an extension’s entry for a closed file', async () => {
      await record([OFFER, 'Check First'], [/1 entry from css/, 'Keep']);
      assert.deepEqual(paths(), ['a.mjs', 'a.mjs', 'b.ts', 'b.ts', 'c.css']);
      await insert('c.css', 0, '/* ');
      await insert('c.css', 3, '*/');
      await record();
      assert.deepEqual(paths(), ['a.mjs', 'a.mjs', 'b.ts', 'b.ts']);
      await code.command('workbench.action.files.save');
    });

    it('leaves out what was fixed in open files, so that its return fails in CI', async () => {
      const originals = ['a.mjs', 'b.ts'].map((name) => [name, readFileSync(join(code.folder, name))] as const);
      // Neither edit touches the line of the problem. Only TypeScript has a language server here.
      await insert('a.mjs', 2, '// eslint-disable-next-line no-var\n');
      await insert('b.ts', 0, '// @ts-expect-error\n');
      await record([OFFER, WITHOUT], [/entries from eslint/, 'Drop']);
      await says(/Left out \d problems that an edit may have fixed/);
      assert.doesNotMatch(text(), /no-var|not assignable/);

      await record([OFFER, 'Save 2 Files and Check']);
      assert.deepEqual([...new Set(paths())], ['a.mjs', 'b.ts']);
      assert.equal(checkInCi().status, 0);
      for (const [name, bytes] of originals) writeFileSync(join(code.folder, name), bytes);
      const { status, stdout } = checkInCi();
      assert.deepEqual([status, stdout.match(/^\S+?:\d+/gm)], [1, ['a.mjs:3', 'b.ts:1']]);
    });
  });
});
