import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { api, eventually, open, projectRoot, reset, uriOf } from '../../../support/editor';
import { quickFixAll } from '../../../support/fixing';
import { randomProject, SCRIPTS } from '../../../support/randomEdits';
import { branchedIn } from '../../../support/repository';
import { skipUnderWine } from '../../../support/wine';
import { install } from '../checkProject/project';
import { keepUpToDate, listed, stop } from './listed';

const root = uriOf().fsPath;

/** What the command line finds with no cache. */
function coldRun(): string[] {
  const args = [join(projectRoot, 'dist/cli.js'), 'list', '--detect', '--no-cache', '--format=json', root];
  const found = JSON.parse(execFileSync('node', args, { encoding: 'utf8', stdio: 'pipe' }));
  return found
    .map(({ path, line, attributes }) => `${path}:${line} ${attributes.code ?? ''}`.replace(' TS', ' '))
    .sort();
}

describe('Keep Checks Up to Date, with ESLint and tsc', function () {
  this.timeout(600_000);
  beforeEach(function () {
    skipUnderWine(this, 'Git');
    return install();
  });
  afterEach(() => stop().then(reset));

  it('follows a checkout, another program, a fix and its undo, a rename and the configuration', async () => {
    const { git, commit, write } = branchedIn(root);
    commit({
      ...Object.fromEntries(Object.entries(SCRIPTS.configs).map(([path, [text]]) => [path, text])),
      '.gitignore': 'node_modules\n',
      'src/a.ts': 'export const value = 1;\n',
    });
    git('checkout', '-qb', 'broken');
    commit({
      'src/b.ts': "import { value } from './a';\nvar b = value;\nexport { b };\n",
      'src/c.ts': 'var c = d;\nexport { c };\n',
    });
    git('checkout', '-q', 'topic');
    await keepUpToDate();
    // Nothing but the watcher may prompt these runs, so `whenIdle` is not called.
    const shows = (...expected) => eventually(async () => assert.deepEqual(await listed(), expected));
    const BROKEN = ['src/b.ts:2 no-var', 'src/c.ts:1 2304', 'src/c.ts:1 no-var'];
    await shows();

    git('checkout', '-q', 'broken');
    await shows(...BROKEN);
    write({ 'src/new/e.ts': 'export var e = 1;\n', 'src/c.ts': 'export {};\n' });
    await shows('src/b.ts:2 no-var', 'src/new/e.ts:1 no-var');
    git('checkout', '.');
    git('clean', '-fdq');
    await shows(...BROKEN);

    await open('src/b.ts');
    const markers = await api();
    await markers.whenIdle();
    await quickFixAll(
      markers.findMarkers({ type: 'problem' }).filter(({ attributes }) => attributes.code === 'no-var'),
    );
    await markers.whenIdle();
    assert.deepEqual(await listed(), ['src/c.ts:1 2304']);
    await vscode.commands.executeCommand('markers.undoFix');
    await shows(...BROKEN);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');

    renameSync(join(root, 'src/a.ts'), join(root, 'src/z.ts'));
    await shows('src/b.ts:1 2307', ...BROKEN);
    write({ 'config/rules.mjs': 'export default {};\n' });
    await shows('src/b.ts:1 2307', 'src/c.ts:1 2304');
    git('rm', '-q', 'tsconfig.json');
    await shows();
    git('checkout', '-q', 'HEAD', '.');
    await shows(...BROKEN);
  });

  for (const seed of (process.env.MARKERS_TEST_SEEDS ?? '24').split(',')) {
    it(`equals a cold run after each random change, from seed ${seed}`, async () => {
      const change = randomProject(root, Number(seed), SCRIPTS);
      await keepUpToDate();
      const steps = [];
      while (steps.length < 14) {
        steps.push(change());
        await (await api()).whenIdle();
        assert.deepEqual(await listed(), coldRun(), steps.join(', '));
      }
    });
  }
});
