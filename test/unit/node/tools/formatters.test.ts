// Detecting formatters and reading their lists, with no real program.
import assert from 'node:assert/strict';
import { checkSchema } from '../../../../src/core/declarations/checkSchema';
import { compileGlobs } from '../../../../src/core/globs';
import { mistakesInCheck } from '../../../../src/core/sources/tools/checkMistakes';
import { readReport } from '../../../../src/core/sources/tools/reading/readReport';
import { resolveCheck } from '../../../../src/core/sources/tools/resolveCheck';
import { crate, detectFormatters, projectWith } from '../../../support/tools';

const SOURCES = { 'a.js': '', 'a.py': '', 'a.go': '', 'Cargo.toml': crate('a') };
const WORKFLOW = '.github/workflows/ci.yml';

async function detect(files, declared?) {
  const checks = await detectFormatters(await projectWith({ ...SOURCES, ...files }), declared);
  return checks.map(({ declaration }) => checkSchema.parse(declaration));
}
const ids = async (files, declared?) => (await detect(files, declared)).map(({ id }) => id);
const script = (format) => ({ 'package.json': { scripts: { format } } });

describe('A formatter is noticed', () => {
  for (const [expected, path, text] of [
    ['prettier', '.prettierrc', ''],
    ['prettier', 'prettier.config.mjs', ''],
    ['prettier', 'package.json', '{ "prettier": "@acme/style" }'],
    ['prettier', 'package.json', '{ "scripts": { "lint": "tsc && prettier -c ." } }'],
    ['prettier', '.pre-commit-config.yaml', 'hooks:\n  - id: prettier\n'],
    ['prettier', WORKFLOW, '- run: npx prettier@3 --check .\n'],
    ['ruff-format', 'ruff.toml', '[format]\n'],
    ['ruff-format', 'pyproject.toml', '[tool.ruff.format]\n'],
    ['ruff-format', '.pre-commit-config.yaml', 'hooks:\n  - id: ruff-format\n'],
    ['ruff-format', 'tox.ini', 'commands = ruff format --check\n'],
    ['ruff-format', 'noxfile.py', 'session.run("ruff", "format")\n'],
    ['rustfmt', '.rustfmt.toml', ''],
    ['rustfmt', 'justfile', 'fmt:\n  cargo fmt --all\n'],
    ['rustfmt', 'Makefile', 'fmt:\n\trustfmt src/lib.rs\n'],
    ['gofmt', 'go.mod', ''],
    [undefined, 'package.json', '{ "devDependencies": { "prettier": "3" } }'],
    [undefined, 'package.json', '{ "scripts": { "a": "eslint-config-prettier a.js && cat .prettierrc" } }'],
    [undefined, 'pyproject.toml', '[tool.ruff]\noutput-format = "full"\n'],
    [undefined, 'Makefile', '# cargo fmt\nall: # not prettier, nor ruff format\n'],
    [undefined, 'vendor/a/Makefile', 'a:\n\tprettier -c .\n'],
    [undefined, 'README.md', 'Run cargo fmt and prettier.\n'],
  ]) {
    it(`as ${expected} in ${path}: ${JSON.stringify(text)}`, async () =>
      assert.deepEqual(await ids({ [path]: text }), expected ? [expected] : []));
  }

  it('in any workflow', async () =>
    assert.deepEqual(await ids({ [WORKFLOW]: '', '.github/workflows/z.yml': 'run: cargo fmt' }), ['rustfmt']));

  it('only in the package that a workflow changes to', async () => {
    const workflow = 'working-directory: web\nrun: npx prettier -c .\n';
    assert.deepEqual(await ids({ [WORKFLOW]: workflow, 'web/.prettierrc': '', 'web/a.js': '' }), ['prettier:web']);
  });

  it('in those of Cargo’s workspaces and members that it is set up for', async () => {
    const files = { 'Cargo.toml': '[workspace]\nexclude = ["c"]', 'a/Cargo.toml': '', 'c/Cargo.toml': '' };
    assert.deepEqual(await ids({ ...files, 'rustfmt.toml': '' }), ['rustfmt', 'rustfmt:c']);
    assert.deepEqual(await ids({ ...files, 'a/rustfmt.toml': '' }), ['rustfmt:a']);
  });

  it('with the toolchain that the project formats with', async () => {
    const [{ env }] = await detect({ [WORKFLOW]: 'run: cargo +nightly fmt --check' });
    assert.equal(env.RUSTUP_TOOLCHAIN, 'nightly');
  });

  it('unless a declared check runs it', async () => {
    const files = { '.prettierrc': '', 'ruff.toml': '[format]' };
    const declared = ['npx prettier --check .', 'ruff check'].map((command, at) => ({ id: `c${at}`, command }));
    assert.deepEqual(await ids(files, declared), ['ruff-format']);
  });
});

describe('Prettier follows the script', () => {
  const all = ['a.js', 'README.md', 'src/a.ts', 'src/b.css', 'src/c.png', 'src/gen/d.ts'];
  const whole = all.filter((path) => !path.endsWith('.png'));
  for (const [line, expected] of [
    ['prettier --check .', whole],
    ['prettier --write', whole],
    ['prettier --write $FILES', whole],
    ['prettier -w src && prettier -c ./', whole],
    ['prettier --log-level warn -w ./src/ README.md > log.txt', ['README.md', 'src/a.ts', 'src/b.css', 'src/gen/d.ts']],
    [`prettier -l "src/**/*.{ts,js}" '!src/gen/**'`, ['src/a.ts']],
    ['prettier --config="a.json" -l "src"/*.ts 2>&1', ['src/a.ts']],
    ['session.run("prettier", "--check", "README.md")', ['README.md']],
  ] as const) {
    it(line, async () => assert.deepEqual(all.filter(compileGlobs((await detect(script(line)))[0].files)), expected));
  }

  it('in its options, and keeps .prettierignore', async () => {
    const line = 'prettier --cache --single-quote --config=etc/p.json --ignore-path .gitignore --write .';
    const [{ command }] = await detect({ ...script(line), '.prettierignore': '' });
    assert.equal(
      [command].flat().slice(4).join(' '),
      '--ignore-path .prettierignore --single-quote --config etc/p.json --ignore-path .gitignore ${files}',
    );
  });
});

describe('"unformatted"', () => {
  const read = (declared, text, exitCode = 1) => {
    const check = resolveCheck({ id: 'tidy', command: 'tidy', ...declared });
    const isProjectFile = ({ written }) => /^[^:]+\.(?:py|txt)$/.test(written);
    return readReport(text, { name: 'tidy', isOutput: true, check, exitCode, isProjectFile }).findings;
  };

  for (const [form, text] of Object.entries({
    old: 'Would reformat: a b.py\nerror: Failed to parse c.py:1:6: Expected )\n1 file would be reformatted\n',
    concise: 'a b.py:1:2: unformatted: File would be reformatted\nc.py:2:1: invalid-syntax: Expected )\n',
    full: 'unformatted: File would be reformatted\n --> a b.py:1:2\n  |\n\ninvalid-syntax: Expected )\n --> c.py:1:6\n',
  })) {
    it(`reads Ruff’s ${form} form`, () =>
      assert.deepEqual(
        read({ tool: 'ruff-format' }, text, 2).map(({ place, code }) => `${place.file.written} ${code}`),
        ['a b.py format', 'c.py unreadable-file'],
      ));
  }

  it('makes any check a formatter, with a fix only if it declares one', () => {
    const declared = { title: 'Tidy', unformatted: '^untidy (.+)' };
    const [{ message, source, severity, fixes }, ...others] = read(declared, 'Looking\nuntidy a.txt\n');
    assert.deepEqual([message, source, severity], ['Not formatted as Tidy would.', 'tidy', 'info']);
    assert.deepEqual([fixes, others], [[], []]);
    assert.equal(read({ ...declared, fix: { options: ['-w'] } }, 'untidy a.txt')[0].fixes[0].label, 'Format with Tidy');
  });

  it('must be a pattern with a group', () => {
    const mistakes = (unformatted) => [...mistakesInCheck({ id: 'a', command: 'a', unformatted })];
    assert.match(mistakes('(a')[0].message, /Invalid regular expression/);
    assert.match(mistakes('(?:a)')[0].message, /needs a group/);
    assert.deepEqual(mistakes('(a)'), []);
  });

  it('is not taken on by a command that was declared for a formatter before', () => {
    for (const command of [['gofmt', '-l', '.'], 'prettier --check .', ['ruff', 'format', '--check']])
      assert.deepEqual(resolveCheck({ id: 'a', command }), { id: 'a', command });
  });
});
