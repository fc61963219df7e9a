import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { isWindows } from '../../../support/disk';
import { api, eventually, open, projectRoot, uriOf, write } from '../../../support/editor';
import { withSettings } from '../../../support/fixing';
import { configure, freshFolder, messages, replace, resetAll } from '../../../support/markers';
import { branchedIn } from '../../../support/repository';
import { skipUnderWine } from '../../../support/wine';

const program = (path) => ['node', join(projectRoot, 'node_modules', path)];
const run = (name, ...args) => vscode.commands.executeCommand(`markers.${name}`, ...args);

describe('A tool that stopped early', function () {
  this.timeout(120_000);
  let markers, cwd;
  beforeEach(async () => ([markers, cwd] = [await api(), freshFolder()]));
  afterEach(resetAll);
  const shown = async (options?) => {
    await markers.whenIdle();
    return markers
      .queryView('problems', options)
      .flatMap((group) => group.markers.map((one) => one.attributes.message));
  };

  it('says so through a suppression and On This Branch, and keeps a baseline from being recorded', async function () {
    skipUnderWine(this, 'git');
    await write(`${cwd}/tsconfig.json`, '{ "compilerOptions": { "noEmit": true, "types": [], "lib": ["es5"] } }');
    await write(`${cwd}/old.ts`, 'export const b = (1;\n');
    await configure({
      checks: [{ id: 'tsc', cwd, command: program('typescript/bin/tsc') }],
      suppressions: [{ files: '**' }],
    });
    branchedIn(uriOf('').fsPath).write({ [`${cwd}/new.ts`]: 'export const n: number = "";\n' });
    await vscode.commands.executeCommand('git.openRepository', uriOf('').fsPath);
    await run('runCheck', 'tsc');

    const expected = [`tsc stopped early in ${cwd}. A syntax error kept it from checking types. See ${cwd}/old.ts.`];
    assert.deepEqual(await shown(), expected);
    // The first answer comes before Git's.
    await shown({ filters: ['branch'] });
    assert.deepEqual(await shown({ filters: ['branch'] }), expected);
    await Promise.resolve(run('recordBaseline')).catch(() => undefined);
    assert.equal(existsSync(uriOf('markers-baseline.json').fsPath), false);
    await vscode.commands.executeCommand('git.close', uriOf(''));
  });

  it('stops saying so of a file that has been mended and checked alone', () =>
    withSettings({ 'markers.checks.runAutomatically': 'always' }, async () => {
      await write(`${cwd}/eslint.config.mjs`, 'export default [{}];');
      for (const name of ['a', 'b']) await write(`${cwd}/${name}.js`, 'export const n = (1;\n');
      const eslint = [...program('eslint/bin/eslint.js'), '-f', 'json'];
      const check = {
        id: 'eslint',
        cwd,
        command: eslint,
        fileCommand: [...eslint, '${file}'],
        runOn: 'save',
        files: '**/*.js',
      };
      await configure({ checks: [check] });
      await run('runCheck', 'eslint');
      const notices = async () => (await messages({ resource: uriOf('markers.json') })).join();
      assert.match(await notices(), /^eslint stopped early.* See \S+a\.js and \S+b\.js\.$/);
      for (const [name, expected] of [
        ['a', /See \S+b\.js\.$/],
        ['b', /^$/],
      ] as const) {
        const { document } = await open(`${cwd}/${name}.js`);
        await replace(document, '(1', '1');
        await document.save();
        await eventually(async () => assert.match(await notices(), expected));
      }
      await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    }));
});

describe('A tool is detected by its configuration file', () => {
  afterEach(resetAll);
  const tool = {
    id: 'prose',
    configs: ['.proserc'],
    command: ['node', '-e', "console.log('a.txt:1:1: too wordy')"],
    format: 'text',
    severity: 'info',
  };
  const isFoundOnlyWithIt = async () => {
    const cwd = freshFolder();
    await write(`${cwd}/a.txt`, 'words\n');
    await run('checkProject', { detected: 'all' });
    assert.deepEqual(await messages({ resource: uriOf(cwd) }), []);
    await write(`${cwd}/.proserc`, '');
    await run('checkProject', { detected: 'all' });
    const found = (await api()).findMarkers({ resource: uriOf(cwd) });
    assert.deepEqual(
      found.map(({ attributes }) => attributes),
      [{ message: 'too wordy', severity: 'info', source: 'prose' }],
    );
    await run('forgetChecks');
  };

  it('from a user setting', () => withSettings({ 'markers.checks.tools': [tool] }, isFoundOnlyWithIt));
  it('from another extension', async () => {
    const registration = (await api()).registerContribution('prose', { checks: [tool] });
    await isFoundOnlyWithIt().finally(() => registration.dispose());
  });
});

(isWindows ? it.skip : it)('A tool is found in the environment that the Python extension has chosen', async () => {
  const cwd = freshFolder();
  await write(`${cwd}/a.py`, 'n = 1\n');
  await write(`${cwd}/mypy.ini`, '[mypy]\n');
  await write('elsewhere/pyvenv.cfg', '');
  chmodSync((await write('elsewhere/bin/mypy', '#!/bin/sh\necho "a.py:1:1: error: chosen"\n')).fsPath, 0o755);
  await vscode.extensions.getExtension('ms-python.python').activate();
  await run('checkProject', { detected: 'all' });
  assert.deepEqual(await messages({ resource: uriOf(cwd) }), ['chosen']);
  await run('forgetChecks');
  await resetAll();
});
