// What "Passed" on the command line stands for, with real tools.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatBaseline } from '../../../src/core/sources/baseline/baseline';
import { filesOf } from '../../support/catalogProjects';
import { needs } from '../../support/programs';
import { runCli } from '../../support/publicNames';
import { projectWith, useRealTools } from '../../support/tools';

useRealTools();

const run = (root, line) => runCli(...line.split(' '), root);
const summaryOf = (root, line) => {
  const { status, stderr } = run(root, line);
  return `${status} ${stderr.trim().split('\n').at(-1)}`;
};

describe('That tsc stopped early', () => {
  let root;
  beforeEach(async function () {
    root = await projectWith(
      filesOf('tsc', this, { 'old.ts': 'export const b = (1;\n', '.gitignore': 'node_modules' }),
    );
  });
  const isIncomplete = (line) => {
    const { status, stderr } = run(root, line);
    assert.match(stderr, /tsc stopped early\..* See old\.ts\.\nIncomplete/);
    assert.equal(status, 2);
  };

  it('is said beside its error, and keeps a baseline from being recorded', () => {
    assert.match(summaryOf(root, 'check --detect'), /^1 Failed .*: 1 error\. There may be more\.$/);
    assert.match(summaryOf(root, 'baseline --detect'), /^2 .*not recorded/);
    assert.equal(existsSync(join(root, 'markers-baseline.json')), false);
    assert.equal(run(root, 'list --detect').status, 0);
  });

  it('is not hidden by a baseline', () => {
    const markers = JSON.parse(run(root, 'list --detect --format json').stdout).map(({ attributes }) => ({
      attributes,
      range: { startLine: 0, startColumn: 19, endLine: 0, endColumn: 20 },
    }));
    const baseline = formatBaseline([{ path: 'old.ts', markers, lines: ['export const b = (1;'] }]);
    writeFileSync(join(root, 'markers-baseline.json'), baseline);
    isIncomplete('check --detect');
  });

  it('is not hidden by a suppression', () => {
    writeFileSync(join(root, 'markers.json'), JSON.stringify({ suppressions: [{ files: '**' }] }));
    isIncomplete('check --detect');
  });

  it('is not hidden by --since', () => {
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.com', ...args], { cwd: root });
    git('init', '-q');
    git('add', '.');
    git('commit', '-qm', 'First');
    isIncomplete('check --detect --since HEAD');
  });
});

describe('The summary', () => {
  const script = { 'build.sh': '#!/bin/sh\ntrue\n' };

  it('names the languages that nothing checked, and the linters that did not run', async function () {
    needs(this, 'shellcheck');
    const files = {
      ...script,
      'lib/a.dart': '',
      'analysis_options.yaml': '',
      'A.java': '',
      'vendor/a.rb': '',
      'README.md': '',
    };
    assert.equal(
      summaryOf(await projectWith(files), 'check --detect'),
      '0 Passed with --fail-on error: no problems. Not checked: Dart and Java. Not run: dart (analysis_options.yaml).',
    );
  });

  it('does not take Vue or Svelte for checked by plain tsc, or by an ESLint that is not set up for them', async function () {
    const more = { 'a.ts': 'export {};', 'a.js': '', 'A.vue': '', 'A.svelte': '', 'vite.config.js': '' };
    const root = await projectWith({ ...filesOf('eslint', this), ...filesOf('tsc', this, more) });
    assert.match(summaryOf(root, 'check --detect'), /^0 Passed.* no problems\. Not checked: Svelte and Vue\.$/);
  });

  it('is in doubt after a check that does not say what it checks', async () => {
    const project = (more) =>
      projectWith({ 'A.java': '', 'markers.json': { checks: [{ id: 'build', command: 'true', ...more }] } });
    assert.match(summaryOf(await project({}), 'check --detect'), /Perhaps not checked: Java\.$/);
    assert.match(summaryOf(await project({ files: '**/*.java' }), 'check --detect'), /no problems\.$/);
  });

  it('says that no tool ran without --detect', async function () {
    needs(this, 'shellcheck');
    assert.match(
      summaryOf(await projectWith(script), 'check'),
      /^0 Passed.* No tool ran: --detect would run ShellCheck\.$/,
    );
  });
});

it('The manual’s ten lines add yamllint, wherever it is configured', async function () {
  needs(this, 'yamllint');
  const [, example] = /```jsonc\n([^`]*"yamllint"[^`]*)```/.exec(readFileSync('docs/checks.md', 'utf8'));
  assert.ok(example.trim().split('\n').length <= 14, 'ten lines, and the brackets around them');
  const config = { 'deploy/.yamllint': 'rules:\n  truthy: { level: error }\n', 'markers.json': example };
  const root = await projectWith({ ...config, 'a.yml': 'a: yes\n', 'deploy/b.yml': 'é日: yes\n' });
  const { status, stdout } = run(root, 'check --detect');
  assert.match(stdout, /^deploy\/b\.yml:1:5: error: .*\[yamllint\(truthy\)\]\n$/);
  assert.equal(status, 1);
  assert.match(run(root, 'init').stderr, /No tool was found that/);

  writeFileSync(join(root, 'deploy/b.yml'), 'a: [\n');
  assert.match(run(root, 'check --run-checks').stderr, /yamllint in deploy stopped early.* See deploy\/b\.yml/);
});

it('A baseline of version 0.2.0 still hides Biome’s findings, which it called rdjson’s', async function () {
  const root = await projectWith(filesOf('biome', this, { 'a.js': 'debugger;\n' }));
  const [{ attributes }] = JSON.parse(run(root, 'list --detect --format json').stdout);
  assert.equal(attributes.source, 'biome');
  const marker = {
    attributes: { ...attributes, source: 'rdjson' },
    range: { startLine: 0, startColumn: 0, endLine: 0, endColumn: 9 },
  };
  writeFileSync(
    join(root, 'markers-baseline.json'),
    formatBaseline([{ path: 'a.js', markers: [marker], lines: ['debugger;'] }]),
  );
  assert.match(summaryOf(root, 'check --detect'), /^0 Passed.*1 suppressed/);
});

describe('Recording a baseline again', () => {
  const sourcesIn = (root) =>
    JSON.parse(readFileSync(join(root, 'markers-baseline.json'), 'utf8')).problems.map(({ source }) => source);

  it('warns of dropping the entries of a tool that has not run, and not of those that it no longer reports', async function () {
    const root = await projectWith(filesOf('biome', this, { 'a.js': 'debugger;\n' }));
    run(root, 'baseline --detect');
    assert.match(run(root, 'baseline').stderr, /Dropped 1 entry from biome .* with --detect.*\nRecorded 0 problems/);
    run(root, 'baseline --detect');
    assert.deepEqual(sourcesIn(root), ['biome']);
    writeFileSync(join(root, 'a.js'), '// biome-ignore lint/suspicious/noDebugger: wanted\ndebugger;\n');
    assert.doesNotMatch(run(root, 'baseline --detect').stderr, /Dropped/);
    assert.deepEqual(sourcesIn(root), []);
  });

  it('warns of dropping the entries of a report that is missing, and not of those that it says are fixed', async () => {
    const root = await projectWith({ 'markers.json': { reports: [{ files: 'out.log' }] }, 'a.c': 'int a;\n' });
    const report = (...lines) => writeFileSync(join(root, 'out.log'), lines.map((line) => `${line}\n`).join(''));
    report('a.c:1:5: error: one', 'a.c:1:5: error: two');
    run(root, 'baseline');
    rmSync(join(root, 'out.log'));
    assert.match(run(root, 'baseline').stderr, /Dropped 2 entries/);
    report('a.c:1:5: error: one', 'a.c:1:5: error: two');
    run(root, 'baseline');
    report('a.c:1:5: error: one');
    assert.doesNotMatch(run(root, 'baseline').stderr, /Dropped/);
    assert.equal(sourcesIn(root).length, 1);
  });
});
