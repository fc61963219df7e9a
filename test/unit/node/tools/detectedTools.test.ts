// Each tool for real: detected, run and read, in a project that must be the same afterwards.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, isWindows } from '../../../support/disk';
import { needs, skipOnWindows } from '../../../support/programs';
import {
  askAbout,
  checkProject,
  crate,
  detectChecks,
  environmentWith,
  installed,
  modules,
  needsCargo,
  projectWith,
  useRealTools,
} from '../../../support/tools';
import { skipUnderWine } from '../../../support/wine';

useRealTools({ onWindows: true });

/** "path:line code" for all that the detected checks find, or with `saved` for what saving that file finds. */
async function found(root: string, saved?: string, verdict = 'complete'): Promise<string[]> {
  const result = await checkProject(root, { saved });
  assert.equal(result.verdict, verdict, result.said);
  return result.lines;
}

/** @param saved what saving each of some files finds */
function finds(title: string, files: (context) => object, expected: string[], saved: Record<string, string[]> = {}) {
  it(title, async function () {
    this.timeout(600_000);
    const entries = Object.entries(files(this)).map(([path, content]) => [
      path,
      typeof content === 'string' ? content : JSON.stringify(content),
    ]);
    if (entries.some(([, content]) => content.startsWith('-> .'))) skipUnderWine(this, 'links');
    // References are checked through the compiler's API.
    const hasReferences = entries.some(([, content]) => content.includes('"references"'));
    if (hasReferences && entries.some(([, content]) => content.includes(modules.linters))) skipUnderWine(this, 'pipes');
    if (!entries.some(([path]) => path.startsWith('node_modules/.bin/'))) skipOnWindows(this);
    const root = await projectWith(Object.fromEntries(entries));
    assert.deepEqual(await found(root), expected);
    for (const [file, lines] of Object.entries(saved)) assert.deepEqual(await found(root, file), lines, file);
  });
}

/** For `finds`, with a tool that is on the PATH. */
const using = (program: string, files: object) => (context) => (needs(context, program), files);

const WRONG = 'export const n: number = "one";\n';
const lean = { lib: ['es2020'], types: [], skipLibCheck: true, module: 'nodenext' };
const composite = { ...lean, composite: true, outDir: 'dist', rootDir: 'src' };

for (const [version, cache] of [
  [6, () => modules.own],
  [7, () => modules.linters],
] as const) {
  describe(`TypeScript ${version}`, () => {
    const typescript = () => installed(cache(), 'typescript', 'tsc');
    finds(
      'does not emit, even for a composite project',
      () => ({ ...typescript(), 'tsconfig.json': { compilerOptions: composite }, 'src/a.ts': WRONG }),
      ['src/a.ts:1 TS2322'],
    );
    finds(
      'checks a solution whose packages are not built',
      () => ({
        ...typescript(),
        'tsconfig.json': { files: [], references: [{ path: 'app' }, { path: 'lib' }] },
        'lib/package.json': { name: 'lib', types: 'dist/index.d.ts', main: 'dist/index.js' },
        'lib/tsconfig.json': { compilerOptions: composite },
        'lib/src/index.ts': WRONG,
        'node_modules/lib': '-> ../lib',
        'app/tsconfig.json': { compilerOptions: composite, references: [{ path: '../lib' }] },
        'app/src/main.ts': 'import { n } from "lib";\nexport const s: string = n;\n',
      }),
      ['app/src/main.ts:2 TS2322', 'lib/src/index.ts:1 TS2322'],
    );
    finds(
      'checks each file once, by its nearest project',
      () => ({
        ...typescript(),
        'tsconfig.json': { compilerOptions: { ...lean, strict: true } },
        'build.ts': WRONG,
        'web/tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
        'web/tsconfig.app.json': { compilerOptions: { ...lean, strict: false, noEmit: true }, include: ['src'] },
        'web/src/a.ts': `export const same = (x) => x;\n${WRONG}`,
      }),
      ['build.ts:1 TS2322', 'web/src/a.ts:2 TS2322'],
    );
  });
}

describe('Tools from npm', () => {
  const flat = (rule) => `export default [{ ignores: ['made/'] }, { rules: { '${rule}': 2 } }];`;
  for (const [version, cache] of [
    [9, () => modules.servers],
    [10, () => modules.own],
  ] as const) {
    finds(
      `ESLint ${version}`,
      () => ({
        ...installed(cache(), 'eslint'),
        'eslint.config.mjs': flat('no-debugger'),
        '.eslintcache': '[]',
        '-a.js': 'debugger;\n',
        'made/b.js': 'debugger;\n',
        'web/eslint.config.mjs': flat('no-var'),
        'web/c.js': 'debugger;\nvar c;\n',
      }),
      ['-a.js:1 no-debugger', 'web/c.js:2 no-var'],
      { '-a.js': ['-a.js:1 no-debugger'], 'made/b.js': [] },
    );
  }
  finds(
    'ESLint with its key in package.json',
    () => ({
      ...installed(modules.servers, 'eslint'),
      'package.json': { eslintConfig: { rules: { 'no-debugger': 2 } } },
      'a.js': 'debugger;\n',
    }),
    ['a.js:1 no-debugger'],
  );
  const debuggers = { '-a.js': 'debugger;\n', 'made/b.js': 'debugger;\n' };
  finds(
    'Biome',
    () => ({
      ...installed(modules.servers, '@biomejs/biome', 'biome'),
      ...debuggers,
      'biome.json': { files: { includes: ['**', '!made'] } },
    }),
    ['-a.js:1 lint/suspicious/noDebugger'],
    { '-a.js': ['-a.js:1 lint/suspicious/noDebugger'], 'made/b.js': [] },
  );
  finds(
    'oxlint',
    () => ({ ...installed(modules.linters, 'oxlint'), ...debuggers, '.oxlintrc.json': { ignorePatterns: ['made'] } }),
    ['-a.js:1 eslint(no-debugger)'],
    { '-a.js': ['-a.js:1 eslint(no-debugger)'], 'made/b.js': [] },
  );
  for (const more of [{}, { fix: true }]) {
    finds(
      `Stylelint with ${JSON.stringify(more)}`,
      () => ({
        ...installed(modules.linters, 'stylelint'),
        '.stylelintrc.json': { ...more, cache: true, ignoreFiles: ['made/**'], rules: { 'color-hex-length': 'short' } },
        '.stylelintcache': '[[]]',
        '-[a].css': 'a { color: #ffffff; }\n',
        'made/b.css': 'a { color: #ffffff; }\n',
      }),
      ['-[a].css:1 color-hex-length'],
      { '-[a].css': ['-[a].css:1 color-hex-length'], 'made/b.css': [] },
    );
  }
  const pages = { '-[a].md': '# A\n\nText \n', 'made/b.md': '# B\n\nText \n', 'node_modules/c/c.md': 'Text \n' };
  const pageResults = [['-[a].md:3 MD009'], { '-[a].md': ['-[a].md:3 MD009'], 'made/b.md': [] }] as const;
  finds(
    'markdownlint-cli',
    () => ({
      ...installed(modules.linters, 'markdownlint-cli', 'markdownlint'),
      ...pages,
      '.markdownlint.json': {},
      '.markdownlintignore': 'made\n',
    }),
    ...pageResults,
  );
  for (const more of [{}, { fix: true }]) {
    finds(
      `markdownlint-cli2 with ${JSON.stringify(more)}`,
      () => ({
        ...installed(modules.linters, 'markdownlint-cli2'),
        ...pages,
        '.markdownlint-cli2.jsonc': { ...more, ignores: ['made/**'] },
      }),
      ...pageResults,
    );
  }
});

describe('Tools for Python', () => {
  const wrong = 'n: int = "one"\n';
  finds(
    'mypy',
    using('mypy', {
      'mypy.ini':
        '[mypy]\npretty = True\njunit_xml = out.xml\ninstall_types = True\nnon_interactive = True\nexclude = ^made/\n',
      ...{ 'a.py': wrong, 'build/lib/a.py': wrong, 'made/b.py': wrong, 'api/a.py': wrong },
      'api/pyproject.toml': '[tool.mypy]\n',
    }),
    ['a.py:1 assignment', 'api/a.py:1 assignment'],
  );
  for (const [name, cache] of [
    ['pyright', () => modules.linters],
    ['basedpyright', () => modules.servers],
  ] as const) {
    finds(name, () => ({ ...installed(cache(), name), 'pyproject.toml': `[tool.${name}]\n`, 'a.py': wrong }), [
      'a.py:1 reportAssignmentType',
    ]);
  }
  const unused = {
    '-a.py': 'import os\n',
    'made/b.py': 'import os\n',
    'venv/pyvenv.cfg': '',
    'venv/c.py': 'import os\n',
  };
  finds(
    'Flake8',
    using('flake8', {
      ...unused,
      'tox.ini': '[flake8]\nformat = pylint\nshow-source = true\noutput-file = out.txt\nexclude =\n  .git,\n  made\n',
    }),
    ['-a.py:1 F401'],
    { '-a.py': ['-a.py:1 F401'] },
  );
  finds(
    'Pylint',
    using('pylint', {
      ...unused,
      'old/d.py': 'import os\n',
      '.pylintrc': '[MAIN]\nignore=made\nignore-paths=^old/\ndisable=C\n',
    }),
    ['-a.py:1 W0611'],
  );

  it('mypy from outside a virtual environment sees the packages in it', async function () {
    needs(this, 'mypy');
    const root = folderWith({ 'mypy.ini': '[mypy]\n', 'a.py': 'from shop import n\ns: str = n\n' });
    execFileSync('python3', ['-m', 'venv', '--without-pip', '.venv'], { cwd: root });
    const packages = join(root, '.venv/lib', readdirSync(join(root, '.venv/lib'))[0], 'site-packages');
    symlinkSync(folderWith({ '__init__.py': 'n = 1\n', 'py.typed': '' }), join(packages, 'shop'));
    assert.deepEqual(await found(root), ['a.py:2 assignment']);
  });
});

describe('Ruff', () => {
  let ruff;
  before(function () {
    [ruff] = needs(this, 'ruff');
  });
  const environment = () => environmentWith(ruff);
  for (const setting of ['', 'fix = true', 'fix-only = true']) {
    finds(
      `changes nothing with "${setting}"`,
      () => ({
        ...environment(),
        'pyproject.toml': `[tool.ruff]\n${setting}\nextend-exclude = ["made"]\nlint.select = ["F"]\n`,
        ...{ '-a.py': 'import os\n', 'made/b.py': 'import os\n', 'api/c.py': 'import os\nprint(1)\n' },
        'api/ruff.toml': 'lint.select = ["T20"]\n',
      }),
      ['-a.py:1 F401', 'api/c.py:2 T201'],
      { '-a.py': ['-a.py:1 F401'], 'made/b.py': [] },
    );
  }

  it('does not pass a file that it could not read', async function () {
    const root = folderWith({ ...environment(), 'ruff.toml': 'lint.select = ["F"]\n' });
    writeFileSync(join(root, 'a.py'), 'name = "café"\n', 'latin1');
    assert.match(
      (await found(root, undefined, 'stoppedEarly')).join(),
      /^a\.py:ruff could not check this file: .*UTF-8 unreadable-file$/,
    );
  });
});

describe('Cargo', () => {
  before(function () {
    needsCargo(this);
  });
  finds(
    'checks a workspace once, and writes no Cargo.lock',
    () => ({
      'Cargo.toml': '[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n',
      'a/Cargo.toml': crate('a'),
      'a/src/lib.rs': 'pub fn a() {\n    let unused = 1;\n}\n',
      'b/Cargo.toml': crate('b', '[dependencies]\na = { path = "../a" }\n'),
      'b/src/lib.rs': 'pub fn b() {\n    let idle = a::a();\n}\n',
    }),
    ['a/src/lib.rs:2 unused_variables', 'b/src/lib.rs:2 unused_variables'],
  );
  finds(
    'runs Clippy where it is configured',
    () => ({
      'tool/Cargo.toml': crate('a', '[lints.clippy]\nneedless_return = "warn"\n'),
      'tool/Cargo.lock': 'version = 4\n\n[[package]]\nname = "a"\nversion = "0.1.0"\n',
      'tool/src/lib.rs': 'pub fn a() -> u8 {\n    return 1;\n}\n',
    }),
    ['tool/src/lib.rs:2 clippy::needless_return'],
  );
});

describe('Other tools', () => {
  const go = 'package a\n\nfunc A(n int) int {\n\tn = n\n\treturn n\n}\n';
  finds(
    'go vet',
    using('go', { 'go.mod': 'module a\n\ngo 1.19\n', 'a.go': go, 'b/go.mod': 'module b\n\ngo 1.19\n', 'b/b.go': go }),
    ['a.go:4 assign', 'b/b.go:4 assign'],
  );
  const script = '#!/bin/sh\necho $1\n';
  finds('ShellCheck', using('shellcheck', { '-a.sh': script, 'vendor/b.sh': script }), ['-a.sh:2 SC2086']);
  const many = Array.from({ length: 400 }, (_, index) => `${'a'.repeat(240)}/${'b'.repeat(240)}${index}.sh`);
  finds(
    'ShellCheck on more files than one command takes',
    using('shellcheck', Object.fromEntries(many.map((path) => [path, script]))),
    many.map((path) => `${path}:2 SC2086`).sort(),
  );
});

(isWindows ? describe : describe.skip)('On Windows, a stand-in for each of the other tools', () => {
  const inEnvironment = ['mypy', 'flake8', 'pylint', 'ruff'].map((name) => `.venv/Scripts/${name}.exe`);
  const onPath = ['go', 'cargo', 'shellcheck'].map((name) => `tools/${name}.exe`);

  it('is found and started', async function () {
    this.timeout(600_000);
    const names =
      '.venv/pyvenv.cfg .venv/Scripts/activate tools/a a.py a.go a.sh src/lib.rs Cargo.lock .flake8 ruff.toml';
    const root = folderWith({
      ...Object.fromEntries(names.split(' ').map((name) => [name, ''])),
      ...{ 'mypy.ini': '[mypy]', '.pylintrc': '[MAIN]', 'go.mod': 'module a', 'Cargo.toml': '[package]' },
    });
    // It prints a complaint about its arguments, and ends.
    for (const path of [...inEnvironment, ...onPath])
      copyFileSync(join(process.env.SystemRoot!, 'System32/reg.exe'), join(root, path));
    const { PATH } = process.env;
    process.env.PATH = join(root, 'tools');
    try {
      const started: string[] = [];
      for (const check of await detectChecks(root)) {
        const { caveats } = await askAbout(root, check, { read: async () => ({ files: [], unresolved: [] }) });
        assert.match(caveats[0].message, /It ended with code 1 .*reg/i);
        started.push(check.declaration.id);
      }
      assert.deepEqual(started.sort(), ['cargo', 'flake8', 'go-vet', 'mypy', 'pylint', 'ruff', 'shellcheck']);
    } finally {
      process.env.PATH = PATH;
    }
  });
});
