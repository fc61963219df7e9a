// `--since` also keeps the problems on unchanged lines that the merge base does not have.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ipynb } from '../../support/notebooks';
import { cliScript } from '../../support/publicNames';
import { installed, modules, useRealTools, withRuff } from '../../support/tools';
import { eventually, until } from '../../support/wait';
import { repositoryWith, typescript, WORD_CHECK } from './repositoryProject';

useRealTools();

const SINCE = 'check --detect --since main';
const OLD_ERROR = 'export const n: number = "one";\n';
const ruff = (...rules: string[]) => ({ 'ruff.toml': `lint.select = ${JSON.stringify(rules)}\n` });

describe('--since', () => {
  it('fails for the caller of a renamed function, also across a workspace’s packages', async () => {
    const { run, write, git } = await repositoryWith({
      ...typescript(),
      'node_modules/@my/lib': '-> ../../lib',
      'node_modules/untyped/index.js': '',
      'lib/index.ts': 'export function total() {}\n',
      'out/generated.ts': 'export const made = 1;\n',
      'app.ts': 'import { total } from "@my/lib";\nimport { made } from "./out/generated";\n',
      'old.ts': `import untyped from "untyped";\n${OLD_ERROR}`,
    });
    git('mv', 'old.ts', 'moved.ts');
    write({
      'lib/index.ts': 'export function sum() {}\n',
      'moved.ts': `// New\nimport untyped from "untyped";\n${OLD_ERROR}`,
    });
    const { outcome, stderr } = run(SINCE);
    assert.equal(outcome, '1 app.ts:1');
    assert.equal(stderr, 'Failed with --fail-on error: 1 error since main (2 on older lines).\n');
    assert.equal(run('list --detect --filter branch').outcome, '0 app.ts:1');
  });

  it('counts a newly enabled rule in a subfolder, and fix agrees', async function () {
    const { run, write, cache } = await repositoryWith({
      ...withRuff(this),
      'sub/.venv': '-> ../.venv',
      'sub/ruff.toml': ruff('F401', 'F811')['ruff.toml'],
      'sub/a.py': 'import os\nimport os\nprint(f"a")\n',
      'sub/n.ipynb': ipynb('import re', 'x = 1\nprint(f"b")\nimport sys'),
    });
    write({
      'sub/ruff.toml': ruff('F')['ruff.toml'],
      'sub/a.py': '# New\nimport os\nimport os\nprint(f"a")\n',
      'sub/n.ipynb': ipynb('y = 2', 'import re', 'x = 1\nprint(f"b")\nimport sys'),
    });
    assert.equal(run(SINCE, 'sub').outcome, '1 a.py:4 n.ipynb:cell 3:2');
    const { stdout } = run('fix --detect --since main --dry-run', 'sub');
    assert.match(stdout, /^\+print\("a"\)/m);
    assert.doesNotMatch(stdout, /^-.*import (os|re)\b/m);
    assert.equal(readdirSync(join(cache, 'marker-workbench/checks')).length, 1);
  });

  it('judges whole files, with the line ends of the working tree', async () => {
    const { run, write, git } = await repositoryWith({
      ...installed(modules.linters, 'prettier'),
      '.gitattributes': '* text=auto\n',
      '.prettierrc': '{ "endOfLine": "crlf" }\r\n',
      'old.js': 'f( 1 )\r\n',
      'quotes.js': 'f("a");\r\n',
    });
    assert.match(git('ls-files', '--eol', 'quotes.js'), /^i\/lf +w\/crlf/);
    write({ '.prettierrc': '{ "endOfLine": "crlf", "singleQuote": true }\r\n' });
    assert.equal(run('list --detect --since main').outcome, '0 quotes.js');
  });

  it('says what it hides if the base stopped early, or lacks the tool', async function () {
    const { run, write } = await repositoryWith({
      ...typescript(),
      ...withRuff(this),
      'a.ts': OLD_ERROR,
      'broken.ts': 'let = = 1;\n',
      'a.py': 'import os\nimport re\n',
    });
    write({ 'broken.ts': '\n', ...ruff('F') });
    const { outcome, stderr } = run(SINCE);
    assert.equal(outcome, '0');
    assert.match(
      stderr,
      /warning: 1 error on an older line is hidden, and may be new\. At the base: tsc stopped early/,
    );
    assert.match(
      stderr,
      /warning: 2 errors on older lines are hidden.* Ruff cannot check the base, which has no ruff\.toml/,
    );
  });

  it('still judges the other files if the base has one that does not parse', async () => {
    const config = (rule: string) => ({ 'eslint.config.mjs': `export default [{ rules: { '${rule}': 2 } }];\n` });
    const { run, write } = await repositoryWith({
      ...installed(modules.servers, 'eslint'),
      ...config('curly'),
      'a.js': 'debugger;\n',
      'b.js': 'debugger;\n= =\n',
    });
    write({ ...config('no-debugger'), 'b.js': 'debugger;\n' });
    const { outcome, stderr } = run(SINCE);
    assert.equal(outcome, '1 a.js:1');
    assert.match(stderr, /1 error on an older line is hidden.* See b\.js/);
  });

  it('asks only when it must, keeps the answer, and lets no command write to the project', async () => {
    const { run, write, commit, git, env, cache } = await repositoryWith({
      ...WORD_CHECK,
      'out/kept': '',
      'a.txt': 'odd\n',
    });
    const runsOnBase = (options = '') => {
      rmSync(env.RUN_LOG, { force: true });
      const { outcome } = run(`check --run-checks --since main${options}`);
      return `${readFileSync(env.RUN_LOG, 'utf8').length - 1}: ${outcome}`;
    };
    write({ 'b.txt': 'bad\n' });
    assert.equal(runsOnBase(), '0: 1 b.txt:1');
    write({ 'words.cfg': 'odd' });
    assert.deepEqual(
      [runsOnBase(), runsOnBase(), runsOnBase(' --no-cache')],
      ['1: 1 a.txt:1', '0: 1 a.txt:1', '1: 1 a.txt:1'],
    );
    for (let count = 0; count < 4; count++) {
      commit();
      git('branch', '--force', 'main');
      assert.equal(runsOnBase(), '1: 0');
    }
    const [folder] = readdirSync(join(cache, 'marker-workbench/checks'));
    assert.equal(readdirSync(join(cache, 'marker-workbench/checks', folder, 'base')).length, 4);

    commit({ 'words.js': 'process.exit(3)' });
    git('branch', '--force', 'main');
    write({ 'words.js': WORD_CHECK['words.js'] });
    assert.match(run('check --run-checks --since main').stderr, /1 error .* hidden.* The check "words" failed/);
    assert.ok(!existsSync(join(cache, 'marker-workbench/checks', folder, 'base', git('rev-parse', 'main').trim())));
  });

  it('cannot ask a report, nor copy a base with a path that leaves the folder', async () => {
    const { run, write, git, top } = await repositoryWith({ ...WORD_CHECK, 'a.txt': 'bad\n' });
    write({ 'out/r.log': 'a.txt:1:1: error: Reported\n' });
    assert.match(run('check --since main --report out/r.log').stderr, /1 error .* hidden.* A report tells nothing/);

    const treeOf = (input: string) => execFileSync('git', ['mktree'], { cwd: top, input, encoding: 'utf8' }).trim();
    const inner = treeOf(`100644 blob ${git('rev-parse', 'HEAD:a.txt').trim()}\tescaped\n`);
    const base = git('commit-tree', '-m', 'Odd', treeOf(`${git('ls-tree', 'HEAD')}040000 tree ${inner}\t..\n`)).trim();
    git('reset', '--soft', base);
    assert.match(run('check --run-checks --since HEAD').stderr, /cannot be copied.* invalid path "\.\.\/escaped"/);
  });

  it('leaves neither a folder nor a tool behind when it is killed', async () => {
    const writer = `
      const fs = require('fs');
      const folder = process.cwd();
      setInterval(() => fs.mkdirSync(folder + '/again', { recursive: true }), 5);
      fs.writeFileSync(process.env.RUN_LOG + '.pid', String(process.pid));`;
    const { top, write, env, temporary } = await repositoryWith({
      ...WORD_CHECK,
      'words.js': writer,
      'a.txt': 'bad\n',
    });
    write({ 'words.js': WORD_CHECK['words.js'] });
    const child = spawn(process.execPath, [cliScript(), 'check', '--run-checks', '--since', 'main'], { cwd: top, env });
    const pidFile = `${env.RUN_LOG}.pid`;
    const pid = await until(() => existsSync(pidFile) && readFileSync(pidFile, 'utf8'), 'the run on the base');
    child.kill('SIGKILL');
    // Nothing may reap the orphan, which then keeps its id but has no command line.
    await until(() => !existsSync(`/proc/${pid}`) || readFileSync(`/proc/${pid}/cmdline`).length === 0, 'its end');
    await eventually(() => assert.deepEqual(readdirSync(temporary), []));
  });
});
