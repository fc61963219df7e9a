// What `markers fix --detect` fixes, leaves, prints and refuses, with real tools.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesOf } from '../../support/catalogProjects';
import { folderWith } from '../../support/disk';
import { contentsOf, FIX_PROJECTS, NESTED_SCRIPT, runOwn, TYPE_CHECKING_BLOCK } from '../../support/fixProjects';
import { ODD_NAMES } from '../../support/formatterProjects';
import { ipynb } from '../../support/notebooks';
import { cliScript, runCli } from '../../support/publicNames';
import { branchedIn } from '../../support/repository';
import { installed, modules, projectWith, useRealTools } from '../../support/tools';
import { until } from '../../support/wait';

useRealTools();

const UNUSED = 'import os\nimport sys\n\nprint(f"a")\n';
const ruleOf = (pattern: string, replace: string) => ({
  id: 'team',
  files: '**/*.{py,rs,ts,md,txt,js}',
  pattern,
  fix: { label: 'Replace', replace },
});
const ruffOnly = (select: string, more = '') => ({ 'ruff.toml': `lint.select = [${select}]\n${more}` });

function at(root: string) {
  return {
    root,
    read: (path: string) => readFileSync(join(root, path), 'utf8'),
    /** Gives the exit code, and what is printed on standard error. */
    fix(...options: string[]) {
      const { status, stderr } = runCli('fix', '--detect', root, ...options);
      return `${status} ${stderr.trimEnd()}`;
    },
  };
}

const project = async (context, tool: string, files: object) =>
  at(await projectWith({ ...FIX_PROJECTS[tool].setUp(context), ...files }));

describe('The options of markers fix', () => {
  it('need --detect if they are about tools', () => {
    for (const options of [['--unsafe'], ['--since', 'main'], ['--no-baseline']]) {
      const { status, stderr } = runCli('fix', folderWith({}), ...options);
      assert.equal(`${status} ${stderr}`, `2 markers: ${options[0]} needs --detect. See markers fix --help.\n`);
    }
  });

  it('name rules of the team or of a tool, and no unknown one', async function () {
    const files = { 'a.py': UNUSED, 'markers.json': { rules: [ruleOf('print', 'repr')] } };
    const { fix, read } = await project(this, 'ruff', files);
    assert.match(fix('--rule', 'F4011'), /^2 markers: Unknown rule "F4011": .* Did you mean "F401"\?/);
    assert.equal(fix('--rule', 'team', '--rule', 'ruff/F541'), '0 Fixed 2 problems in 1 file.');
    assert.equal(read('a.py'), 'import os\nimport sys\n\nrepr("a")\n');
    assert.equal(fix('--rule', 'ruff/F541'), '0 Nothing was fixed.');
  });

  it('make unsafe fixes only with --unsafe', async function () {
    const { fix, read } = await project(this, 'ruff', { 'a.py': 'print(f"a", id == None)\n' });
    assert.match(fix('--rule', 'E711'), /^1 a\.py: 1 problem not fixed\. Its fix is unsafe, and takes --unsafe\./);
    assert.deepEqual([fix(), read('a.py')], ['0 Fixed 1 problem in 1 file.', 'print("a", id == None)\n']);
    assert.deepEqual([fix('--unsafe'), read('a.py')], ['0 Fixed 1 problem in 1 file.', 'print("a", id is None)\n']);
  });

  for (const [tool, command] of Object.entries({
    biome: 'node_modules/.bin/biome lint --write --unsafe a.js',
    oxlint: 'node_modules/.bin/oxlint --fix --fix-suggestions a.js',
  })) {
    it(`make the unsafe fixes of ${tool} as its own command does`, async function () {
      const text = 'export function f(a) {\n  debugger;\n  let b = a == 1;\n  return b;\n}\n';
      const [ours, theirs] = [await project(this, tool, { 'a.js': text }), await project(this, tool, { 'a.js': text })];
      runOwn(theirs.root, command);
      assert.match(ours.fix('--unsafe'), /^0 Fixed \d problems in 1 file\.$/);
      assert.equal(ours.read('a.js'), theirs.read('a.js'));
      assert.doesNotMatch(ours.read('a.js'), /debugger/);
    });
  }

  it('leave what the baseline knows, unless told not to', async function () {
    const files = {
      ...ruffOnly('"F"'),
      'a.py': 'import os\n\nprint(1)\n',
      'markers.json': { rules: [ruleOf('print', 'repr')] },
    };
    const { root, fix, read } = await project(this, 'ruff', files);
    assert.equal(runCli('baseline', '--detect', root).status, 0);
    writeFileSync(join(root, 'a.py'), 'import re\nimport os\n\nprint(2)\nprint(1)\n');
    assert.deepEqual([fix(), read('a.py')], ['0 Fixed 2 problems in 1 file.', 'import os\n\nrepr(2)\nprint(1)\n']);
    assert.deepEqual([fix('--no-baseline'), read('a.py')], ['0 Fixed 2 problems in 1 file.', '\nrepr(2)\nrepr(1)\n']);
  });

  it('leave the older lines with --since', async function () {
    const config = {
      ...ruffOnly('"F"'),
      '.gitignore': '.venv\n',
      'markers.json': { rules: [ruleOf('print', 'repr')] },
    };
    const { root, fix, read } = await project(this, 'ruff', { ...config, 'a.py': UNUSED, 'old.py': UNUSED });
    branchedIn(root).write({ 'a.py': `${UNUSED}print(f"b")\n`, 'new.py': 'import os\n' });
    assert.equal(fix('--since', 'main'), '0 Fixed 3 problems in 2 files.');
    assert.deepEqual(['a.py', 'new.py', 'old.py'].map(read), [`${UNUSED}repr("b")\n`, '', UNUSED]);
  });
});

describe('What is to stay', () => {
  it('stays while edits fix its neighbours, also those that depend on each other', async function () {
    const block = `import re\n${TYPE_CHECKING_BLOCK}`;
    const { fix, read } = await project(this, 'ruff', {
      ...ruffOnly('"F401"'),
      'markers.json': { suppressions: [{ message: '`re`' }] },
      'a.py': block,
      'app/a.py': 'import re\nimport os\n',
    });
    assert.equal(fix('--rule', 'F401'), '0 Fixed 3 problems in 2 files.');
    assert.equal(read('a.py'), block.replace('import os\n    import sys', 'pass'));
    assert.equal(read('app/a.py'), 'import re\n');
  });

  it('stays while nested problems are fixed, with CRLF and a byte-order mark', async function () {
    const stored = (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    const { fix, read } = await project(this, 'eslint', {
      'eslint.config.mjs': 'export default [{ rules: { curly: 2 } }];\n',
      'markers.json': { suppressions: [{ message: 'while' }] },
      'a.js': stored('while (a) b();\nfor (const r of rows) if (r) n++;\n'),
    });
    assert.equal(fix(), '0 Fixed 2 problems in 1 file.');
    assert.equal(read('a.js'), stored('while (a) b();\nfor (const r of rows) {if (r) {n++;}}\n'));
  });

  it('stays while a fixer that gives no edits fixes its neighbours', async function () {
    const { fix, read } = await project(this, 'oxlint', {
      'markers.json': { suppressions: [{ message: 'while' }] },
      'a.js': 'while (a) b();\nif (a) b();\n',
    });
    assert.deepEqual([fix(), read('a.js')], ['0 Fixed 1 problem in 1 file.', 'while (a) b();\nif (a) {b();}\n']);
  });

  it('keeps one edit from fixing a problem along with it', async function () {
    const files = { 'markers.json': { suppressions: [{ message: '`re`' }] }, 'a.py': 'import os, re\n' };
    const { fix, read } = await project(this, 'ruff', { ...ruffOnly('"F401"'), ...files });
    assert.match(fix(), /^1 a\.py: 1 problem not fixed\. Its fix also changes a problem that is to stay\.\nNothing/);
    assert.equal(read('a.py'), 'import os, re\n');
  });

  it('includes what Ruff is configured not to fix', async function () {
    const { fix, read } = await project(this, 'ruff', {
      ...ruffOnly('"F", "UP032"', 'lint.unfixable = ["F401"]\n'),
      'markers.json': { suppressions: [{ code: 'UP032' }] },
      'a.py': `${UNUSED}print("{}".format(1))\n`,
    });
    assert.equal(fix('--unsafe'), '0 Fixed 1 problem in 1 file.');
    assert.equal(read('a.py'), `${UNUSED.replace('f"', '"')}print("{}".format(1))\n`);
    assert.match(fix('--rule', 'F401'), /^1 a\.py: 2 problems not fixed\. It has no fix\./);
  });

  it('includes the other rules that oxlint has from its overrides', async function () {
    const { fix, read } = await project(this, 'oxlint', {
      '.oxlintrc.json': { overrides: [{ files: ['src/*.js'], rules: { curly: 'error', 'prefer-const': 'error' } }] },
      'src/a.js': NESTED_SCRIPT,
    });
    assert.equal(fix('--rule', 'prefer-const'), '0 Fixed 1 problem in 1 file.');
    assert.equal(read('src/a.js'), NESTED_SCRIPT.replace('let label', 'const label'));
  });

  it('includes a rule that Biome has turned off for one of the files', async function () {
    const text = 'let a = 1;\nexport const f = function () { return a; };\n';
    const { fix, read } = await project(this, 'biome', {
      'biome.json': { overrides: [{ includes: ['b.js'], linter: { rules: { style: { useConst: 'off' } } } }] },
      'a.js': text,
      'b.js': text,
    });
    assert.equal(
      fix('--rule', 'style/useConst', '--rule', 'complexity/useArrowFunction'),
      '0 Fixed 3 problems in 2 files.',
    );
    assert.deepEqual([read('a.js').slice(0, 5), read('b.js').slice(0, 5)], ['const', 'let a']);
  });

  it('stays in a notebook, where the other rules are fixed', async function () {
    const cells = ['import os\nimport re', 'print(f"a")'];
    const { fix, read } = await project(this, 'ruff', {
      ...ruffOnly('"F"'),
      'markers.json': { suppressions: [{ files: 'b.ipynb', message: '`re`' }] },
      'a.ipynb': ipynb(...cells),
      'b.ipynb': ipynb(...cells),
    });
    assert.match(fix(), /^1 b\.ipynb: 1 problem not fixed\. Its fix also .*\nFixed 4 problems in 2 files\. Skipped 1/);
    const sourcesOf = (path) => JSON.parse(read(path)).cells.map(({ source }) => source.join(''));
    assert.deepEqual(sourcesOf('a.ipynb'), ['', 'print("a")']);
    assert.deepEqual(sourcesOf('b.ipynb'), [cells[0], 'print("a")']);
  });
});

describe('A fix that breaks the code', () => {
  const NOT_WRITTEN = /^1 \S+: \d problems? not fixed\. With its fix, the code would no longer parse or compile\.\n/;

  it('is not written, and the other files are', async function () {
    const files = { 'a.py': 'print(1)\n', 'b.py': 'import os\n', 'markers.json': { rules: [ruleOf('print', '(')] } };
    const { fix, read } = await project(this, 'ruff', files);
    const said = fix();
    assert.match(said, NOT_WRITTEN);
    assert.match(said, /\nFixed 1 problem in 1 file\. Skipped 1: /);
    assert.deepEqual([read('a.py'), read('b.py')], ['print(1)\n', '']);
  });

  it('is not written if a crate no longer compiles', async function () {
    const files = { 'src/lib.rs': 'pub const A: u8 = 1;\n', 'markers.json': { rules: [ruleOf('u8', 'bool')] } };
    const { fix, read } = await project(this, 'clippy', files);
    assert.match(fix(), NOT_WRITTEN);
    assert.equal(read('src/lib.rs'), files['src/lib.rs']);
  });

  it('is not written if another file no longer compiles', async function () {
    const files = { 'a.ts': 'export const one = 1;\n', 'b.ts': "export { one } from './a';\n" };
    const rules = [ruleOf('const one', 'const two')];
    const { fix, read } = at(await projectWith(filesOf('tsc', this, { ...files, 'markers.json': { rules } })));
    assert.match(fix(), NOT_WRITTEN);
    assert.equal(read('a.ts'), files['a.ts']);
  });
});

it('An ESLint with .eslintrc, which cannot be given one file, fixes and confirms', async () => {
  const files = { '.eslintrc.json': { root: true, rules: { curly: 2 } }, 'src/a.js': 'if (a) b();\n' };
  const { fix, read } = at(await projectWith({ ...installed(modules.servers, 'eslint'), ...files }));
  assert.deepEqual([fix(), read('src/a.js')], ['0 Fixed 1 problem in 1 file.', 'if (a) {b();}\n']);
});

describe('The summary', () => {
  it('names what is still there and what is new', async function () {
    const files = { 'a.py': 'print(1)\n', 'markers.json': { rules: [ruleOf('print', 'printf')] } };
    assert.deepEqual((await project(this, 'ruff', files)).fix().split('\n'), [
      '1 a.py:1:1: still there: team [markers(team)]',
      'a.py:1:1: new: Undefined name `printf` [ruff(F821)]',
      'Nothing was fixed. 1 is still there. 1 new problem appeared.',
    ]);
  });

  it('ends with 2 if a tool fails, after the fixes of the others', async function () {
    const checks = [{ id: 'bad', command: ['node', '-e', 'process.exit(3)'] }];
    const { fix } = await project(this, 'ruff', { 'a.py': 'import os\n', 'markers.json': { checks } });
    assert.match(fix(), /^2 markers: The check "bad" failed\..*\nFixed 1 problem in 1 file\.$/);
  });
});

it('A tool fixes what the team’s fix has brought into a file in which it had found nothing', async function () {
  const files = { 'markers.json': { rules: [ruleOf('"OLD"', 'f"new"')] }, 'a.py': 'print("OLD")\n' };
  const { fix, read } = await project(this, 'ruff', files);
  assert.deepEqual([fix(), read('a.py')], ['0 Fixed 1 problem in 1 file.', 'print("new")\n']);
});

describe('Formatters', () => {
  it('come after the team’s rules and the linters, and format what a fix has changed', async function () {
    const { fix, read } = await project(this, 'ruff', {
      ...ruffOnly('"F"', '[format]\n'),
      'markers.json': { rules: [ruleOf('OLD', "f( 'x' )")] },
      'a.py': 'import os\n\nf = print\nOLD\n',
      'b.py': 'print( 1 )\n',
      'c.txt': 'OLD\n',
    });
    assert.equal(fix('--rule', 'team', '--rule', 'F401'), '0 Fixed 3 problems in 2 files.');
    assert.deepEqual(['a.py', 'b.py', 'c.txt'].map(read), ['f = print\nf("x")\n', 'print( 1 )\n', "f( 'x' )\n"]);
    assert.deepEqual([fix('--rule', 'ruff-format'), read('b.py')], ['0 Fixed 1 problem in 1 file.', 'print(1)\n']);
  });

  it('get no file of another language if they are declared without files', async function () {
    const checks = [{ id: 'tidy', command: 'ruff format --check --force-exclude --no-cache .'.split(' ') }];
    const rules = [ruleOf('OLD', 'f( 1 )')];
    const files = { ...ruffOnly(''), 'markers.json': { checks, rules }, 'a.py': 'OLD\n', 'a.js': 'OLD\n' };
    const { fix, read } = await project(this, 'ruff', files);
    assert.deepEqual([fix(), read('a.py'), read('a.js')], ['0 Fixed 2 problems in 2 files.', 'f(1)\n', 'f( 1 )\n']);
  });
});

describe('A dry run', () => {
  it('changes nothing, and prints a diff that git apply takes in a folder below the top', async function () {
    const sources = {
      ...Object.fromEntries(ODD_NAMES.map((name) => [`d e/${name}.py`, UNUSED])),
      ...FIX_PROJECTS.ruff.sources,
      'last.py': 'print(f"a")',
      'only.py': 'import os\n',
      'link.py': '-> last.py',
    };
    const files = Object.entries({ ...FIX_PROJECTS.ruff.setUp(this), ...sources });
    const make = () => projectWith(Object.fromEntries(files.map(([path, text]) => [`sub/${path}`, text])));
    const [dry, real] = [await make(), await make()];
    branchedIn(dry);
    const before = contentsOf(dry);
    const { status, stdout, stderr } = runCli('fix', '--detect', '--dry-run', join(dry, 'sub'));
    assert.deepEqual(contentsOf(dry), before);
    assert.match(`${status} ${stderr}`, /^0 Would fix \d+ problems in 11 files\.\n$/);
    assert.equal(at(join(real, 'sub')).fix(), `0 ${stderr.trim().replace('Would fix', 'Fixed')}`);
    execFileSync('git', ['apply'], { cwd: join(dry, 'sub'), input: stdout, stdio: 'pipe' });
    assert.deepEqual(contentsOf(dry), contentsOf(real));
  });

  it('changes nothing through a declared command that names folders', async function () {
    const command = 'ruff check --output-format json --no-fix-only --no-cache app lib'.split(' ');
    const { root, fix } = await project(this, 'ruff', {
      'markers.json': { checks: [{ id: 'lint', command }], suppressions: [{ files: 'lib/**', message: 'os' }] },
      'app/a.py': 'import os\n',
      'lib/b.py': 'import os\n',
    });
    const before = contentsOf(root);
    assert.equal(fix('--dry-run'), '0 Would fix 1 problem in 1 file.');
    assert.deepEqual(contentsOf(root), before);
  });
});

describe('The files', () => {
  it('are not written if they are read-only or outside the project', async function () {
    const outside = folderWith({ 'a.sh': '#!/bin/sh\necho $1\n' });
    const script = readFileSync(join(outside, 'a.sh'), 'utf8');
    const files = { 'free.sh': script, 'locked.sh': script, 'link.sh': `-> ${join(outside, 'a.sh')}` };
    const { root, fix, read } = await project(this, 'shellcheck', files);
    chmodSync(join(root, 'locked.sh'), 0o444);
    assert.deepEqual(fix().split('\n').slice(0, 2), [
      '1 link.sh: 1 problem not fixed. It changes link.sh, which is not in the workspace.',
      'locked.sh: 1 problem not fixed. It is read-only.',
    ]);
    assert.deepEqual(['free.sh', 'locked.sh', 'link.sh'].map(read), ['#!/bin/sh\necho "$1"\n', script, script]);
  });

  it('in other encodings get the team’s fixes, and not those of a tool that misreads them', async function () {
    const text = '#  Café\n\nOLD\n';
    const { root, fix } = await project(this, 'markdownlint', { 'markers.json': { rules: [ruleOf('OLD', 'NEW')] } });
    writeFileSync(join(root, 'latin.md'), text, 'latin1');
    writeFileSync(join(root, 'wide.md'), `\ufeff${text}`, 'utf16le');
    assert.match(fix(), /^1 latin\.md: 2 problems not fixed\. Saving it as utf8 would change other bytes\./);
    assert.equal(readFileSync(join(root, 'latin.md'), 'latin1'), text);
    assert.equal(readFileSync(join(root, 'wide.md'), 'utf16le'), `\ufeff${text.replace('OLD', 'NEW')}`);

    const files = {
      'markers.json': { rules: [ruleOf('OLD', 'NEW')] },
      '.vscode/settings.json': { 'files.encoding': 'iso88591' },
    };
    const set = await project(this, 'markdownlint', files);
    writeFileSync(join(set.root, 'latin.md'), text, 'latin1');
    assert.match(
      set.fix(),
      /^1 latin\.md: 1 problem not fixed\. It is in iso88591, and the tools read UTF-8\.\nFixed 1 /,
    );
    assert.equal(readFileSync(join(set.root, 'latin.md'), 'latin1'), text.replace('OLD', 'NEW'));
  });

  it('stay as they are after Ctrl-C, which ends the tool and removes the copy', async () => {
    const [scratch, notes] = [folderWith({}), folderWith({})];
    const started = join(notes, 'pid');
    const wait = `fs.writeFileSync(${JSON.stringify(started)}, String(process.pid)); setInterval(() => {}, 1000)`;
    const fix = { command: ['node', '-e', wait, '${files}'] };
    const checks = [{ id: 'slow', command: ['node', '-p', '"a.txt"'], files: '*.txt', unformatted: '^(.+)$', fix }];
    const root = await projectWith({ 'a.txt': 'OLD\n', 'markers.json': { checks, rules: [ruleOf('OLD', 'NEW')] } });
    const before = contentsOf(root);
    const child = spawn(process.execPath, [cliScript(), 'fix', '--detect', root], {
      env: { ...process.env, TMPDIR: scratch },
      stdio: 'ignore',
    });
    const pid = await until(() => existsSync(started) && readFileSync(started, 'utf8'), 'the fixer');
    assert.equal(readdirSync(scratch).length, 1);
    child.kill('SIGINT');
    assert.deepEqual(await once(child, 'exit'), [2, null]);
    assert.deepEqual([readdirSync(scratch), contentsOf(root)], [[], before]);
    assert.throws(() => process.kill(Number(pid), 0), /ESRCH/);
  });
});
