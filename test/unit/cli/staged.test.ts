// `--staged` checks the index, also from the hook in the manual.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root as checkout } from '../../../scripts/project.mjs';
import { folderWith } from '../../support/disk';
import { cliScript } from '../../support/publicNames';
import { branchedIn, gitIn } from '../../support/repository';
import { useRealTools, withRuff } from '../../support/tools';
import { repositoryWith, typescript, WORD_CHECK } from './repositoryProject';

useRealTools();

const ruleFor = (pattern: string) =>
  JSON.stringify({ rules: [{ id: 'word', files: '**/*.txt', pattern, severity: 'error', message: 'No' }] });

describe('--staged', () => {
  it('takes the files, markers.json and the baseline from the index', async () => {
    const { run, write, git, top } = await repositoryWith({
      'web/markers.json': ruleFor('bad'),
      'web/old.txt': 'bad\n',
    });
    write({ 'web/old.txt': 'bad\nbad\n', 'web/gone.txt': 'bad\n', 'web/out/forced.txt': 'bad\n' });
    git('add', '--force', 'web');
    const formats = ['text', 'json', 'csv', 'sarif', 'github'];
    const outputs = (option: string) => formats.map((format) => run(`list web --format ${format}${option}`).stdout);
    const expected = outputs('');

    rmSync(join(top, 'web/gone.txt'));
    write({
      'web/old.txt': 'good\n',
      'web/untracked.txt': 'bad\n',
      'web/intended.txt': 'bad\n',
      'web/out/ignored.txt': 'bad\n',
    });
    write({ 'web/markers.json': ruleFor('good'), 'web/markers-baseline.json': 'unreadable' });
    git('add', '--intent-to-add', 'web/intended.txt', 'web/markers-baseline.json');
    assert.deepEqual(outputs(' --staged'), expected);
    assert.equal(run('check --staged', 'web').outcome, '1 gone.txt:1 old.txt:1 old.txt:2 out/forced.txt:1');
    assert.equal(run('check --staged --since HEAD', 'web').outcome, '1 gone.txt:1 old.txt:2 out/forced.txt:1');

    write({ 'web/markers.json': '{' });
    git('add', 'web/markers.json');
    assert.match(run('check web --staged').stderr, /^web\/markers\.json:1:\d+: error/);
  });

  it('gives tools the index, and with --since finds what it breaks elsewhere', async () => {
    const { run, write, git } = await repositoryWith({
      ...typescript(),
      'node_modules/untyped/index.js': '',
      'lib.ts': 'export function total() {}\n',
      'app.ts': 'import { total } from "./lib";\nimport untyped from "untyped";\n',
    });
    write({ 'lib.ts': 'export function sum() {}\n' });
    git('add', 'lib.ts');
    const { stdout } = run('check --detect');
    write({ 'app.ts': 'import { sum } from "./lib";\n' });
    assert.equal(run('check --detect --staged').stdout, stdout);
    assert.equal(run('check --detect --staged --since HEAD').outcome, '1 app.ts:1');
  });

  it('has links, programs and submodules, and no link through which a command could write', async () => {
    const module = branchedIn(folderWith({ 'inner.txt': 'bad\n' }));
    const many = Object.fromEntries(Array.from({ length: 501 }, (_, index) => [`out/${index}`, '']));
    const { run, write, git, top } = await repositoryWith({ ...WORD_CHECK, ...many, 'real/text': 'bad\n' });
    git('-c', 'protocol.file.allow=always', 'submodule', 'add', module.top, 'module');
    symlinkSync('real/text', join(top, 'a.txt'));
    symlinkSync(join(top, 'module/inner.txt'), join(top, 'b.txt'));
    write({
      run: `#!/bin/sh\ngit ls-files --error-unmatch a.txt >/dev/null && exec "${process.execPath}" words.js\n`,
      'markers.json': JSON.stringify({ checks: [{ id: 'words', command: './run' }] }),
    });
    chmodSync(join(top, 'run'), 0o755);
    git('add', '--all');
    const { stdout } = run('check --run-checks');
    write({ 'real/text': 'good\n', 'module/inner.txt': 'good\n' });
    assert.equal(stdout.match(/bad in/g).length, 2);
    assert.equal(run('check --run-checks --staged').stdout, stdout);
  });

  it('refuses a check that would run in the working tree', async () => {
    const { run, commit, git, top } = await repositoryWith({ ...WORD_CHECK, 'a.txt': 'bad\n' });
    commit({ 'markers.json': JSON.stringify({ checks: [{ ...WORD_CHECK['markers.json'].checks[0], cwd: top }] }) });
    git('branch', '--force', 'main');
    assert.match(run('check --run-checks --staged').stderr, /^markers: The check "words" cannot check the index/);
    assert.match(run('check --run-checks --since main').stderr, /1 error .* hidden.* outside the copy of the base/);
  });

  it('refuses conflicts, and a folder without a repository', async () => {
    const { run, commit, git, top } = await repositoryWith({ 'a.txt': 'one\n' });
    commit({ 'a.txt': 'two\n' });
    git('checkout', '-q', 'main');
    commit({ 'a.txt': 'three\n' });
    assert.throws(() => git('merge', 'topic'));
    assert.equal(
      run('list --staged').stderr,
      'markers: The index has conflicts in a.txt. Resolve them, and run "git add".\n',
    );
    rmSync(join(top, '.git'), { recursive: true });
    assert.match(run('list --staged').stderr, /is not in a Git repository/);
  });
});

it('The manual’s pre-commit hook stops just the commits that bring an error', async function () {
  const manual = readFileSync(join(checkout, 'docs/cli.md'), 'utf8');
  const [, hook] = /```sh\n(#!\/bin\/sh\n[^`]*)```/.exec(manual);
  const program = `#!/bin/sh\nexec "${process.execPath}" "${cliScript()}" "$@"\n`;
  const installed = { ...withRuff(this), 'node_modules/.bin/markers': program };
  const top = folderWith({
    ...installed,
    '.gitignore': 'node_modules\n.venv\n',
    'package.json': '{}',
    'ruff.toml': '',
  });
  const { git, write } = gitIn(top);
  git('init', '--quiet', '--template=');
  write({ '.git/hooks/pre-commit': hook, 'a.py': 'import os\n', 'b.py': '' });
  for (const path of ['.git/hooks/pre-commit', 'node_modules/.bin/markers']) chmodSync(join(top, path), 0o755);
  const commit = (cwd: string, ...options: string[]) => {
    const args = ['-c', 'user.name=Me', '-c', 'user.email=me@example.com', 'commit', '-qm', 'Change', ...options];
    const { status, stderr } = spawnSync('git', args, { cwd, encoding: 'utf8' });
    return [status, ...(stderr.match(/^\w\.py:\d|^(?:Passed|Failed)/gm) ?? [stderr])].join(' ');
  };

  git('add', '--all');
  assert.equal(commit(top), '1 a.py:1 Failed');
  commit(top, '--no-verify');
  write({ 'a.py': '# New\nimport os\n', 'b.py': 'import re\n' });
  assert.equal(commit(top, '-a'), '1 b.py:1 Failed');
  git('add', 'b.py');
  assert.equal(commit(top, 'a.py'), '0 Passed');

  const other = join(folderWith({}), 'other');
  git('worktree', 'add', '-q', other);
  for (const name of ['node_modules', '.venv']) symlinkSync(join(top, name), join(other, name));
  gitIn(other).write({ 'a.py': '# New\nimport os\nimport sys\n' });
  assert.equal(commit(other, '-a'), '1 a.py:3 Failed');
});
