// A baseline over the life of a project, with real tools.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesOf } from '../../support/catalogProjects';
import { runCli } from '../../support/publicNames';
import { projectWith, useRealTools } from '../../support/tools';

useRealTools();

const BASELINE = 'markers-baseline.json';

async function project(files) {
  const root = await projectWith(files);
  const at = (path) => join(root, path);
  const read = (path = BASELINE) => readFileSync(at(path), 'utf8');
  const run = (line) => {
    const { status, stdout, stderr } = runCli(...line.split(' '), root);
    return { said: `${status} ${stderr.trim().split('\n').at(-1)}`, places: stdout.match(/^\S+?:\d+/gm) ?? [] };
  };
  const entries = () => JSON.parse(read()).problems.map(({ path, count = 1 }) => `${path} ${count}`);
  return { at, read, run, entries, write: (path, text) => writeFileSync(at(path), text) };
}

const stopping = (...names) => names.map((name) => `export function ${name}() {\n  debugger;\n}\n`).join('');

it('tsc’s problems stay old in another checkout, with another order of a union and in another locale', async function () {
  const files = filesOf('tsc', this, {
    'tsconfig.json': { compilerOptions: { strict: true, lib: ['es5'], types: [], module: 'nodenext' } },
    'node_modules/untyped/index.js': '',
    'a.ts': "import u from 'untyped';\nexport const c = colour;\n",
    'b.ts': "declare const v: 'up' | 'down';\nexport const n: number[] = [v].slice();\n",
  });
  const first = await project(files);
  first.run('baseline --detect');
  assert.match(first.read(), /TS7016.*node_modules[^]*up.*down/);
  const command = 'node node_modules/typescript/bin/tsc --noEmit --pretty false --locale de';
  const second = await project({
    ...files,
    [BASELINE]: first.read(),
    '0.ts': "declare global { const colours: 'down'; }\nexport const z = colours;\n",
  });
  assert.match(runCli('list', '--detect', '--no-baseline', second.at('')).stdout, /Did you mean[^]*down.*up/);
  assert.match(second.run('check --detect').said, /^0 Passed.*suppressed\)\.$/);
  second.write('markers.json', JSON.stringify({ checks: [{ id: 'german', tool: 'tsc', command }] }));
  assert.match(second.run('check --run-checks').said, /^0 Passed.*suppressed\)\.$/);
});

it('ESLint’s problems are blamed rightly, follow a rename, and are pruned once fixed', async function () {
  const { at, read, run, entries, write } = await project(
    filesOf('eslint', this, { 'a.js': stopping('f', 'g'), 'src/b.js': stopping('h') }),
  );
  run('baseline --detect');
  write('a.js', stopping('added', 'f', 'g'));
  renameSync(at('src'), at('lib'));
  cpSync(at('a.js'), at('copy.js'));
  assert.deepEqual(run('check --detect').places, ['a.js:2', 'copy.js:2', 'copy.js:5', 'copy.js:8']);
  const [text, { mtimeMs }] = [read(), statSync(at(BASELINE))];
  assert.match(run('baseline --prune --detect').said, /^0 Nothing to drop from \S+\.$/);
  assert.deepEqual([read(), statSync(at(BASELINE)).mtimeMs], [text, mtimeMs]);

  write('a.js', stopping('g'));
  assert.match(run('check --detect').said, /^1 Failed.* 1 stale entry: run markers baseline --prune/);
  assert.match(run('baseline --prune --detect').said, /^0 Dropped 1 stale entry from \S+\.$/);
  assert.deepEqual(entries(), ['a.js 1', 'lib/b.js 1']);
  rmSync(at('copy.js'));
  write('a.js', stopping('f', 'g'));
  assert.deepEqual(run('check --detect').places, ['a.js:2']);
});

it('No entry is stale while its tool has not run or has failed, or its problem is suppressed', async function () {
  const { at, read, run, write } = await project(
    filesOf('eslint', this, { 'a.js': stopping('f'), 'b.js': stopping('g'), 'quiet.cjs': '' }),
  );
  run('baseline --detect');
  const text = read();
  write('markers.json', '{ "suppressions": [{ "code": "no-debugger" }] }');
  assert.match(run('baseline --prune --detect').said, /^0 Nothing to drop from \S+\.$/);

  write('a.js', '');
  rmSync(at('b.js'));
  write('markers.json', '{ "checks": [{ "id": "quiet", "command": "node quiet.cjs" }] }');
  assert.doesNotMatch(run('check --run-checks').said, /stale/);
  assert.match(run('baseline --prune --run-checks').said, /^0 Nothing.* Kept 2 entries from eslint .* add --detect/);
  write('eslint.config.mjs', 'export default [{ rulez: 1 }];');
  assert.match(run('baseline --prune --detect').said, /^2 Nothing.* Kept 2 entries/);
  assert.equal(read(), text);
});

describe('Pruning', () => {
  const files = { 'markers.json': { rules: [{ id: 'no-eval', pattern: 'eval', message: 'No eval' }] } };

  it('leaves a missing, damaged or newer baseline as it is', async () => {
    const { at, read, run, write } = await project(files);
    assert.match(run('baseline --prune').said, /^2 .*There is no .* to prune/);
    assert.equal(existsSync(at(BASELINE)), false);
    for (const [text, why] of [
      ['{ "version": 1, "problems": [', /^2 .*not valid JSON/],
      ['<<<<<<< HEAD\n', /^2 .*merge conflict/],
      ['{ "version": 2 }', /^2 .*newer version/],
    ] as const) {
      write(BASELINE, text);
      assert.match(run('baseline --prune').said, why);
      assert.equal(read(), text);
    }
  });

  it('keeps a renamed file’s entries while a report still has them under the old name', async () => {
    const reports = { 'markers.json': { reports: [{ files: 'out.log' }] } };
    const { at, run } = await project({ ...reports, 'a.c': 'int a;\n', 'out.log': 'a.c:1:5: error: one\n' });
    run('baseline');
    renameSync(at('a.c'), at('b.c'));
    assert.match(run('baseline --prune').said, /^0 Nothing to drop/);
  });

  it('changes only the stale lines, whatever the line ends and keys', async () => {
    const { read, run, write } = await project({ ...files, 'a.js': 'eval(a)\n', 'b.js': 'eval(b)\n' });
    run('baseline');
    const text = read().replace('1,', '1,\n  "later": true,').replaceAll('"}', '","later":1}').replaceAll('\n', '\r\n');
    write(BASELINE, text);
    write('a.js', '');
    assert.match(run('baseline --prune').said, /^0 Dropped 1 stale entry/);
    assert.equal(read(), text.replace(/.*"a\.js".*\r\n/, ''));
  });
});
