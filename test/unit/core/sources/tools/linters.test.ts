import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { readersFor } from '../../../../../src/core/sources/tools/formats/documentFormats';
import { pathFrom } from '../../../../support/disk';
import { importOutput } from './importing';
import { recording, replay } from './recordings';

const readersOf = (document) => readersFor(undefined).json.filter((reader) => reader.recognises(document));
const read = (document) => readersOf(document)[0].read(document);
const jsonLines = (...documents) => documents.map((document) => JSON.stringify(document)).join('\n');
const labelsIn = ({ findings }) => findings.flatMap(({ fixes = [] }) => fixes.map(({ label }) => label));
const between = (line, column, endLine, endColumn) => ({
  start: { line, column },
  end: { line: endLine, column: endColumn },
});

const BIOME = [
  'a.js warning biome lint/style/useConst «let»',
  'a.js error biome lint/style/useExponentiationOperator «Math.pow(a, 2)»',
  'bad.js error biome parse «;»',
];
const MARKDOWN = [
  'MD009 «   »',
  'MD010 «\t»',
  'MD012 «»',
  'MD019 « »',
  'MD022 «## B»',
  'MD034 «http://example.com»',
  'MD047 «d»',
].map((rest) => `a.md error markdownlint ${rest}`);
const SHELL = [
  'a.sh info shellcheck SC2086 «$1»',
  'a.sh warning shellcheck SC2164 «cd "`pwd`"»',
  'a.sh info shellcheck SC2006 «`pwd`»',
];

// prettier-ignore
const RUNS: Record<string, { format: string; help?: RegExp; summary: string[] }> = {
  'biome-1.9': { format: 'Biome JSON', help: /rules\/use-const$/, summary: BIOME },
  'biome-2.2': { format: 'Biome JSON', help: /rules\/use-const$/, summary: BIOME },
  'biome-2.6': { format: 'Biome JSON', help: /rules\/use-const$/, summary: BIOME },
  'biome-2.4-rdjson': { format: 'rdjson', help: /rules\/use-const$/, summary: BIOME.map((line) => line.replace('error', 'warning')) },
  'biome-2.6-rdjson': { format: 'rdjson', help: /rules\/use-const$/, summary: BIOME },
  eslint: { format: 'ESLint JSON', help: /prefer-const$/, summary: ['a.js error eslint prefer-const «a»'] },
  oxlint: { format: 'oxlint JSON', help: /no-debugger/, summary: ['a.js warning oxlint eslint(no-debugger) «debugger;»', 'a.js warning oxlint eslint(no-dupe-keys) «k»'] },
  stylelint: { format: 'Stylelint JSON', help: /rules\/color-hex-length$/, summary: ['a.css error stylelint color-hex-length «#FFFFFF»', 'a.css error stylelint length-zero-no-unit «px»', 'a.css warning stylelint property-no-unknown «colr»', 'bad.css error stylelint CssSyntaxError «a»'] },
  markdownlint: { format: 'markdownlint JSON', help: /md019/, summary: MARKDOWN },
  'markdownlint-cli2': { format: 'markdownlint JSON', help: /md019/, summary: MARKDOWN },
  pyright: { format: 'Pyright JSON', help: /microsoft.*#reportUndefinedVariable$/, summary: ['a.py error pyright reportUndefinedVariable «missing»'] },
  basedpyright: { format: 'Pyright JSON', help: /basedpyright.*#reportUndefinedVariable$/, summary: ['a.py error basedpyright reportUndefinedVariable «missing»', 'a.py warning basedpyright reportUnknownArgumentType «missing»'] },
  pylint: { format: 'Pylint JSON', help: /warning\/bad-indentation/, summary: ['a.py warning pylint W0311 «print("é😀", missing)»', 'a.py info pylint C0114 «import os»', 'a.py warning pylint W0125 «os»', 'a.py error pylint E0602 «missing»', 'bad.py error pylint E0001 «*»'] },
  ruff: { format: 'Ruff JSON', help: /rules\/unused-import$/, summary: ['a.py error ruff F401 «os»', 'a.py error ruff F821 «missing»', 'a.py error ruff F541 «f"x"»', 'bad.py error ruff invalid-syntax «* 2»'] },
  'shellcheck-json': { format: 'ShellCheck JSON', help: /SC2086$/, summary: SHELL },
  'shellcheck-json1': { format: 'ShellCheck JSON', help: /SC2086$/, summary: SHELL },
  'go-vet': { format: 'go vet JSON', help: /passes\/assign$/, summary: ['main.go warning go vet assign «s»', 'main.go warning go vet printf «fmt»'] },
  'cargo-clippy': { format: 'Cargo JSON', help: /#needless_return$/, summary: ['src/main.rs warning rustc unused_imports «std::fmt»', 'src/main.rs warning rustc unused_mut «mut n»', 'src/main.rs warning clippy clippy::needless_return «return n * 2»'] },
  rustc: { format: 'Cargo JSON', help: /E0308/, summary: ['src/main.rs error rustc E0308 «vec![1]»'] },
};

describe('A recorded run', () => {
  for (const [name, { format, help = /^$/, summary }] of Object.entries(RUNS)) {
    const run = recording(name);
    it(`of ${name} covers the right text, and links to the rule`, async () => {
      const { report, findings, summary: actual } = await replay(run);
      assert.deepEqual([report.format, report.unresolved, actual.sort()], [format, [], summary.toSorted()]);
      assert.match(String(findings.find(({ attributes }) => attributes.helpUrl)?.attributes.helpUrl), help);
    });
    if (!run.fixed) continue;
    it(`of ${name} has fixes that do what its own do`, async () => {
      const own = Object.entries<string>(run.fixed).map(([path, text]) => [path, text.replace(/^\ufeff/, '')]);
      const { fixed, report } = await replay(run);
      assert.deepEqual(fixed, Object.fromEntries(own));
      assert.ok(report.files.every(({ isAsSeen }) => isAsSeen));
    });
  }

  it('of Cargo has labels that can be understood without the code', async () => {
    const { findings } = await replay(recording('cargo-clippy'));
    assert.deepEqual(findings.map(({ fixes }) => fixes[0].label).sort(), [
      'Fix this clippy::needless_return problem',
      'Remove the whole `use` item',
      'Remove this `mut`',
    ]);
  });

  it('is recognised by one reader alone', () => {
    for (const file of readdirSync('test/fixtures/linters').filter((name) => !name.startsWith('go-vet'))) {
      const { command, output } = recording(file.replace(/\.json$/, ''));
      const texts = /^(cargo|rustc)/.test(command) ? output.trim().split('\n') : [output];
      for (const text of texts) assert.equal(readersOf(JSON.parse(text)).length, 1, file);
    }
  });
});

// prettier-ignore
describe('Linter readers', () => {
  it('leave other JSON alone', () => {
    const others = [null, 1, { name: 'a', scripts: { error: 'x' } }, { message: 'm' }, { reason: 'r' }, { messages: [] }, { comments: [], id: 1 }, { a: { b: [] } }, { diagnostics: [{ message: 'm', range: {} }] }, { diagnostics: [], errors: 2 }, [{ file: 'a', line: 1, message: 'm' }], [[]]];
    assert.deepEqual(others.filter((other) => readersOf(other).length > 0), []);
  });

  it('know a clean run', () => {
    const clean = [{ comments: [] }, { source: { name: 'Biome' }, diagnostics: [] }, { diagnostics: [], number_of_files: 1 }, { generalDiagnostics: [] }, { messages: [], statistics: { messageTypeCount: {} } }, { reason: 'build-finished', success: true }];
    assert.deepEqual(clean.flatMap((document) => read(document).findings), []);
  });

  describe('for Biome', () => {
    it('take no remark for a fix', async () => assert.deepEqual(labelsIn(await replay(recording('biome-2.4-rdjson'))), []));
    it('take no suggestion whose characters Biome replaced', async () => {
      const { files, output } = recording('biome-2.6-rdjson');
      assert.equal(labelsIn(await replay({ files, output: output.replace('"a ** 2"', '"a\ufffd ** 2"') })).length, 1);
    });
    it('keep related places', async () => assert.equal((await replay(recording('biome-1.9'))).findings[0].related?.[0].message, "'a' is never reassigned."));
    it('distrust a fix on a line that Biome printed otherwise', async () => {
      const { files, output } = recording('biome-1.9');
      const { report } = await replay({ files: { ...files, 'a.js': files['a.js'].replace('é', 'è') }, output });
      assert.equal(report.files.find(({ path }) => path.endsWith('a.js'))?.isAsSeen, false);
    });
    it('say that findings were left out', () => assert.match(String(read({ summary: { changed: 0, unchanged: 1, errors: 30, diagnosticsNotPrinted: 10 }, diagnostics: [] }).failures), /left out 10/));
  });

  describe('for Stylelint', () => {
    it('give an invalid option once, as a failure', () => assert.deepEqual(read(JSON.parse(recording('stylelint-options').output)).failures, ['Invalid option value "tiny" for rule "color-hex-length"']));
    it('give parse errors', async () => {
      const output = [{ source: 'a.css', warnings: [], invalidOptionWarnings: [], parseErrors: [{ line: 1, column: 1, text: 'Cannot parse selector', type: 'warning' }] }];
      assert.deepEqual((await replay({ files: { 'a.css': 'a:: {}' }, output })).summary, ['a.css error stylelint parseError «a»']);
    });
  });

  describe('for Python', () => {
    const files = { 'a.py': 'import os\r\nprint("é😀", a.missing)\r\n', 'b.ipynb': '{}' };
    const ruff = (more) => ({ cell: null, code: 'F401', filename: 'a.py', message: 'm', location: { row: 1, column: 8 }, end_location: { row: 1, column: 10 }, fix: null, ...more });
    const fix = (applicability) => ({ applicability, message: 'Remove it', edits: [{ content: '', location: { row: 1, column: 1 }, end_location: { row: 2, column: 1 } }] });

    it("count mypy's bytes, with or without an end", async () => {
      const line = { file: 'a.py', line: 2, column: 16, message: 'm', hint: 'h', code: 'attr-defined', severity: 'error' };
      const { summary, findings } = await replay({ files, output: jsonLines(line, { ...line, end_line: 2, end_column: 25 }, { ...line, line: -1, column: -1, code: null, severity: 'note' }) });
      assert.deepEqual(summary, ['a.py error mypy attr-defined «a»', 'a.py error mypy attr-defined «a.missing»', 'a.py info mypy -']);
      assert.equal(findings[0].attributes.message, 'm\nh');
    });
    it("read Pylint's json2", async () => {
      const output = { messages: [{ type: 'error', symbol: 'no-member', messageId: 'E1101', message: 'm', path: 'a.py', line: 2, column: 16, endLine: 2, endColumn: 25 }], statistics: { messageTypeCount: { error: 1 } } };
      assert.deepEqual((await replay({ files, output })).summary, ['a.py error pylint E1101 «a.missing»']);
    });
    it("count Ruff's code points, and apply its fix", async () => {
      const { summary, fixed } = await replay({ files, output: [ruff({ fix: fix('safe') }), ruff({ code: 'F821', location: { row: 2, column: 13 }, end_location: { row: 2, column: 14 } })] });
      assert.deepEqual([summary, fixed], [['a.py error ruff F401 «os»', 'a.py error ruff F821 «a»'], { 'a.py': 'print("é😀", a.missing)\r\n' }]);
    });
    it("name Ruff's unsafe fixes, and drop those for display", async () => assert.deepEqual(labelsIn(await replay({ files, output: jsonLines(...['safe', 'unsafe', 'displayonly'].map((kind) => ruff({ fix: fix(kind) }))) })), ['Remove it', 'Unsafe fix: Remove it']));
    it("put the finding of a cell that is gone on its notebook, with no fix", async () => {
      const { summary, fixed } = await replay({ files, output: [ruff({ cell: 2, filename: 'b.ipynb', fix: fix('safe') })] });
      assert.deepEqual([summary, fixed], [['b.ipynb error ruff F401'], {}]);
    });
  });

  describe('for cargo', () => {
    const said = (level, message, ...notes) => ({ reason: 'compiler-message', message: { message, level, code: null, spans: [], children: notes.map((note) => ({ message: note, level: 'note', spans: [] })) } });
    it('pass over summaries', () => assert.deepEqual([said('error', 'aborting due to 2 previous errors'), said('warning', '1 warning emitted'), said('failure-note', 'For more')].map(read), Array(3).fill({ findings: [] })));
    it('give a link error as a failure', () => assert.deepEqual(read(said('error', 'linking with `cc` failed', '"cc" "-m64"', 'undefined symbol: gone')), { findings: [], failures: ['linking with `cc` failed\nundefined symbol: gone'] }));
    it('read the sample build', async function () {
      const root = resolve('../shared/data/output/cargo-build-json');
      if (!existsSync(root)) this.skip();
      const { files } = await importOutput(root, readFileSync(`${root}/output.log`));
      const found = files.flatMap(({ path, findings }) => findings.map(({ range, attributes: { code, severity } }) => ({ path: pathFrom(root, path).replace(/^.*cargo-build-json\//, ''), line: range!.startLine + 1, code, severity })));
      assert.deepEqual(new Set(found), new Set(JSON.parse(readFileSync(`${root}/case.json`, 'utf8')).findings));
    });
  });

  describe('for go vet', () => {
    it('take ends and fixes, once for a package and its tests', async () => {
      const assign = [{ posn: 'a.go:1:8', end: 'a.go:1:13', message: 'm', suggested_fixes: [{ message: 'Remove', edits: [{ filename: 'a.go', start: 5, end: 12, new: '' }] }] }];
      const { summary, fixed } = await replay({ files: { 'a.go': '\ufeffé; s = s' }, output: { p: { assign }, 'p [p.test]': { assign } } });
      assert.deepEqual([summary, fixed], [['a.go warning go vet assign «s = s»'], { 'a.go': 'é' }]);
    });
    it("give an analyser's error as a failure", () => assert.deepEqual(read({ p: { printf: { error: 'no types' } } }).failures, ['printf: no types']));
  });

  describe('for rdjson', () => {
    const files = { a: 'é one two\nb\nc\n' };
    const line = (...suggestions) => ({ message: 'm', severity: 'ERROR', source: { name: 'Lint' }, code: { value: 'R' }, location: { path: 'a', range: between(1, 4, 1, 7) }, suggestions });
    const fixedBy = async (...suggestions) => (await replay({ files, output: line(...suggestions) })).fixed.a;
    it('count bytes, a line at a time', async () => assert.deepEqual((await replay({ files, output: jsonLines(line(), { message: 'n', location: { path: 'a' } }) })).summary, ['a error Lint R «one»', 'a warning rdjson -']));
    it('insert where there is no end', async () => assert.equal(await fixedBy({ range: { start: { line: 1, column: 4 } }, text: '+' }), 'é +one two\nb\nc\n'));
    it('replace lines where there is no column', async () => assert.equal(await fixedBy({ range: { start: { line: 2 }, end: { line: 3 } }, text: 'x' }), 'é one two\nx\n'));
    it('join separate suggestions', async () => assert.equal(await fixedBy({ range: between(1, 4, 1, 7), text: '1' }, { range: between(1, 8, 1, 11), text: '2' }), 'é 1 2\nb\nc\n'));
    it('offer suggestions for one place as alternatives', async () => assert.equal(labelsIn(await replay({ files, output: line({ range: between(1, 4, 1, 7), text: '1' }, { range: between(1, 4, 1, 7), text: 'I' }) })).length, 2));
  });
});
