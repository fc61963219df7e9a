import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { checkSchema } from '../../../../src/core/declarations/checkSchema';
import { compileGlobs } from '../../../../src/core/globs';
import { folderWith } from '../../../support/disk';
import { detectChecks } from '../../../support/tools';

const { PATH, VIRTUAL_ENV } = process.env;
beforeEach(() => Object.assign(process.env, { PATH: '', VIRTUAL_ENV: '' }));
afterEach(() => Object.assign(process.env, { PATH, VIRTUAL_ENV: VIRTUAL_ENV ?? '' }));

/** A list of names is a list of empty files. What is in a `bin` folder is a program. */
async function detect(files, declared = []) {
  const entries = [files].flat().flatMap((item) => (typeof item === 'string' ? [[item, '']] : Object.entries(item)));
  const contentOf = (value) => (typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value));
  const name = (path) => (process.platform === 'win32' && path.includes('bin/') ? `${path}.cmd` : path);
  const root = folderWith(Object.fromEntries(entries.map(([path, value]) => [name(path), contentOf(value)])));
  for (const [path] of entries) if (path.includes('bin/')) chmodSync(join(root, name(path)), 0o755);
  const checks = await detectChecks(root, declared);
  for (const { declaration } of checks) {
    checkSchema.parse(declaration);
    assert.ok(!JSON.stringify(declaration).includes(root));
  }
  return checks;
}

const ids = async (files, declared?) => (await detect(files, declared)).map(({ declaration }) => declaration.id);
const commands = async (files) =>
  (await detect(files)).map(({ declaration: { id, command } }) => `${id} > ${[command].flat().join(' ')}`);
const installed = (name, version) => ({ [`node_modules/${name}/package.json`]: { version } });
const refers = (...paths) => ({ references: paths.map((path) => ({ path })) });

describe('A tool is noticed', () => {
  for (const [expected, path, text] of [
    ['eslint', 'eslint.config.mjs', ''],
    ['eslint', '.eslintrc.yml', ''],
    ['eslint', 'package.json', '{ "eslintConfig": {} }'],
    ['biome', 'package.json', '{ "devDependencies": { "@biomejs/biome": "2" } }'],
    ['oxlint', 'package.json', '{ "devDependencies": { "oxlint": "1" } }'],
    ['stylelint', '.stylelintrc', ''],
    ['markdownlint', '.markdownlint-cli2.yaml', ''],
    ['mypy', 'setup.cfg', '[metadata]\n[mypy]\n'],
    ['pyright', 'pyproject.toml', '[tool]\npyright.strict = ["a"]\n'],
    ['basedpyright', 'pyproject.toml', '[tool.basedpyright]\n'],
    ['flake8', 'tox.ini', '[tox]\n[flake8] ; ours\n'],
    ['pylint', 'pyproject.toml', '[tool.pylint."messages control"]\n'],
    ['pylint', 'setup.cfg', '[pylint.FORMAT]\n'],
    ['ruff', 'pyproject.toml', '[tool.ruff.lint]\nbroken = \n'],
    ['cargo', 'Cargo.toml', '[package]\n'],
    ['clippy', 'Cargo.toml', '[workspace.lints.clippy]\n'],
    ['go-vet', 'go.mod', ''],
    ['shellcheck', '.shellcheckrc', ''],
    [undefined, 'pyproject.toml', '# [tool.mypy]\n[project]\ndependencies = ["mypy", "ruff"]\n'],
    [undefined, 'package.json', '{ "devDependencies": { "eslint": "9", "stylelint": "16" } }'],
    [undefined, 'package.json', '['.repeat(100_000)],
  ]) {
    it(`as ${expected} in ${path}: ${JSON.stringify(text.slice(0, 40))}`, async () => {
      const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
      for (const content of [text, windows, Buffer.from(windows, 'utf16le')])
        assert.deepEqual(await ids({ [path]: content }), expected ? [expected] : []);
    });
  }

  it('by shell scripts only while ShellCheck is installed', async () => {
    assert.deepEqual(await ids('a.sh'), []);
    assert.deepEqual(await ids(['a.sh', 'node_modules/.bin/shellcheck']), ['shellcheck']);
  });
  it('but not offered with nothing to check', async () =>
    assert.deepEqual(await ids(['mypy.ini', '.venv/pyvenv.cfg', '.venv/bin/mypy']), []));
  it('nowhere that is ignored, installed, vendored or a sample', async () => {
    const folders = 'made node_modules/a py vendor/a test/fixtures/a templates/a template-go .cache packages/templates';
    const files = folders.split(' ').map((folder) => `${folder}/go.mod`);
    const others = ['.git/HEAD', 'py/pyvenv.cfg', { '.gitignore': 'made\n' }];
    assert.deepEqual(await ids([...files, ...others]), ['go-vet:packages/templates']);
  });
});

describe('In a monorepo', () => {
  it('a tool that honours nested configurations runs once', async () =>
    assert.deepEqual(await ids(['ruff.toml', 'a/ruff.toml', '.eslintrc', 'a/.eslintrc']), ['eslint', 'ruff']));
  it('ESLint 9 runs for each flat configuration, and 10 once unless the top ignores the package', async () => {
    const files = ['eslint.config.js', 'a/b/eslint.config.js'];
    const [top, nested] = await commands([...files, installed('eslint', '9.1.0')]);
    assert.match(top, /--ignore-pattern a\/b\/\*\* \.$/);
    assert.match(nested, /^eslint:a\/b > /);
    const ten = [...files, installed('eslint', '10.0.0')];
    assert.deepEqual(await ids(ten), ['eslint']);
    assert.deepEqual(await ids([...ten, { 'eslint.config.js': '{ ignores: ["a/**"] }' }]), ['eslint', 'eslint:a/b']);
  });
  it('a saved file concerns one run, and none if the configuration excludes it', async () => {
    const checks = await detect([
      { '.flake8': '[flake8]\nexclude = made, */migrations/*' },
      { '[a]/.flake8': '[flake8]' },
    ]);
    const concerned = (path) => checks.filter((check) => compileGlobs(check.declaration.files)(path));
    assert.deepEqual(
      ['a.py', '[a]/b.py', 'b/made/c.py', 'b/c/migrations/d/e.py', 'a.js'].map((path) =>
        concerned(path).map((check) => check.declaration.id),
      ),
      [['flake8'], ['flake8:[a]'], [], [], []],
    );
  });
  it('a Cargo workspace runs once, beside what it excludes', async () => {
    const files = [{ 'Cargo.toml': '[workspace]\nexclude = ["b"]' }, 'a/Cargo.toml', 'a/clippy.toml', 'b/Cargo.toml'];
    assert.deepEqual(await ids(files), ['clippy', 'cargo:b']);
  });
  it('Cargo builds in the project only where git ignores that', async () => {
    const files = ['Cargo.toml', 'Cargo.lock', '.git/HEAD'];
    assert.match((await commands(files))[0], /--offline --locked --target-dir \$\{cache\}/);
    assert.match((await commands([...files, { '.gitignore': '/target' }]))[0], /--offline --locked$/);
  });
  it('Pyright runs again only for what the top leaves out', async () => {
    const packages = ['a/pyrightconfig.json', 'a/a.py', 'b/pyrightconfig.json', 'b/b.py'];
    assert.deepEqual(await ids([...packages, { 'pyrightconfig.json': { include: ['a'] } }]), ['pyright', 'pyright:b']);
  });

  const packages = ['a/tsconfig.json', 'a/a.ts', 'b/tsconfig.json', 'b/b.ts'];
  it('a tsconfig that is only a base does not run', async () =>
    assert.deepEqual(await ids([...packages, 'tsconfig.json', 'base/tsconfig.json']), ['tsc:a', 'tsc:b']));
  it('a solution runs for its references', async () => {
    const solution = `// All\n${JSON.stringify({ files: [], ...refers('a', './b/tsconfig.json') })}`;
    assert.deepEqual(await commands([...packages, { 'tsconfig.json': solution }]), ['tsc > markers-run tsc']);
  });
  it('a project that two refer to is checked by one', async () => {
    const apps = { 'a/tsconfig.json': refers('../lib'), 'b/tsconfig.json': refers('../lib') };
    assert.deepEqual(await commands([...packages, apps, 'lib/tsconfig.json', 'lib/c.ts']), [
      'tsc:a > markers-run tsc',
      'tsc:b > markers-run tsc --except=../lib/tsconfig.json',
    ]);
  });
  it('projects that refer to and extend each other run once', async () => {
    const circle = (other) => ({ extends: `${other}/tsconfig`, ...refers(other) });
    assert.deepEqual(await ids({ 'a/tsconfig.json': circle('../b'), 'b/tsconfig.json': circle('../a') }), ['tsc:a']);
  });
});

describe('A missing tool says', () => {
  const listed = { 'package.json': { devDependencies: { eslint: '9' } } };
  for (const [expected, ...files] of [
    ['Run npm install.', '.eslintrc', listed],
    ['Run pnpm install.', 'a/.eslintrc', 'pnpm-lock.yaml', listed],
    ['Run npm install --save-dev eslint in a.', 'a/.eslintrc'],
    ['Run pip install ruff.', 'ruff.toml', 'venv/bin/ruff'],
    [undefined, 'a/ruff.toml', 'a/a.py', 'venv/bin/ruff', 'venv/pyvenv.cfg'],
    [undefined, 'ruff.toml', 'a.py', '.conda/bin/ruff', '.conda/conda-meta/history'],
    [
      'Install Node.js, or run pip install "pyright[nodejs]".',
      'pyrightconfig.json',
      'env/bin/pyright',
      'env/pyvenv.cfg',
    ],
  ]) {
    it(String(expected), async () =>
      assert.deepEqual(
        (await detect(files)).map(({ missing }) => missing),
        [expected],
      ),
    );
  }
});

describe('A declared check takes the place of a detected one', () => {
  const project = [
    ...['eslint.config.js', 'web/eslint.config.js', installed('eslint', '9.1.0'), 'mypy.ini'],
    ...['tsconfig.json', 'a.ts', 'web/tsconfig.json', 'web/b.ts'],
    { 'package.json': { scripts: { lint: 'npm run lint:js && npm run lint', 'lint:js': 'cross-env A=1 eslint .' } } },
    { 'web/package.json': { scripts: { types: 'tsc -b' } } },
  ];
  const all = ['tsc', 'tsc:web', 'eslint', 'eslint:web', 'mypy'];
  for (const [check, ...replaced] of [
    [{ id: 'mypy', command: './check.sh' }, 'mypy'],
    [{ command: ['python3.12', '-m', 'mypy', 'src'] }, 'mypy'],
    [{ command: 'npx --yes eslint@9 .' }, 'eslint', 'eslint:web'],
    [{ command: 'npm run lint' }, 'eslint', 'eslint:web'],
    [{ command: 'eslint .', cwd: './web/' }, 'eslint:web'],
    [{ command: 'tsc; cd web && eslint -f json' }, 'tsc', 'eslint:web'],
    [{ command: 'tsc -p web/tsconfig.json' }, 'tsc:web'],
    [{ command: 'npm --prefix web run types' }, 'tsc:web'],
    [{ command: 'pnpm -r types' }, 'tsc:web'],
    [{ command: 'eslint ${file}' }],
    [{ command: 'cat eslint mypy' }],
    [{ id: 'lint', command: './spelling.sh' }],
  ]) {
    it(`${JSON.stringify(check)} of ${replaced.join(', ') || 'none'}`, async () =>
      assert.deepEqual(
        await ids(project, [{ id: 'mine', ...check }]),
        all.filter((id) => !replaced.includes(id)),
      ));
  }

  it('and keeps its id', async () =>
    assert.deepEqual(await ids('mypy.ini', [{ id: 'mypy', command: 'mypy ${file}' }]), ['mypy-project']));
  it('when it was saved from that one, and of no other', async () => {
    const files = [...project, 'Cargo.toml', 'go.mod', 'a.go', 'web/go.mod', 'web/mypy.ini', '.markdownlint-cli2.mjs'];
    const checks = (await detect(files)).map(({ declaration }) => declaration);
    for (const check of checks)
      assert.deepEqual(
        await ids(files, [check]),
        checks.filter((other) => other !== check).map(({ id }) => id),
      );
  });
});
