import fc from 'fast-check';
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PathFilter } from '../../../../src/node/scan/pathFilter';
import { folderWith } from '../../../support/disk';
import { skipUnderWine } from '../../../support/wine';

const IDENTITY = ['-c', 'user.name=a', '-c', 'user.email=a@example.com', '-c', 'protocol.file.allow=always'];
const git = (cwd, ...args) => execFileSync('git', [...IDENTITY, ...args], { cwd, encoding: 'utf8', stdio: 'pipe' });
const empty = (paths) => Object.fromEntries(paths.map((path) => [path, '']));

function admitted(root, paths, program?) {
  const pathFilter = new PathFilter({ root, exclude: [], git: program });
  return paths.filter((path) => pathFilter.admits(path, false));
}

function repository(files, tracked, ...options) {
  const top = folderWith(files);
  git(top, 'init', '--template=', ...options);
  if (tracked.length > 0) git(top, 'add', '-f', '--', ...tracked);
  return top;
}

before(function () {
  skipUnderWine(this, 'git');
  if (spawnSync('git', ['--version']).error) this.skip();
});

it('agrees with git on what is tracked or not ignored, in every form of the index', function () {
  this.timeout(60_000);
  const folders = ['', 'a/', 'B/', 'a.b/', 'a/a/', 'a/B/', 'a/B/é/'];
  const paths = folders.flatMap((folder) => [`${folder}x`, `${folder}xx`, `${folder}Y.c`]);
  const bodies = ['a', 'A', 'b', 'B', 'x', '*.C', 'y.c', '*', 'a/b', 'a/*', '**/x', 'a/**', 'é'];
  const line = fc.tuple(...[['', '', '!'], ['', '', '/'], bodies, ['', '', '/']].map((a) => fc.constantFrom(...a)));
  const file = fc.array(line, { maxLength: 3 }).map((lines) => lines.map((parts) => parts.join('')).join('\n'));
  const some = fc.subarray(paths, { minLength: 1, maxLength: 6 });
  const scene = fc.record({
    files: fc.record({ '.gitignore': file, 'a/.gitignore': file, 'a/B/.gitignore': file }),
    first: some,
    removed: some,
    intended: some,
    version: fc.constantFrom('2', '3', '4'),
    split: fc.constantFrom('--split-index', '--no-split-index'),
    hash: fc.constantFrom('sha1', 'sha256'),
    ignoreCase: fc.boolean(),
  });
  fc.assert(
    fc.property(scene, ({ files, first, removed, intended, version, split, hash, ignoreCase }) => {
      const top = repository({ ...files, ...empty(paths) }, first, `--object-format=${hash}`);
      const settings = `[core]\nignoreCase = ${ignoreCase}\n[splitIndex]\nmaxPercentChange = 100\n`;
      writeFileSync(join(top, '.git/config'), settings, { flag: 'a' });
      git(top, 'update-index', '--index-version', version, split);
      git(top, 'update-index', '--force-remove', ...removed);
      git(top, 'add', '-f', ...(version === '2' ? [] : ['-N']), ...intended);
      const listed = git(top, 'ls-files', '-coz', '--exclude-standard').split('\0');
      assert.deepEqual(
        admitted(top, paths),
        paths.filter((path) => listed.includes(path)),
      );
    }),
    { seed: 5, numRuns: 60 },
  );
});

it('reads long runs of deletions from a split index', () => {
  const paths = Array.from({ length: 400 }, (_, n) => `out/${1000 + n}`);
  const top = repository({ '.gitignore': 'out', ...empty(paths) }, ['out']);
  git(top, 'config', 'splitIndex.maxPercentChange', '100');
  git(top, 'update-index', '--split-index');
  git(top, 'update-index', '--force-remove', ...paths.slice(70, 300), paths[399]);
  assert.ok(readdirSync(join(top, '.git')).some((name) => name.startsWith('sharedindex.')));
  assert.deepEqual(admitted(top, paths), [...paths.slice(0, 70), ...paths.slice(300, 399)]);
});

it('finds the index from a subfolder, a worktree, a submodule and a sparse checkout', () => {
  const files = { '.gitignore': 'out\n', ...empty(['s/out/a', 's/out/b', 't/c']) };
  const top = repository(files, ['.gitignore', 's/out/a', 't/c']);
  git(top, 'commit', '-m', 'a');
  assert.deepEqual(admitted(join(top, 's'), ['out/a', 'out/b']), ['out/a']);

  const tree = join(folderWith({}), 'tree');
  git(top, 'worktree', 'add', tree);
  writeFileSync(join(tree, 's/out/b'), '');
  git(tree, 'add', '-f', 's/out/b');
  git(tree, 'sparse-checkout', 'set', '--sparse-index', 's');
  assert.match(git(tree, 'ls-files', '--sparse'), /^t\/$/m);
  assert.deepEqual(admitted(tree, ['s/out/a', 's/out/b', 's/out/c']), ['s/out/a', 's/out/b']);
  assert.deepEqual(admitted(top, ['s/out/b']), []);

  const outer = repository({ '.gitignore': 'vendor' }, []);
  git(outer, 'submodule', 'add', '-f', top, 'vendor/m');
  const paths = ['vendor/m/s/out/a', 'vendor/m/new', 'vendor/m/s/out/b', 'vendor/other'];
  assert.deepEqual(admitted(outer, paths), paths.slice(0, 2));
});

it('takes a tracked name in another letter case only under core.ignoreCase', () => {
  const top = repository({ '.gitignore': '*', 'Out/a': '' }, ['Out/a']);
  git(top, 'config', 'core.ignoreCase', 'false');
  assert.deepEqual(admitted(top, ['out/A']), []);
  writeFileSync(join(top, '.git/config'), '[core]\n\tignorecase\n');
  assert.deepEqual(admitted(top, ['out/A', 'out/b']), ['out/A']);
});

it('runs nothing that the repository names', () => {
  const top = repository({ '.gitignore': 'a\nb', a: '' }, ['a']);
  git(top, 'config', 'core.fsmonitor', 'touch ran');
  assert.deepEqual([admitted(top, ['a', 'b']), existsSync(join(top, 'ran'))], [['a'], false]);
});

it('goes by the patterns alone if Git is missing or may not be started', () => {
  const top = repository({ '.gitignore': 'a', '.git/info/exclude': 'b', a: '', b: '' }, ['a', 'b']);
  const paths = ['a', 'b', 'c'];
  assert.deepEqual(admitted(top, paths), paths);
  assert.deepEqual(admitted(top, paths, join(top, 'no-git')), ['c']);
  assert.deepEqual(admitted(top, paths, false), ['c']);
});

it('starts Git again only when the index or a file of settings has changed', () => {
  const top = repository({ '.gitignore': 'a\nb', a: '', b: '', more: '[core]\nignoreCase = false' }, ['a']);
  git(top, 'config', 'include.path', '../more');
  const trace = join(folderWith({}), 'trace');
  const runs = () => readFileSync(trace, 'utf8').match(/(?<=built-in: git )(config|ls-files)/g);
  process.env.GIT_TRACE = trace;
  try {
    for (let i = 0; i < 3; i++) assert.deepEqual(admitted(top, ['a', 'b', 'B']), ['a', 'B']);
    assert.deepEqual(runs(), ['config', 'ls-files']);
  } finally {
    delete process.env.GIT_TRACE;
  }
  writeFileSync(join(top, 'more'), '[core]\nignoreCase = true');
  assert.deepEqual(admitted(top, ['a', 'b', 'B']), ['a']);
  git(top, 'add', '-f', 'b');
  assert.deepEqual(admitted(top, ['a', 'b', 'B']), ['a', 'b', 'B']);
});

it('goes by the patterns alone if the index is damaged', () => {
  const index = readFileSync(join(repository({ a: '' }, ['a']), '.git/index'));
  for (const bytes of [Buffer.of(), index.subarray(0, 60), Buffer.from(index).fill(0xff, 8, 12), undefined]) {
    const top = repository({ '.gitignore': 'a' }, []);
    if (bytes) writeFileSync(join(top, '.git/index'), bytes);
    else mkdirSync(join(top, '.git/index'));
    assert.deepEqual(admitted(top, ['a', 'b']), ['b']);
  }
});
