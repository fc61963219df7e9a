// How the test runner treats the programs that a machine has or lacks. Each case has a PATH and a cache of its own.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, isWindows } from '../support/disk';

/** Runs mocha tests and prints their report, as a user who is not root. `programs` are shell scripts, by name. */
function run(tests: string, programs: Record<string, string> = {}, env = {}) {
  const scripts = Object.entries(programs).map(([name, body]) => [name, `#!/bin/sh\n${body}\n`]);
  const PATH = folderWith(Object.fromEntries(scripts));
  for (const [name] of scripts) chmodSync(join(PATH, name), 0o755);
  const source = `
    import { requireProgram } from './scripts/install/programs.mjs';
    import { runMocha } from './scripts/test/mocha.mjs';
    import { createReport } from './scripts/test/report.mjs';
    process.getuid = () => 1000;
    const report = createReport();
    await runMocha({ file() { it('needs nothing', () => {}); ${tests} } }, {}, report.add);
    process.exitCode = report.finish() ? 0 : 1;`;
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '--eval', source], {
    encoding: 'utf8',
    env: { PATH, MARKERS_HOST_CACHE: folderWith({}), ...env },
  });
  return { status, stdout: stdout.replaceAll(PATH, 'PATH') };
}

const testOf = (name: string) => `it('needs ${name}', () => console.log('Using', requireProgram('${name}')));`;

(isWindows ? describe.skip : describe)('A program that tests need', () => {
  it('is taken from the PATH, under any of its names, with no package manager', () => {
    const programs = { 'google-chrome': '', clangd: '', ruff: '', 'clangd-16': 'exit 1' };
    const { stdout } = run(['chromium', 'clangd', 'ruff'].map(testOf).join(''), programs);
    assert.deepEqual(stdout.match(/(?<=Using ).*/g), ['PATH/google-chrome', 'PATH/clangd', 'PATH/ruff']);
  });

  it('is installed with apt-get where sudo asks for no password', () => {
    const sudo = 'case "$*" in *install*ripgrep) /bin/cp "$0" "$PATH/rg";; esac';
    assert.match(
      run(testOf('rg'), { 'apt-get': '', sudo }).stdout,
      /Using PATH\/rg\n[^]*2 passed, 0 failed, 0 skipped/,
    );
  });

  it('is installed with micromamba, in preference to the version on the PATH', () =>
    assert.match(run(testOf('ruff'), { micromamba: '', ruff: '' }).stdout, /Using .*conda-ruff-.*\/env\/bin\/ruff\n/));

  for (const [name, programs, message] of [
    ['rg', {}, /there is no apt-get\. To install it: sudo apt-get install ripgrep\n/],
    ['rg', { 'apt-get': '', sudo: 'exit 1' }, /takes root, or sudo with no password\. To install it: sudo apt-get/],
    ['rg', { 'apt-get': '', sudo: 'test "$2" = true' }, /apt-get failed\. To install it: sudo apt-get/],
    ['ruff', {}, /neither is micromamba\. To install it: micromamba create .*conda-forge .*ruff=\d/],
    ['rustfmt', {}, /To install it: rustup component add rustfmt\n/],
  ] as const) {
    it(`makes a skip that says why and how to install ${name}, given ${JSON.stringify(programs)}`, () => {
      const { status, stdout } = run(testOf(name), programs);
      assert.match(stdout, message);
      assert.match(stdout, /1 passed, 0 failed, 1 skipped\n$/);
      assert.equal(status, 0);
    });
  }

  it('skips a whole suite from a hook, and has its command listed once at the end', () => {
    const suite = `describe('suite', () => { before(() => requireProgram('rg')); it('a', () => {}); it('b', () => {}); });`;
    assert.match(
      run(suite + testOf('rg') + testOf('go')).stdout,
      /install them:\n {2}sudo apt-get install golang-go\n {2}sudo apt-get install ripgrep\n\n1 passed, 0 failed, 4 skipped/,
    );
  });

  it('makes a failure with CI=true, unlike a skip for another reason', () => {
    const { status, stdout } = run(`${testOf('rg')} it.skip('has no data');`, {}, { CI: 'true' });
    assert.match(stdout, /sudo apt-get install ripgrep\n\n1 passed, 1 failed, 1 skipped/);
    assert.equal(status, 1);
  });
});
