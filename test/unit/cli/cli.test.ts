// Runs the `markers` command as a user gets it: packed, and installed outside the checkout.
import { applyPatch } from 'diff';
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, closeSync, lstatSync, openSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { folderWith, ignoresCase, isWindows, needsLinks } from '../../support/disk';
import { ipynb } from '../../support/notebooks';
import { npm } from '../../support/npm';
import { branchedIn } from '../../support/repository';
import { skipUnderWine } from '../../support/wine';

const NO_VAR = { id: 'no-var', pattern: '\\bvar (\\S+)', message: '$1', fix: { label: 'Let', replace: 'let $1' } };
const NO_EVAL = { id: 'no-eval', pattern: 'eval', severity: 'error' };
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const settings = (values) => ({ '.vscode/settings.json': JSON.stringify(values) });
let bin, installed;

before(function () {
  this.timeout(600_000);
  const folder = folderWith({ 'package.json': '{}' });
  npm('.', 'pack', '--pack-destination', folder);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  npm(folder, 'install', '--offline', '--no-audit', `./${tarball}`);
  installed = join(folder, 'node_modules/marker-workbench');
  bin = isWindows ? join(installed, 'dist/cli.js') : join(folder, 'node_modules/.bin/markers');
});

function project(files, config = {}) {
  const root = folderWith({ 'markers.json': JSON.stringify({ rules: [NO_VAR, NO_EVAL], ...config }), ...files });
  const options = { cwd: root, encoding: 'utf8', maxBuffer: Infinity } as const;
  const run = (line) => spawnSync(process.execPath, [bin, ...line.split(' ').filter(Boolean)], options);
  return { root, run, read: (path) => readFileSync(join(root, path)) };
}

it('installs only the command, which knows its version and has help', () => {
  assert.deepEqual(readdirSync(installed).sort(), ['LICENSE', 'README.md', 'dist', 'package.json']);
  assert.match(readFileSync(bin, 'utf8'), /^#!\/usr\/bin\/env node\n/);
  const { run } = project({});
  assert.equal(run('--version').stdout.trim(), JSON.parse(readFileSync('package.json', 'utf8')).version);
  assert.match(run('--help').stdout, /list.*check.*fix/s);
  assert.match(run('check -h').stdout, /--fail-on SEVERITY/);
});

it('installs the types of the API, which a client compiles against', () => {
  const client = join(installed, '../../client.ts');
  writeFileSync(
    client,
    `import type { MarkersApi } from 'marker-workbench';
    declare const markers: MarkersApi;
    markers.registerValidator({ id: 'a', validate: ({ uri }) => [{ attributes: { message: uri.fsPath } }] });
    markers.registerField({ id: 'b', compute: ({ resource }) => resource });`,
  );
  const paths = { vscode: [resolve('node_modules/@types/vscode/index.d.ts')] };
  const options = { strict: true, module: ts.ModuleKind.Node16, lib: ['lib.es2022.d.ts'], types: [], paths };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([client], options));
  assert.deepEqual(
    errors.map(
      ({ messageText }) =>
        ts.flattenDiagnosticMessageText(messageText, '\n').match(/Type 'Uri' is not assignable|$/)[0] || messageText,
    ),
    ["Type 'Uri' is not assignable"],
  );
});

const TWO = { 'b.js': 'eval', 'a b/+c.js': '\n  var x' };
const VAR_LINE = 'a b/+c.js:2:3: warning: x [markers(no-var)]\n';
const EVAL_LINE = 'b.js:1:1: error: no-eval [markers(no-eval)]\n';
const HIDING = {
  filters: [{ id: 'f', view: '*', description: 'nothing' }],
  views: [{ id: 'problems', types: ['task'] }],
};

for (const [line, status, output, config] of [
  ['list', 0, VAR_LINE + EVAL_LINE],
  ['list --group-by severity', 0, `Errors (1)\n  ${EVAL_LINE}\nWarnings (1)\n  ${VAR_LINE}`],
  ['list --filter errors', 0, EVAL_LINE],
  ['list --filter warningsOnSelection', 0, VAR_LINE],
  ['list --view tasks --format json', 0, '[]\n'],
  ['list --format=csv', 0, /^Severity,Description,.*\r\n.*,x,'\+c\.js,a b,.*no-var\r\n/],
  ['list', 0, VAR_LINE + EVAL_LINE, HIDING],
  ['check', 1, VAR_LINE + EVAL_LINE, HIDING],
  ['check', 0, VAR_LINE, { suppressions: [{ code: 'no-eval' }] }],
  ['check --fail-on warning', 1, VAR_LINE, { rules: [NO_VAR] }],
  ['check --fail-on hint', 0, '', { rules: [] }],
  ['', 2, /^Usage/],
  ['lsit', 2, /Unknown command "lsit"/],
  ['list --formt json', 2, /Unknown option --formt\. Did you mean "format"/],
  ['list --format', 2, /--format needs a value/],
  ['list --format xml', 2, /Choose from: text, json, csv, sarif/],
  ['list --filter openEditors', 2, /only the editor knows/],
  ['list nowhere', 2, /nowhere is not a folder/],
  ['check --fail-on fatal', 2, /Unknown severity "fatal"/],
  ['fix --rule no-eval', 2, /has no fix/],
  ['fix --dry-run=false', 2, /takes no value/],
  ['check', 2, /^markers\.json:1:31: error: Invalid regular/, { rules: [{ id: 'r', pattern: '(' }] }],
]) {
  it(`markers ${line} exits with ${status}${config ? ` given ${Object.keys(config)}` : ''}`, () => {
    const result = project(TWO, config).run(line);
    const printed = status === 2 ? result.stderr : result.stdout;
    assert[typeof output === 'string' ? 'equal' : 'match'](printed, output);
    assert.equal(result.status, status);
  });
}

it('writes JSON and SARIF', () => {
  const { run } = project(TWO, { rules: [NO_VAR] });
  const attributes = { message: 'x', severity: 'warning', code: 'no-var', source: 'markers' };
  assert.deepEqual(JSON.parse(run('list --format json').stdout), [
    { type: 'problem', path: 'a b/+c.js', line: 2, column: 3, attributes },
  ]);
  const { version, runs } = JSON.parse(run('check --format sarif').stdout);
  const [{ ruleId, level, locations }] = runs[0].results;
  assert.deepEqual(
    [version, ruleId, level, runs[0].tool.driver.rules.map(({ id }) => id)],
    ['2.1.0', 'no-var', 'warning', ['no-var']],
  );
  assert.deepEqual(locations[0].physicalLocation, {
    artifactLocation: { uri: 'a%20b/%2Bc.js', uriBaseId: '%SRCROOT%' },
    region: { startLine: 2, startColumn: 3, endLine: 2, endColumn: 8 },
  });
});

it('lists what is fixable, with the released columns', () => {
  const { run } = project({ 'a.js': 'var x\neval\n' }, { rules: [NO_VAR, NO_EVAL] });
  assert.deepEqual(run('list --view problems --filter fixable --format csv').stdout.trim().split('\r\n'), [
    'Severity,Description,File,Path,Location,Source,Code,Element,Type',
    'warning,x,a.js,,line 1,markers,no-var,,Problem',
  ]);
});

it('warns of more SARIF results than GitHub keeps, and writes them all', () => {
  const files = Array.from({ length: 50 }, (_, index) => [`${index}.js`, 'eval\n'.repeat(100)]);
  const { root, run } = project(Object.fromEntries(files));
  const exported = () => {
    const { stdout, stderr, status } = run('list --format sarif');
    return [JSON.parse(stdout).runs[0].results.length, stderr, status];
  };
  assert.deepEqual(exported(), [5000, '', 0]);
  writeFileSync(join(root, 'more.js'), 'eval');
  assert.deepEqual(exported(), [
    5001,
    'markers: warning: The log has 5,001 results. GitHub code scanning keeps only the 5,000 most severe, and refuses an upload with more than 25,000.\n',
    0,
  ]);
});

for (const [kind, git] of [
  ['folder', { '.git/HEAD': '' }],
  ['file', { '.git': 'gitdir: elsewhere' }],
]) {
  it(`gives GitHub paths from the folder with a .git ${kind}, and reads them back`, () => {
    const { root, run } = project({
      ...git,
      'web/markers.json': JSON.stringify({ rules: [NO_EVAL] }),
      'web/b.js': 'eval',
    });
    const { stdout, status } = run('check web --format github');
    assert.equal(stdout, '::error file=web/b.js,line=1,endLine=1,col=1,endColumn=5,title=markers(no-eval)::no-eval\n');
    assert.equal(status, 1);

    const log = run('list web --format sarif').stdout;
    assert.equal(JSON.parse(log).runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri, 'web/b.js');
    writeFileSync(join(root, 'out.sarif'), log);
    writeFileSync(join(root, 'web/markers.json'), '{}');
    assert.equal(run('list web --report out.sarif').stdout, 'b.js:1:1: error: no-eval [Marker Workbench(no-eval)]\n');
  });
}

it('reads a check and a report in their "encoding", and names that key where it is missing or wrong', () => {
  const files = { 'a.c': 'x\nint y;', 'a.log': latin1('a.c:2:5: warning: ung\x81ltig\n') };
  const command = [process.execPath, '-e', "fs.writeSync(1, fs.readFileSync('a.log'))"];
  for (const declare of [
    (encoding) => ({ checks: [{ id: 'cc', command, encoding }] }),
    (encoding) => ({ reports: [{ files: 'a.log', encoding }] }),
  ]) {
    const [named, unnamed, wrong] = ['cp850', undefined, 'klingon'].map((encoding) =>
      project(files, declare(encoding)).run('check --run-checks --fail-on error'),
    );
    assert.match(named.stdout, /^a\.c:2:5: warning: ungültig/);
    assert.doesNotMatch(named.stderr, /"encoding"/);
    assert.match(unnamed.stdout, /^a\.c:2:5: warning: ung\ufffdltig/);
    assert.match(unnamed.stderr, /^markers: note: .* Name its "encoding" .*\nPassed/);
    assert.match(wrong.stderr, /^markers\.json:1:\d+: error: "encoding" must name an encoding.* not "klingon"/);
    assert.deepEqual([named.status, unnamed.status, wrong.status], [0, 0, 2]);
  }
});

it('refuses a markers.json that is not valid in its encoding, and reads it with files.encoding', () => {
  const config = latin1(JSON.stringify({ rules: [{ ...NO_EVAL, message: 'größe' }] }));
  const { run, read } = project({ 'markers.json': config, 'a.js': 'eval' });
  for (const line of ['list', 'init'])
    assert.match(run(line).stderr, /^markers\.json:1:\d+: error: .* Save it as UTF-8, or set files\.encoding/);
  assert.deepEqual(read('markers.json'), config);
  const set = project({ 'markers.json': config, 'a.js': 'eval', ...settings({ 'files.encoding': 'windows1252' }) });
  assert.match(set.run('list').stdout, /größe/);
});

it('reads a UTF-16 markers.json, and the settings over the defaults', () => {
  const { stdout, stderr } = project({
    'markers.json': utf16(`// é\r\n${JSON.stringify({ rules: [NO_VAR] })}`),
    ...settings({
      'files.encoding': 'windows1252',
      'search.exclude': { out: true },
      'markers.build.maxFileSize': 0.001,
    }),
    ...{ 'a.js': latin1('var \x80'), 'out/a.js': 'var o', 'bower_components/a.js': 'var b', big: 'x'.repeat(2000) },
  }).run('list');
  assert.equal(stdout, 'a.js:1:1: warning: € [markers(no-var)]\n');
  assert.match(stderr, /^big: warning: Skipped: larger than/);
});

it('places a syntax error in the settings', () => {
  const { status, stderr } = project({ '.vscode/settings.json': '{\n  "a" 1 }' }).run('check');
  assert.match(`${status} ${stderr}`, /^2 \.vscode.settings\.json:2:7: error: Syntax error/);
});

it('stops a runaway rule, and exits with 2', () => {
  const { status, stderr } = project({ a: `${'a'.repeat(60)}!` }, { rules: [{ id: 'r', pattern: '(a+)+$' }] }).run(
    'check',
  );
  assert.match(`${status} ${stderr}`, /^2 markers\.json:1:31: error: The rule "r" was stopped/);
});

it('prints no control character from a file, and loses none in JSON', () => {
  const { run } = project({ 'a.js': 'var \x1b[2J\x9b\x07' });
  for (const line of ['list', 'list --format csv', 'list --format sarif', 'fix --dry-run']) {
    assert.match(run(line).stdout, /^(\P{Cc}|\r?\n)+$/u, line);
  }
  assert.equal(JSON.parse(run('list --format json').stdout)[0].attributes.message, '\x1b[2J\x9b\x07');
});

it('keeps its exit code, and is quiet, when the pipe closes', async () => {
  const child = spawn(process.execPath, [bin, 'check', project({ a: 'eval\n'.repeat(9000) }).root]);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.destroy();
  assert.deepEqual([(await once(child, 'close'))[0], stderr], [1, 'Failed with --fail-on error: 9,000 errors.\n']);
});

it('fixes, and keeps all other bytes and the mode', () => {
  const filesWith = (word) => ({
    mixed: Buffer.from(`\ufeff${word} é\r\n\n${word} 😀\r`),
    little: utf16(`${word} é\r\n`),
    big: utf16(`${word} é\n`).swap16(),
    declared: latin1(`# coding: latin-1\n${word} é`),
    suppressed: Buffer.from('var s'),
  });
  const before = filesWith('var');
  const { root, run, read } = project(before, { suppressions: [{ files: 'suppressed' }] });
  chmodSync(join(root, 'mixed'), 0o751);
  const { mode } = statSync(join(root, 'mixed'));
  const { status, stderr } = run('fix');
  assert.deepEqual([status, stderr], [0, 'Fixed 5 problems in 4 files.\n']);
  for (const path of Object.keys(before)) assert.deepEqual(read(path), filesWith('let')[path], path);
  assert.equal(statSync(join(root, 'mixed')).mode, mode);
});

it('fixes a file that a link leads to, and keeps the link', function () {
  needsLinks(this, 'anything');
  const { root, run, read } = project({ target: 'var t', link: '-> target' });
  assert.equal(run('fix').stderr, 'Fixed 1 problem in 1 file.\n');
  assert.deepEqual([lstatSync(join(root, 'link')).isSymbolicLink(), String(read('link'))], [true, 'let t']);
});

it('fixes nothing read-only', () => {
  const { root, run, read } = project({
    mode: 'var a',
    set: 'var b',
    ...settings({ 'files.readonlyInclude': { set: true } }),
  });
  chmodSync(join(root, 'mode'), 0o444);
  assert.match(run('fix').stderr, /^mode: .* is read-only\.\nset: .* is read-only\.\nFixed 0/);
  assert.deepEqual([String(read('mode')), String(read('set'))], ['var a', 'var b']);
});

it('says so if another program keeps hold of a file, and fixes the others', function () {
  if (!isWindows) this.skip();
  const { root, run, read } = project({ a: 'var a', b: 'var b' });
  const descriptor = openSync(join(root, 'a'), 'r');
  const { status, stderr } = run('fix');
  closeSync(descriptor);
  assert.match(`${status} ${stderr}`, /^1 a: 1 problem not fixed\. Another program is using /);
  assert.deepEqual([String(read('a')), String(read('b')), readdirSync(root).length], ['var a', 'let b', 3]);
});

it('fixes nothing outside the folder and nothing read-only, and says so in a dry run too', function () {
  needsLinks(this, 'anything');
  const outside = folderWith({ 'folder/a': 'var a', b: 'var b' });
  const { root, run, read } = project({
    file: `-> ${outside}/b`,
    folder: `-> ${outside}/folder`,
    'gen/free': 'var c',
    'gen/set': 'var d',
    mode: 'var e',
    ...settings({ 'files.readonlyInclude': { 'gen/**': true }, 'files.readonlyExclude': { '**/free': true } }),
  });
  chmodSync(join(root, 'mode'), 0o444);
  const skipped = [
    ...['file', 'folder/a'].map((path) => `${path}: 1 problem not fixed. It leads to a place outside the workspace.\n`),
    ...['gen/set', 'mode'].map((path) => `${path}: 1 problem not fixed. It is read-only.\n`),
  ].join('');
  const dry = run('fix --dry-run');
  assert.deepEqual(
    [dry.status, dry.stderr, dry.stdout.match(/^\+.*/gm)],
    [1, `${skipped}Would fix 1 problem in 1 file, and skipped 4.\n`, ['+++ b/gen/free', '+let c']],
  );
  const entrance = join(folderWith({ entrance: `-> ${root}` }), 'entrance');
  assert.equal(run(`fix ${entrance}`).stderr, `${skipped}Fixed 1 problem in 1 file, and skipped 4.\n`);
  const texts = ['file', 'folder/a', 'gen/free', 'gen/set', 'mode'].map((path) => String(read(path)));
  assert.deepEqual(texts, ['var b', 'var a', 'let c', 'var d', 'var e']);
});

it('writes no baseline and no markers.json through a link out of the folder', function () {
  needsLinks(this, 'anything');
  const outside = folderWith({ config: '{}', baseline: 'theirs' });
  const { run, read } = project({
    'markers.json': `-> ${outside}/config`,
    'markers-baseline.json': `-> ${outside}/baseline`,
    'eslint.config.mjs': 'export default [];',
  });
  for (const [line, name] of [
    ['baseline', 'markers-baseline.json'],
    ['init', 'markers.json'],
    [`convert --merge ${resolve('test/fixtures/eclipse')} ${resolve('test/fixtures/eclipse')}`, 'markers.json'],
  ]) {
    const { status, stderr } = run(line);
    assert.ok(status === 2 && stderr.includes(`${name} leads to a place outside the workspace.`), stderr);
  }
  assert.deepEqual([String(read('markers.json')), String(read('markers-baseline.json'))], ['{}', 'theirs']);
});

it('refuses a file that would lose something, and fixes the others', () => {
  const files = { broken: latin1('var a é'), narrow: latin1('# coding: latin-1\nvar b'), sound: 'var c' };
  const { run, read } = project(files, { rules: [{ ...NO_VAR, fix: { label: 'Arrow', replace: '→' } }] });
  const { status, stderr } = run('fix');
  assert.match(
    `${status} ${stderr}`,
    /^1 broken: .*change other bytes.*\nnarrow: .*iso88591 lacks.*\nFixed 1 .*skipped 2/,
  );
  assert.deepEqual([read('broken'), read('narrow'), String(read('sound'))], [files.broken, files.narrow, '→']);
});

it('prints a diff that makes the same change, and changes nothing', () => {
  const { run, read } = project({ a: 'x\r\nvar a\r\n' });
  assert.equal(applyPatch('x\r\nvar a\r\n', run('fix --dry-run --rule no-var').stdout), 'x\r\nlet a\r\n');
  assert.equal(String(read('a')), 'x\r\nvar a\r\n');
});

it('gives an overlapping fix another pass, and applies none twice', () => {
  const grow = { id: 'grow', pattern: 'foo', fix: { label: 'Grow', replace: 'foo2' } };
  const { run, read } = project({ a: 'foo; var foo ; foo' }, { rules: [NO_VAR, grow] });
  assert.equal(run('fix').status, 0);
  assert.equal(String(read('a')), 'foo2; let foo2 ; foo2');
});

it('fixes more matches than one scan gives, and each only once', () => {
  const grow = { id: 'grow', pattern: 'foo', fix: { label: 'Grow', replace: 'foo2' } };
  const { run, read } = project({ a: `foo\r\n${'var a\r\n'.repeat(40_005)}foo` }, { rules: [NO_VAR, grow] });
  const { status, stderr } = run('fix');
  assert.deepEqual([status, stderr], [0, 'Fixed 40,007 problems in 1 file.\n']);
  assert.ok(String(read('a')) === `foo2\r\n${'let a\r\n'.repeat(40_005)}foo2`);
});

it('fails if replacements that match again keep the rest out of reach', () => {
  const grow = { id: 'grow', pattern: 'foo', fix: { label: 'Grow', replace: 'foo2' } };
  const { run, read } = project({ a: 'foo\n'.repeat(20_005), b: 'foo\n'.repeat(20_000) }, { rules: [grow] });
  const { status, stderr } = run('fix');
  assert.equal(status, 1);
  assert.match(stderr, /^a: The rest is not fixed.*\nFixed 40,000 problems in 2 files, and skipped at least 1\.\n$/);
  assert.ok(String(read('a')) === 'foo2\n'.repeat(20_000) + 'foo\n'.repeat(5));
});

it('lists, records and fixes what is in the cells of a notebook, and warns of a damaged one', () => {
  const outputs = [{ output_type: 'stream', text: ['var out # TODO out'] }];
  const notebook = (keyword) => ipynb({ source: 'x', outputs }, `# TODO é\n${keyword} y`);
  const { run, read } = project({ 'a.ipynb': notebook('var'), 'b.ipynb': '{ "cells": [' });
  const { stdout, stderr } = run('list --format json');
  assert.deepEqual(
    JSON.parse(stdout).map(({ path, line, attributes }) => [path, attributes.cell, line, attributes.message]),
    [
      ['a.ipynb', 2, 1, 'TODO é'],
      ['a.ipynb', 2, 2, 'y'],
    ],
  );
  assert.match(stderr, /b\.ipynb: warning: .*not a sound Jupyter notebook/);
  assert.match(run('check').stdout, /^a\.ipynb:cell 2:2:1: warning/);
  run('baseline');
  assert.equal(run('check').stdout, '');
  assert.deepEqual([run('fix').status, read('a.ipynb').toString()], [0, notebook('let')]);
});

describe('with reports, checks and a baseline', () => {
  const LOG = 'a.c:2:5: error: no such thing\n/ci/gone.c:7:1: warning: far away\n';
  const SOURCE = { 'a.c': 'int a;\nint thing;\n' };
  const places = ({ stdout }) =>
    JSON.parse(stdout).map(({ path, line, attributes }) => `${path}:${line} ${attributes.message}`);

  it('lists the findings of declared and of named reports', () => {
    const expected = ['a.c:2 no such thing', 'out/build.log:undefined far away'];
    const files = { ...SOURCE, 'out/build.log': LOG };
    assert.deepEqual(places(project(files, { reports: [{ files: 'out/*.log' }] }).run('list --format json')), expected);
    assert.deepEqual(places(project(files).run('list --format json --report out/build.log')), expected);
  });

  it('gives up on a report that is cut off', () => {
    const { status, stderr } = project({ 'r.json': '[{"filePath": "a.c", "messages": [' }).run('check --report r.json');
    assert.deepEqual([status, /Cannot read the report r\.json/.test(stderr)], [2, true]);
  });

  it('runs checks only when told to, and fails with one that breaks', () => {
    const printing = {
      id: 'cc',
      command: [process.execPath, '-e', `console.error(${JSON.stringify(LOG)}); process.exit(1)`],
    };
    const { run } = project(SOURCE, { checks: [printing] });
    assert.deepEqual([run('check').status, run('check --run-checks').status], [0, 1]);
    assert.match(run('check').stderr, /"cc" was not run/);
    const broken = project(SOURCE, { checks: [{ id: 'cc', command: 'no-such-compiler' }] }).run('check --run-checks');
    assert.deepEqual([broken.status, /The check "cc" failed\. It ended with code \d+/.test(broken.stderr)], [2, true]);
  });

  const printing = (id, text, code) => ({
    id,
    command: [process.execPath, '-e', `console.log(${JSON.stringify(text)}); process.exit(${code})`],
  });

  it('prints the findings of the other checks when one fails, and records no baseline', () => {
    const checks = [
      printing('a', 'a.c:1:1: warning: one', 0),
      printing('b', 'boom', 3),
      printing('c', 'a.c:2:1: warning: two', 0),
    ];
    const { run, root } = project(SOURCE, { checks });
    for (const command of ['list', 'check']) {
      const result = run(`${command} --run-checks --format json`);
      assert.deepEqual([result.status, places(result)], [2, ['a.c:1 one', 'a.c:2 two']]);
      assert.doesNotMatch(result.stderr, /Passed/);
    }
    assert.deepEqual([run('baseline --run-checks').status, readdirSync(root).sort()], [2, ['a.c', 'markers.json']]);
  });

  it('does not pass with a failure that the findings do not explain', () => {
    const checks = [printing('cc', 'a.c:1:1: warning: one\ncollect2: error: ld returned 1 exit status', 1)];
    const result = project(SOURCE, { checks }).run('check --run-checks --format json');
    assert.deepEqual([result.status, places(result)], [2, ['a.c:1 one']]);
    assert.match(result.stderr, /ld returned 1/);
  });

  it('does not pass with lines that were not understood, until a matcher reads them', () => {
    const check = printing('odd', 'WARN in a.c at line 1: one\nWARN in a.c at line 2: two', 0);
    const unread = project(SOURCE, { checks: [check] }).run('check --run-checks');
    assert.match(unread.stderr, /2 lines were not understood.*problemMatcher.*WARN in a\.c.*Incomplete/s);
    assert.equal(unread.status, 2);
    const pattern = { regexp: '^WARN in (.+) at line (\\d+): (.*)$', file: 1, line: 2, message: 3 };
    const checks = [{ ...check, problemMatcher: { severity: 'warning', pattern } }];
    const read = project(SOURCE, { checks }).run('check --run-checks --format json');
    assert.deepEqual([read.status, places(read)], [0, ['a.c:1 one', 'a.c:2 two']]);
  });

  const ESLINT = isWindows
    ? { 'node_modules/.bin/eslint.cmd': `@node "${resolve('node_modules/eslint/bin/eslint.js')}" %*\r\n` }
    : { node_modules: `-> ${resolve('node_modules')}` };

  it('takes paths in another letter case as the file system does, and prints the disk’s spelling', () => {
    const { root, run, read } = project({
      'Web/markers.json': JSON.stringify({ rules: [NO_EVAL], reports: [{ files: 'Out/*.log' }] }),
      'Web/Src/A.js': 'eval',
      'Web/Out/Build.log': 'SRC\\a.JS:1:1: error: placed\n/ci/gone.c:7:1: warning: far away\n',
    });
    const expected = ['Out/Build.log:undefined far away', 'Src/A.js:1 no-eval', 'Src/A.js:1 placed'];
    const [folder, report] = ignoresCase()
      ? [join(root, 'WEB').toLowerCase(), 'wEB/out/build.LOG']
      : ['Web', 'Web/Out/Build.log'];
    const listed = spawnSync(process.execPath, [bin, 'list', folder, '--report', report, '--format=json'], {
      cwd: root,
    });
    assert.deepEqual(places(listed).sort(), expected);

    assert.match(run(`baseline ${ignoresCase() ? 'WEB' : 'Web'}`).stderr, / in Web.markers-baseline\.json/);
    const respelled = String(read('Web/markers-baseline.json')).replaceAll('Src/A.js', 'src/a.js');
    writeFileSync(join(root, 'Web/markers-baseline.json'), respelled);
    // Where letter case matters, that is a rename.
    assert.equal(run('check Web').status, 0);
  });

  it('finds the project’s own tools, and writes them to markers.json', () => {
    const { run, read } = project({
      ...ESLINT,
      'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 'error' } }];",
      'a.js': '\ndebugger;',
    });
    const expected = ["a.js:2 Unexpected 'debugger' statement."];
    assert.deepEqual(places(run('list --detect --format json')), expected);
    assert.match(run('init').stderr, /Added 1 check/);
    assert.equal(JSON.parse(read('markers.json').toString()).rules.length, 2);
    assert.deepEqual(places(run('check --detect --format json')), expected);
    assert.match(run('init').stderr, /No tool was found that markers\.json does not have/);
  });

  it('does not pass a folder in which it was to find tools and found none', () => {
    const { status, stderr } = project({ 'a.txt': '' }).run('check --detect');
    assert.equal(status, 2);
    assert.match(stderr, /No tool that checks .* was found.*Incomplete/s);
  });

  it('fails only for problems that the baseline does not know, wherever the old ones have moved', () => {
    const { root, run } = project({ 'b.js': 'eval(one)\n' });
    assert.match(run('baseline').stderr, /Recorded 1 problem/);
    writeFileSync(join(root, 'b.js'), '\n\n  eval( one )\n');
    assert.deepEqual([run('check').status, run('check --no-baseline').status], [0, 1]);
    writeFileSync(join(root, 'b.js'), 'eval(two)\neval(one)\n');
    assert.equal(run('check').stdout, 'b.js:1:1: error: no-eval [markers(no-eval)]\n');
    writeFileSync(join(root, 'markers-baseline.json'), '{ "version": 2 }');
    assert.deepEqual([run('check').status, run('baseline').status], [2, 2]);
  });
});

it('runs as if a markers.json of someone else’s were not there', () => {
  const ours = JSON.stringify({ rules: [NO_EVAL] });
  for (const foreign of [
    '[]',
    utf16('{ "version": 2, "places": [] }'),
    `{ "markers": [${'1,'.repeat(3_000_000)}1] }`,
  ]) {
    const { run } = project({ 'markers.json': foreign, '.vscode/markers.json': ours, 'a.js': 'eval' });
    const { status, stdout, stderr } = run('check');
    assert.equal(status, 1);
    assert.match(stdout, /no-eval/);
    assert.doesNotMatch(stderr, /markers\.json/);
  }
  assert.match(project({ 'markers.json': '{ "rulez": [] }' }).run('check').stderr, /Did you mean "rules"/);
});

it('writes beside a markers.json of someone else’s, and never to it', () => {
  const files = {
    'markers.json': '[]',
    'tsconfig.json': '{}',
    'a.ts': 'let a;',
    'package.json': '{ "devDependencies": { "typescript": "5" } }',
  };
  const { run, read } = project(files);
  assert.equal(run('init').status, 0);
  assert.equal(String(read('markers.json')), '[]');
  assert.match(String(read('.vscode/markers.json')), /"checks"/);
  assert.match(project({ ...files, '.vscode/markers.json': '[]' }).run('init').stderr, /both belong to something else/);
});

it('checks a file that git tracks although it is ignored', function () {
  skipUnderWine(this, 'git');
  const { root, run } = project({ '.gitignore': 'out', 'out/a.js': 'eval', 'out/b.js': 'eval' });
  for (const args of [
    ['init', '--quiet'],
    ['add', '-f', 'out/a.js'],
  ])
    execFileSync('git', args, { cwd: root });
  assert.deepEqual(run('check').stdout.match(/out\/\w\.js/g), ['out/a.js']);
});

it("lists tasks by the folder's settings: patterns, groups and tags that are not listed", () => {
  const { run } = project({
    'a.rs': '// FIXIT(ann) a\n// NOTE b\nfn c() { todo!("d") }',
    'sub/.git': 'gitdir: ../.git/modules/sub',
    'sub/b.rs': '// FIXIT e',
    ...settings({
      'markers.tasks.tags': [
        { name: 'FIXIT', group: 'FIXME' },
        { name: 'NOTE', listed: false },
      ],
      'markers.tasks.patterns': [{ pattern: '(?<tag>todo!)\\("(?<message>.*)"' }],
      'markers.build.excludeSubmodules': true,
    }),
  });
  const listed = JSON.parse(run('list --format json').stdout);
  assert.deepEqual(
    listed.map(({ attributes }) => attributes.tag),
    ['FIXME', 'todo!'],
  );
});

it("names a task's pattern that is wrong or runs away, at its place", () => {
  const wrong = project(settings({ 'markers.tasks.patterns': [{ pattern: '(?<mesage>a)' }] })).run('list');
  assert.match(wrong.stderr, /settings.json:1:39: error: Unknown group "mesage". Did you mean "message"/);
  const slow = project(
    { 'a.txt': `${'a'.repeat(60)}!` },
    { rules: [], tasks: { patterns: [{ pattern: '(a+)+$' }] } },
  ).run('list');
  assert.match(slow.stderr, /markers.json:1:45: error: The task pattern \/\(a\+\)\+\$\/ was stopped.* in a.txt/);
  assert.deepEqual([wrong.status, slow.status], [2, 2]);
});

describe('With Git', () => {
  before(function () {
    skipUnderWine(this, 'git');
  });

  function branch(config = {}) {
    const { root, run } = project({ 'a.js': 'eval(1)\n// TODO old\n' }, config);
    const repository = branchedIn(root);
    repository.commit({ 'a.js': 'var a\neval(1)\n// TODO old\n' }, 'Bo');
    repository.write({ 'b.js': '// TODO new\n' });
    const places = (line) => JSON.parse(run(`${line} --format json`).stdout).map(({ path, line }) => `${path}:${line}`);
    return { ...repository, run, places };
  }

  it('--since keeps what the branch brought, as the same JSON', () => {
    const { run, write } = branch();
    const all = JSON.parse(run('list --format json').stdout);
    assert.deepEqual(JSON.parse(run('list --format json --since main').stdout), [all[0], all[3]]);
    const passed = run('check --since main');
    assert.equal(passed.status, 0);
    assert.match(passed.stderr, /^Passed.*: 1 warning since main \(1 on older lines\)/);
    write({ 'b.js': 'eval(2)\n' });
    assert.equal(run('check --since main').status, 1);
  });

  it('--since fails where the answer is not known, and hides no failed check or finding without a file', () => {
    const { run, write } = branch({ checks: [{ id: 'broken', command: [process.execPath, '-e', 'process.exit(3)'] }] });
    for (const [result, message] of [
      [run('check --since nope'), /knows no branch.*git fetch/],
      [run('list --since='), /needs a branch/],
      [run('check --since main --run-checks'), /Incomplete/],
      [project({}).run('list --since main'), /not in a Git repository/],
    ]) {
      assert.equal(result.status, 2);
      assert.match(result.stderr, message);
    }
    write({
      '.gitignore': '*.xml',
      'r.xml': '<checkstyle><file name="gone.js"><error line="1" severity="error" message="x"/></file></checkstyle>',
    });
    assert.equal(run('check --since main --report r.xml').status, 1);
  });

  it('lists by branch and author, and adds no column to CSV', () => {
    const { run, places } = branch();
    assert.deepEqual(places('list --filter branch'), ['a.js:1', 'b.js:1']);
    assert.deepEqual(places('list --filter mine'), ['b.js:1']);
    assert.deepEqual(run('list --group-by author').stdout.match(/^\S.*/gm), ['Ana (2)', 'Bo (1)', 'Me (1)']);
    assert.doesNotMatch(run('list --format csv').stdout, /Author|Age/);
  });
});
