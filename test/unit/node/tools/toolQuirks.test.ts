// Where a real tool would pass falsely, write into the project, or differ from the project's own command.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { installedOldTypeScript } from '../../../../scripts/install/npmTools.mjs';
import { checksOneFile } from '../../../../src/core/sources/tools/resolveCheck';
import { filesOf, WIDE } from '../../../support/catalogProjects';
import { folderWith } from '../../../support/disk';
import { ipynb } from '../../../support/notebooks';
import { needs } from '../../../support/programs';
import {
  checkProject,
  crate,
  detectChecks,
  installed,
  needsCargo,
  projectWith,
  useRealTools,
  withRuff,
} from '../../../support/tools';

const RELEASED = JSON.parse(readFileSync('test/fixtures/releasedChecks.json', 'utf8'));
const inRepository = (ignored) => ({ '.git/HEAD': '', '.gitignore': ignored });

useRealTools();

/** Checks a tool's project from the table with more files, both as detected and as version 0.2.0 declared it. */
function gives(title: string, tool: string, more: object, check: (result) => void, prepare?: (root) => void) {
  it(title, async function () {
    this.timeout(600_000);
    for (const way of [{}, { declared: RELEASED[tool] }]) {
      const root = await projectWith(filesOf(tool, this, more));
      prepare?.(root);
      check(await checkProject(root, way));
    }
  });
}
const complete =
  (...expected) =>
  ({ verdict, said, lines }) =>
    assert.deepEqual([said, verdict, lines], ['', 'complete', expected]);
const stopped =
  (pattern) =>
  ({ verdict, said }) => {
    assert.match(said, pattern);
    assert.equal(verdict, 'stoppedEarly');
  };
const runIn = (root, program, ...args) => {
  try {
    execFileSync(join(root, 'node_modules/.bin', program), args, { cwd: root, stdio: 'ignore' });
  } catch {
    // It ends with 1 for what it has found.
  }
};

describe('tsc', () => {
  gives(
    'names the file that stops it',
    'tsc',
    { 'old.ts': 'export const b = (1;' },
    stopped(/^tsc stopped early\. A syntax error .* See old\.ts\.$/),
  );
  gives(
    'is stopped by types in a JavaScript file',
    'tsc',
    {
      'tsconfig.json': { compilerOptions: { allowJs: true, types: [] } },
      'old.js': 'let b: number;',
    },
    stopped(/See old\.js/),
  );
  gives(
    'is not stopped by an error of the checker with a low code',
    'tsc',
    { 'a.ts': 'export function f() { await 1; }' },
    complete('a.ts:1 TS1308'),
  );

  it('is judged the same inside a script', async function () {
    const files = filesOf('tsc', this, { 'old.ts': 'let b = (1;', 'lint.sh': 'tsc --noEmit || true' });
    const declared = [{ id: 'lint', command: 'sh lint.sh' }];
    stopped(/^tsc stopped early in the check "lint"/)(await checkProject(await projectWith(files), { declared }));
  });

  it('5.4 takes emitDeclarationOnly from a package’s base configuration', async function () {
    this.timeout(600_000);
    const root = await projectWith({
      ...installed(installedOldTypeScript(), 'typescript', 'tsc'),
      'node_modules/base/tsconfig.json': { compilerOptions: { declaration: true, emitDeclarationOnly: true } },
      'tsconfig.json': { extends: 'base/tsconfig.json', compilerOptions: { types: [] } },
      'a.ts': 'export const n: number = "";',
    });
    for (const way of [{}, { declared: RELEASED.tsc }]) complete('a.ts:1 TS2322')(await checkProject(root, way));
  });
});

describe('ESLint', () => {
  const ignored = { ...inRepository('.next\ncoverage\n*.made.js\n'), '.next/a.js': '(', 'coverage/b.js': 'debugger;' };
  gives(
    'finds nothing in what Git ignores',
    'eslint',
    { ...ignored, 'c.made.js': '(' },
    complete('a.js:1 no-debugger'),
  );
  gives(
    'passes if all its findings were there',
    'eslint',
    { ...ignored, 'c.made.js': 'debugger;', 'a.js': '' },
    complete(),
  );
  gives('passes once a suppressed problem is mended', 'eslint', {}, complete(), (root) => {
    runIn(root, 'eslint', '--suppress-all');
    writeFileSync(join(root, 'a.js'), '');
  });
});

describe('Stylelint and markdownlint', () => {
  gives(
    'Stylelint fixes nothing for a configuration that is extended',
    'stylelint',
    {
      '.stylelintrc.json': { extends: './base.json' },
      'base.json': { fix: true, rules: { 'color-hex-length': 'short' } },
    },
    complete('a.css:1 color-hex-length'),
  );
  gives(
    'markdownlint fixes nothing for a configuration in a hidden folder',
    'markdownlint (cli2)',
    {
      '.github/.markdownlint-cli2.jsonc': { fix: true },
      '.github/b.md': '# B\n\nText \n',
    },
    complete('.github/b.md:3 MD009', 'a.md:3 MD033'),
  );
});

describe('The tools for Python', () => {
  const twice = { 'a/conftest.py': '', 'b/conftest.py': '', 'a.py': '', 'c.py': 'n: int = ""' };
  gives('mypy is stopped by two modules of one name', 'mypy', twice, stopped(/^mypy stopped early\./));
  it('mypy is judged the same with any command', async function () {
    const root = await projectWith(filesOf('mypy', this, { 'a.py': 'return 1\ndef f(a, a): pass\n' }));
    for (const command of ['mypy --cache-dir=/dev/null --no-error-summary .', 'mypy --cache-dir=/dev/null . | cat'])
      stopped(/^mypy stopped early in the check "types"/)(
        await checkProject(root, { declared: [{ id: 'types', command }] }),
      );
  });
  gives(
    'mypy is not stopped by an option of another version',
    'mypy',
    { 'mypy.ini': '[mypy]\nof_tomorrow = 1\n' },
    complete('a.py:1 assignment'),
  );

  for (const [where, config] of [
    ['its usual place', ''],
    ['a place of its own', 'baselineFile = "known.json"\n'],
  ]) {
    const files = { 'pyproject.toml': `[tool.basedpyright]\n${config}`, 'b.py': 'n: int = ""\n' };
    gives(`basedpyright leaves a baseline in ${where} as it is`, 'basedpyright', files, complete(), (root) => {
      runIn(root, 'basedpyright', '--writebaseline');
      writeFileSync(join(root, 'b.py'), '');
    });
  }

  const reports = { 'report.json': '["kept"]' };
  gives(
    'Pylint leaves the report of its configuration as it is',
    'pylint',
    {
      ...reports,
      '.pylintrc': '[MAIN]\ndisable=all\nenable=E0602\n[REPORTS]\noutput-format=json:report.json,\n  colorized\n',
    },
    complete('a.py:1 E0602'),
  );
  it('Pylint does so for pyproject.toml too', async function () {
    const { '.pylintrc': _, ...files } = filesOf('pylint', this, reports);
    const config =
      '[tool.pylint.main]\ndisable = ["C"]\n[tool.pylint.reports]\noutput-format = "json:report.json,text"\n';
    complete('a.py:1 E0602')(await checkProject(await projectWith({ ...files, 'pyproject.toml': config })));
  });

  gives(
    'Flake8 is stopped by a file that does not parse, though it ignores all of E',
    'flake8',
    { '.flake8': '[flake8]\nextend-ignore = E\n', 'b.py': '(' },
    stopped(/See b\.py/),
  );

  it('mypy is named where Flake8’s findings keep it from running', async function () {
    const declared = [{ id: 'lint', command: 'flake8 && mypy .' }];
    stopped(/kept "mypy \." from running/)(
      await checkProject(await projectWith(filesOf('flake8', this)), { declared }),
    );
  });
  gives(
    'Pylint is stopped by a missing plug-in',
    'pylint',
    { '.pylintrc': '[MAIN]\nload-plugins=nope\ndisable=all\nenable=E0602\n' },
    stopped(/configuration/),
  );
  gives(
    'Pyright fails if it has checked no file',
    'pyright',
    { 'pyrightconfig.json': { include: ['scr'] } },
    ({ verdict, said }) => assert.deepEqual([verdict, /no file to check/.test(said)], ['failed', true]),
  );
  gives(
    'Pyright is not stopped by a mistake in a comment',
    'pyright',
    { 'a.py': '# pyright: reportNope=false\n' },
    complete('a.py:1 undefined'),
  );
  gives(
    'Ruff is not stopped by syntax that is only too new',
    'ruff',
    { 'ruff.toml': 'target-version = "py38"\nlint.select = ["F"]', 'a.py': 'match 1:\n  case _: pass\n' },
    complete('a.py:1 invalid-syntax'),
  );

  it('Flake8 counts bytes for one kind of code, and characters for another', async function () {
    const files = { '.flake8': '[flake8]\nselect = F821,E225\n', 'a.py': `print("${WIDE}", gone, 1==1)\n` };
    const { findings } = await checkProject(await projectWith(filesOf('flake8', this, files)));
    const columns = Object.fromEntries(findings.map(({ code, range }) => [code, range.startColumn]));
    assert.deepEqual(columns, { F821: files['a.py'].indexOf('gone'), E225: files['a.py'].indexOf('==') });
  });

  it('Ruff checks a project of notebooks alone, also on saving', async function () {
    const root = await projectWith({
      ...withRuff(this),
      'ruff.toml': 'lint.select = ["F"]',
      'a.ipynb': ipynb('import os'),
    });
    for (const way of [{}, { saved: 'a.ipynb' }]) complete('a.ipynb:1 F401')(await checkProject(root, way));
  });
});

it('A tool whose findings depend on other files is never run on one alone', async function () {
  for (const tool of ['pylint', 'shellcheck']) {
    const [{ declaration }] = await detectChecks(await projectWith(filesOf(tool, this)));
    assert.ok(RELEASED[tool][0].fileCommand);
    assert.deepEqual([declaration, RELEASED[tool][0]].map(checksOneFile), [false, false]);
  }
  assert.ok(checksOneFile({ id: 'mine', command: 'pylint src', fileCommand: 'pylint ${file}' }));
});

describe('go vet', () => {
  const imports = { 'a.go': 'package a\n\nimport "a/b"\n\nvar A = b.B\n' };
  gives(
    'gives an error for an imported package that does not compile',
    'go-vet',
    { ...imports, 'b/b.go': 'package b\n\nvar B = zz\n' },
    (result) => {
      assert.deepEqual(
        result.findings.map(({ path, severity, source }) => `${path} ${severity} ${source}`),
        ['b/b.go error go vet'],
      );
      stopped(/^go vet stopped early.* does not compile/)(result);
    },
  );
  gives(
    'names the command that fetches modules',
    'go-vet',
    {
      'go.mod': 'module a\n\ngo 1.19\n\nrequire example.invalid/b v1.0.0\n',
      'a.go': 'package a\n\nimport _ "example.invalid/b"\n',
    },
    ({ verdict, said }) => assert.deepEqual([verdict === 'complete', /Run go mod download/.test(said)], [false, true]),
  );

  it('uses the toolchain that go.mod asks for if it is installed, and else its own', async function () {
    const newerVersion = '1.26.3';
    const [older, newer] = needs(this, 'go1.25.10', `go${newerVersion}`);
    const { PATH } = process.env;
    const asking = (lines) => projectWith(filesOf('go-vet', this, { 'go.mod': `module a\n\n${lines}\n` }));
    process.env.PATH = [dirname(older), folderWith({ [`go${newerVersion}`]: `-> ${newer}` }), PATH].join(delimiter);
    try {
      for (const lines of [`go ${newerVersion}`, 'go 1.21\ntoolchain go1.99.0'])
        complete('a.go:3 assign')(await checkProject(await asking(lines)));
    } finally {
      process.env.PATH = PATH;
    }
  });
});

describe('Cargo', function () {
  this.timeout(600_000);
  before(function () {
    needsCargo(this);
  });
  const levels = ({ findings }) => findings.map(({ path, code, severity }) => `${path} ${code} ${severity}`).sort();
  const workspace = (...members) => ({
    'Cargo.toml': `[workspace]\nresolver = "2"\nmembers = ${JSON.stringify(members)}\n[profile.dev]\npanic = "abort"\n`,
  });

  it('reaches every broken crate of a workspace', async () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    const crates = names.flatMap((name) => [
      [`${name}/Cargo.toml`, crate(name)],
      [`${name}/src/lib.rs`, 'pub fn f() -> u8 { "" }\n'],
    ]);
    const result = await checkProject(await projectWith({ ...workspace(...names), ...Object.fromEntries(crates) }));
    assert.deepEqual(
      result.lines,
      names.map((name) => `${name}/src/lib.rs:1 E0308`),
    );
    stopped(/stopped early\. A crate does not compile/)(result);
  });

  gives(
    'checks the tests behind a denied Clippy lint, each at its own level',
    'clippy',
    {
      'Cargo.toml': crate('a', '[lints.clippy]\nneedless_return = "deny"\nlen_zero = "deny"\n'),
      'tests/t.rs':
        '#![deny(\n  unused_mut\n)]\npub fn t(v: &[u8], n: u8) -> bool {\n  let mut m = n;\n  let idle = 1;\n  v.len() == 0 || m == m\n}\n',
    },
    (result) => {
      assert.deepEqual(
        [result.said, ...levels(result)],
        [
          '',
          'src/lib.rs clippy::needless_return error',
          'tests/t.rs clippy::eq_op error',
          'tests/t.rs clippy::len_zero error',
          'tests/t.rs unused_mut error',
          'tests/t.rs unused_variables warning',
        ],
      );
    },
  );
  gives(
    'does so behind a denied lint of the compiler too',
    'cargo',
    {
      'src/lib.rs': '#![deny(warnings)]\npub fn a() { let n = 1; }\n',
      'tests/t.rs': 'pub fn t() { let m = 1; }\n',
    },
    (result) =>
      assert.deepEqual(
        [result.said, ...levels(result)],
        ['', 'src/lib.rs unused_variables error', 'tests/t.rs unused_variables warning'],
      ),
  );

  const bare = '#![no_std]\n#![no_main]\n#[panic_handler]\nfn p(idle: &core::panic::PanicInfo) -> ! { loop {} }\n';
  gives(
    'checks a no_std binary without building it as a test',
    'cargo',
    {
      'Cargo.toml': crate('a', '[profile.dev]\npanic = "abort"\n'),
      'src/lib.rs': '#![no_std]\n',
      'src/main.rs': bare,
    },
    complete('src/main.rs:4 unused_variables'),
  );
  it('still checks the tests of the crates beside it', async () => {
    const firmware = { 'a/Cargo.toml': crate('firmware'), 'a/src/main.rs': bare };
    const library = { 'b/Cargo.toml': crate('b'), 'b/src/lib.rs': '', 'b/tests/t.rs': 'pub fn t() { let m = 1; }\n' };
    const both = await checkProject(await projectWith({ ...workspace('a', 'b'), ...firmware, ...library }));
    complete('a/src/main.rs:4 unused_variables', 'b/tests/t.rs:1 unused_variables')(both);
    complete('a/src/main.rs:4 unused_variables')(
      await checkProject(await projectWith({ ...workspace('a'), ...firmware })),
    );
  });
  gives(
    'names the command that fetches crates',
    'cargo',
    { 'Cargo.toml': crate('a', '[dependencies]\nnot-here = "1"\n') },
    ({ verdict, said }) => assert.deepEqual([verdict, /Run cargo fetch/.test(said)], ['failed', true]),
  );
});
