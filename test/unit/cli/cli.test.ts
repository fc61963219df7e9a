// Runs the `markers` command as a user gets it: packed, and installed outside the checkout.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { applyPatch } from 'diff';
import ts from 'typescript';
import { folderWith } from '../../support/disk';

const NO_VAR = { id: 'no-var', pattern: '\\bvar (\\S+)', message: '$1', fix: { label: 'Let', replace: 'let $1' } };
const NO_EVAL = { id: 'no-eval', pattern: 'eval', severity: 'error' };
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const settings = (values) => ({ '.vscode/settings.json': JSON.stringify(values) });
let bin, installed;

before(function () {
  this.timeout(180_000);
  const folder = folderWith({ 'package.json': '{}' });
  const npm = (cwd, ...args) =>
    execFileSync('npm', [...args, '--silent'], { cwd, shell: process.platform === 'win32' });
  npm('.', 'pack', '--pack-destination', folder);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  npm(folder, 'install', '--offline', '--no-audit', `./${tarball}`);
  installed = join(folder, 'node_modules/marker-workbench');
  bin = process.platform === 'win32' ? join(installed, 'dist/cli.js') : join(folder, 'node_modules/.bin/markers');
});

function project(files, config = {}) {
  const root = folderWith({ 'markers.json': JSON.stringify({ rules: [NO_VAR, NO_EVAL], ...config }), ...files });
  const run = (line) =>
    spawnSync(process.execPath, [bin, ...line.split(' ').filter(Boolean)], { cwd: root, encoding: 'utf8' });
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
    [version, ruleId, level, runs[0].tool.driver.rules],
    ['2.1.0', 'no-var', 'warning', [{ id: 'no-var' }]],
  );
  assert.deepEqual(locations[0].physicalLocation, {
    artifactLocation: { uri: 'a%20b/%2Bc.js', uriBaseId: '%SRCROOT%' },
    region: { startLine: 2, startColumn: 3, endLine: 2, endColumn: 8 },
  });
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

it('fixes, and keeps all other bytes, the mode and links', () => {
  const filesWith = (word) => ({
    mixed: Buffer.from(`\ufeff${word} é\r\n\n${word} 😀\r`),
    little: utf16(`${word} é\r\n`),
    big: utf16(`${word} é\n`).swap16(),
    declared: latin1(`# coding: latin-1\n${word} é`),
    suppressed: Buffer.from('var s'),
  });
  const outside = folderWith({ target: 'var t' });
  const before = filesWith('var');
  const { root, run, read } = project(
    { ...before, link: `-> ${outside}/target` },
    { suppressions: [{ files: 'suppressed' }] },
  );
  chmodSync(join(root, 'mixed'), 0o751);
  const { status, stderr } = run('fix');
  assert.deepEqual([status, stderr], [0, 'Fixed 6 problems in 5 files.\n']);
  for (const path of Object.keys(before)) assert.deepEqual(read(path), filesWith('let')[path], path);
  assert.equal(statSync(join(root, 'mixed')).mode & 0o777, 0o751);
  assert.deepEqual([lstatSync(join(root, 'link')).isSymbolicLink(), String(read('link'))], [true, 'let t']);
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
