// The same questions for every formatter of the catalog, each run for real.
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { argumentsFor, plainPath, RUNNER } from '../../../../src/core/sources/tools/checkCommand';
import { builtInToolOf, resolveCheck } from '../../../../src/core/sources/tools/resolveCheck';
import { FORMATTED_PROJECTS, formattedFilesOf, needsRustfmt, ODD_NAMES } from '../../../support/formatterProjects';
import {
  askAbout,
  checkProject,
  crate,
  detectFormatters,
  projectWith,
  toolRunner,
  useRealTools,
} from '../../../support/tools';

useRealTools();

const check = (root, saved?) => checkProject(root, { saved, detect: detectFormatters });
const listedIn = ({ findings }) => findings.map(({ path, code }) => `${path} ${code}`).sort();
const textsIn = (root, paths) => paths.map((path) => readFileSync(join(root, path), 'utf8'));

/** Runs the declared fixer on some files. */
async function fix(root, paths) {
  const [{ declaration }] = await detectFormatters(root);
  const { fix, fileCommand, env } = resolveCheck(declaration);
  const command = fix.command ?? [...fileCommand.slice(0, -1), ...fix.options, '${files}'];
  const [program, ...args] = argumentsFor(command, { file: '', relativeFile: '', cache: '' }, paths.map(plainPath));
  const PATH = [join(root, 'node_modules/.bin'), join(root, '.venv/bin'), process.env.PATH].join(delimiter);
  const options = { cwd: root, env: { ...process.env, ...env, PATH } };
  if (program === RUNNER) execFileSync(process.execPath, [toolRunner, ...args], options);
  else execFileSync(program, args, options);
}

for (const [id, { title, pathOf, texts, own, ...project }] of Object.entries(FORMATTED_PROJECTS)) {
  describe(id, function () {
    this.timeout(600_000);
    const { tidy, untidy, unparsable } = texts;
    const rootWith = (context, sources, more?) => projectWith(formattedFilesOf(id, context, sources, more));

    it('gives one finding for each unformatted file, whatever its name, and writes nothing', async function () {
      const root = await rootWith(this, { tidy, ...Object.fromEntries(ODD_NAMES.map((name) => [name, untidy])) });
      const result = await check(root);
      assert.deepEqual([result.said, result.verdict], ['', 'complete']);
      assert.deepEqual(listedIn(result), ODD_NAMES.map((name) => `${pathOf(name)} format`).sort());
      for (const name of ODD_NAMES)
        assert.deepEqual(listedIn(await check(root, pathOf(name))), [`${pathOf(name)} format`]);
    });

    it('puts it on the whole file, as information with a safe fix', async function () {
      const root = await rootWith(this, { a: untidy });
      const [found] = await detectFormatters(root);
      assert.equal(builtInToolOf(found.declaration).declaration.id, id);
      assert.deepEqual((await askAbout(root, found)).report.files[0].findings, [
        {
          attributes: { message: `Not formatted as ${title} would.`, severity: 'info', source: id, code: 'format' },
          fixes: [{ label: `Format with ${title}`, safety: 'safe', edits: [] }],
        },
      ]);
    });

    it('lists and fixes what its own command changes, byte for byte', async function () {
      const sources = Object.fromEntries(
        Object.entries({ tidy, untidy }).flatMap(([name, text]) => [
          [name, text],
          [`${name}_crlf`, text.replaceAll('\n', '\r\n')],
          [`${name}_bom`, `\ufeff${text}`],
        ]),
      );
      const paths = Object.keys(sources).map(pathOf);
      const [ours, theirs] = [await rootWith(this, sources), await rootWith(this, sources)];
      execSync(own, { cwd: theirs });
      const changed = paths.filter((path) => textsIn(ours, [path])[0] !== textsIn(theirs, [path])[0]);
      assert.deepEqual(listedIn(await check(ours)), changed.map((path) => `${path} format`).sort());
      await fix(ours, paths);
      assert.deepEqual(textsIn(ours, paths), textsIn(theirs, paths));
      const { verdict, findings } = await check(ours);
      assert.deepEqual([verdict, findings], ['complete', []]);
    });

    it('fixes only the files that it is given', async function () {
      const root = await rootWith(this, { a: untidy, b: untidy });
      await fix(root, [pathOf('a')]);
      assert.deepEqual(listedIn(await check(root)), [`${pathOf('b')} format`]);
    });

    it('leaves out what Git ignores', async function () {
      const root = await rootWith(this, { a: untidy, left: untidy }, { '.git/HEAD': '', '.gitignore': 'left.*\n' });
      assert.deepEqual(listedIn(await check(root)), [`${pathOf('a')} format`]);
    });

    it('has stopped early at a file that does not parse, which only informs', async function () {
      const root = await rootWith(this, { a: unparsable });
      const { verdict, caveats, report } = await askAbout(root, (await detectFormatters(root))[0]);
      assert.deepEqual(
        [verdict, caveats.map(({ severity, files }) => [severity, files])],
        ['stoppedEarly', [['info', [pathOf('a')]]]],
      );
      const findings = report.files.flatMap((file) => file.findings);
      assert.deepEqual(
        findings.map(({ attributes, fixes }) => [attributes.code, attributes.severity, fixes]),
        [['unreadable-file', 'info', undefined]],
      );
    });

    if (!('broken' in project)) return;
    it('has failed with a broken configuration', async function () {
      assert.equal((await check(await rootWith(this, { a: tidy }, project.broken))).verdict, 'failed');
    });

    it('neither lists nor fixes a file that the project excludes, even if it is named', async function () {
      const root = await rootWith(this, { a: untidy, left: untidy }, project.excluded);
      assert.deepEqual(listedIn(await check(root)), [`${pathOf('a')} format`]);
      const { verdict, findings } = await check(root, pathOf('left'));
      assert.deepEqual([verdict, findings], ['complete', []]);
      await fix(root, [pathOf('a'), pathOf('left')]);
      assert.deepEqual(textsIn(root, [pathOf('left')]), [untidy]);
    });
  });
}

describe('A formatter', function () {
  this.timeout(600_000);

  it('Prettier passes over links, and takes the paths and options of the project’s script', async function () {
    const more = {
      'package.json': { scripts: { format: 'prettier --no-semi --write src' } },
      'src/link.js': '-> b.js',
    };
    const sources = { 'src/a': 'f()\n', 'src/b': 'f();\n', other: 'f( )' };
    const result = await check(await projectWith(formattedFilesOf('prettier', this, sources, more)));
    assert.deepEqual([result.verdict, listedIn(result)], ['complete', ['src/b.js format']]);
  });

  it('Prettier in a package keeps to the ignore file above it', async function () {
    const more = { '.prettierignore': 'web/a.js\n', 'web/.prettierignore': 'b.js\n', 'web/.prettierrc': '{}\n' };
    const sources = { 'web/a': 'f( )', 'web/b': 'f( )', 'web/c': 'f( )' };
    const result = await check(await projectWith(formattedFilesOf('prettier', this, sources, more)));
    assert.deepEqual([result.verdict, listedIn(result)], ['complete', ['web/c.js format']]);
  });

  it('Ruff gives one finding for a notebook', async function () {
    const cell = { cell_type: 'code', metadata: {}, outputs: [], execution_count: null, source: ['x=1'] };
    const more = { 'n.ipynb': { cells: [cell, cell], metadata: {}, nbformat: 4, nbformat_minor: 4 } };
    const result = await check(await projectWith(formattedFilesOf('ruff-format', this, {}, more)));
    assert.deepEqual([result.verdict, listedIn(result)], ['complete', ['n.ipynb format']]);
  });

  it('gofmt leaves out vendor and testdata', async function () {
    const { untidy } = FORMATTED_PROJECTS.gofmt.texts;
    const sources = { a: untidy, 'vendor/x/a': untidy, 'b/testdata/a': 'not Go' };
    const result = await check(await projectWith(formattedFilesOf('gofmt', this, sources)));
    assert.deepEqual([result.verdict, listedIn(result)], ['complete', ['a.go format']]);
  });
});

describe('markers-run rustfmt', function () {
  this.timeout(600_000);
  beforeEach(function () {
    needsRustfmt(this);
  });
  const untidy = 'fn a(){\nb();}\n';

  it('takes each crate’s edition and configuration, and leaves what cargo fmt leaves', async () => {
    const files = {
      'Cargo.toml': '[workspace]\nmembers = ["old", "new"]\n[workspace.package]\nedition = "2024"\n',
      'rustfmt.toml': 'hard_tabs = true\n',
      'old/Cargo.toml': '[package]\nname = "old"\nversion = "0.1.0"\n',
      'old/src/lib.rs': 'mod inner;mod skipped;\nfn async(){b();}\n',
      'old/src/inner/mod.rs': untidy,
      // Only the one above a target's root counts.
      'old/src/inner/rustfmt.toml': 'tab_spaces = 7\n',
      'old/src/skipped.rs': `#![rustfmt::skip]\n${untidy}`,
      'old/src/unused.rs': untidy,
      'old/tests/ui/bad.rs': 'fn (',
      'new/Cargo.toml': '[package]\nname = "new"\nversion = "0.1.0"\nedition.workspace = true\n',
      'new/.rustfmt.toml': 'newline_style = "Windows"\n',
      'new/src/main.rs': 'use a::{x10,x9};\nasync fn a(){b();}\n',
      'new/tests/ends.rs': 'fn a() {}\n',
    };
    const paths = Object.keys(files).filter((path) => path.endsWith('.rs'));
    const [ours, theirs] = [await projectWith(files), await projectWith(files)];
    execSync('cargo fmt --all', { cwd: theirs });
    const changed = paths.filter((path) => files[path] !== textsIn(theirs, [path])[0]);
    assert.equal(changed.length, 4);
    assert.deepEqual(listedIn(await check(ours)), changed.map((path) => `${path} format`).sort());
    await fix(ours, paths);
    assert.deepEqual(textsIn(ours, paths), textsIn(theirs, paths));
  });

  it('formats the copy’s own text where all else is a link to the project', async () => {
    const tidy = 'fn a() {\n  b();\n}\n';
    const files = {
      'Cargo.toml': crate('a'),
      'rustfmt.toml': 'tab_spaces = 2\n',
      'src/lib.rs': 'mod a;mod b;\n',
      'src/a.rs': tidy,
      'src/b.rs': untidy,
    };
    const paths = Object.keys(files);
    const root = await projectWith(files);
    const links = Object.fromEntries(paths.map((path) => [path, `-> ${join(root, path)}`]));
    for (const [given, text, expected] of [
      ['src/a.rs', untidy, tidy],
      ['src/lib.rs', files['src/lib.rs'], 'mod a;\nmod b;\n'],
    ]) {
      const copy = await projectWith({ ...links, [given]: text });
      assert.deepEqual(listedIn(await check(copy, given)), [`${given} format`]);
      await fix(copy, [given]);
      assert.deepEqual(textsIn(copy, [given]), [expected]);
      assert.deepEqual(textsIn(root, paths), Object.values(files));
    }
  });
});
