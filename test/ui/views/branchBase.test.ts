// On This Branch asks the project's real tools about the base.
import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync, rmSync, symlinkSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { folderWith } from '../../support/disk';
import { skipOnWindows } from '../../support/programs';
import { branchedIn } from '../../support/repository';
import { eventually, launch } from '../../support/workbench';

describe('On This Branch, for problems on unchanged lines,', function () {
  this.timeout(120_000);
  const outside = folderWith({});
  const [log, gate] = [join(outside, 'runs'), join(outside, 'gate')];
  let code, repository;

  before(async function () {
    skipOnWindows(this);
    // The real tsc, which notes each run outside the project, and there waits until the test lets it go on.
    const tsc = `#!/bin/sh
      if [ ! -e .git/logs ]; then printf . >> ${log}; until [ -e ${gate} ]; do sleep 0.1; done; fi
      exec node ${resolve('node_modules/typescript/bin/tsc')} "$@"\n`;
    const files = {
      '.gitignore': 'node_modules\n',
      'node_modules/.bin/tsc': tsc,
      'tsconfig.json': '{ "compilerOptions": { "types": [], "lib": ["es5"] } }',
      'lib.ts': 'export function total() {}\n',
      'app.ts': 'import { total } from "./lib";\nexport const n: number = "one";\ntotal();\n',
      'closed.ts': 'export { total } from "./lib";\nexport const s: string = 1;\n',
    };
    code = await launch({ files });
    chmodSync(join(code.folder, 'node_modules/.bin/tsc'), 0o755);
    symlinkSync(resolve('node_modules/typescript'), join(code.folder, 'node_modules/typescript'));
    repository = branchedIn(code.folder);
    await code.command('markers.problems.focus');
    await code.command('markers.problems.groupBy', 'none');
  });

  const runsOnBase = () => (existsSync(log) ? readFileSync(log, 'utf8').length : 0);
  const rows = () =>
    code.run(async ({ api }) => {
      await api.whenIdle();
      const markers = api.queryView('problems').flatMap((group) => group.markers);
      return markers
        .map(({ resource, range }) => `${resource.path.split('/').pop()}:${range.start.line + 1}`)
        .sort()
        .join(' ');
    });
  const says = (pattern: RegExp) =>
    eventually(async () => assert.match((await code.view('Problems').labels()).join('\n'), pattern));
  const setPolicy = (value) =>
    code.run(
      ({ vscode }, value) =>
        vscode.workspace.getConfiguration('markers.checks').update('runAutomatically', value, true),
      value,
    );

  it('runs no tool until a view of problems has the filter, and tools may start', async () => {
    await code.open('app.ts');
    await code.open('lib.ts');
    await code.run(({ vscode }) =>
      vscode.window.activeTextEditor.edit((edit) => edit.replace(new vscode.Range(0, 16, 0, 21), 'sum')),
    );
    await code.open('app.ts');
    await code.command('markers.tasks.filters', ['branch']);
    await eventually(async () => assert.equal(await rows(), 'app.ts:1 app.ts:2'));

    await setPolicy('never');
    await code.command('markers.problems.filters', ['branch']);
    await says(
      /^2 errors on older lines are hidden, and may be new\. TypeScript is not allowed to start by itself\.\nNothing/,
    );
    assert.deepEqual([await rows(), runsOnBase()], ['', 0]);
  });

  it('says that it waits, and then shows what an unsaved rename broke', async () => {
    await setPolicy(undefined);
    await says(/^2 errors on older lines are hidden, and may be new\. The base is being checked\.\nNothing/);
    mkdirSync(gate);
    assert.equal(await rows(), 'app.ts:1');
    await says(/^[^\n]*has no exported member[^\n]*$/);
  });

  it('judges a check’s findings by the same answer', async () => {
    await code.command('workbench.action.files.saveAll');
    await code.command('markers.checkProject', { detected: 'all' });
    assert.deepEqual([await rows(), runsOnBase()], ['app.ts:1 closed.ts:1', 1]);
  });

  it('asks about a new base only while the filter is on', async () => {
    await code.command('markers.problems.clearFilters');
    repository.commit();
    repository.git('branch', '--force', 'main');
    assert.deepEqual([await rows(), runsOnBase()], ['app.ts:1 app.ts:2 closed.ts:1 closed.ts:2', 1]);
    await code.command('markers.problems.filters', ['branch']);
    assert.deepEqual([await rows(), runsOnBase()], ['', 2]);
  });

  it('says how many errors it hides if the base cannot be checked', async () => {
    const config = readFileSync(join(code.folder, 'tsconfig.json'));
    rmSync(join(code.folder, 'tsconfig.json'));
    repository.commit();
    repository.git('branch', '--force', 'main');
    repository.write({ 'tsconfig.json': config });
    await says(
      /^4 errors on older lines are hidden, and may be new\. TypeScript cannot check the base, which has no tsconfig\.json\.\nNothing/,
    );
  });
});
