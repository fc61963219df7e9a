// What a checkout needs on systems that CI does not run on.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { executableAt } from '../../scripts/test/launchDesktop.mjs';
import { folderWith } from '../support/disk';
import { skipUnderWine } from '../support/wine';

it('has LF in scripts and sources with core.autocrlf, and the bytes of each fixture', function () {
  skipUnderWine(this, 'git');
  const files = {
    '.ci/run': 'a\n',
    'src/a.ts': 'a\n',
    'test/fixtures/lf.txt': 'a\n',
    'test/fixtures/crlf.txt': 'a\r\n',
  };
  const cwd = folderWith({ ...files, '.gitattributes': readFileSync('.gitattributes') });
  const git = (...args) => execFileSync('git', ['-c', 'core.autocrlf=true', ...args], { cwd, stdio: 'pipe' });
  git('init');
  git('add', '.');
  for (const path of Object.keys(files)) rmSync(join(cwd, path));
  git('checkout', '--', '.');
  for (const [path, text] of Object.entries(files)) assert.equal(readFileSync(join(cwd, path), 'utf8'), text, path);
});

it('finds the program of a macOS VS Code under its old name and its new one', () => {
  const folder = folderWith({ 'old/Electron': '', 'new/Code': '', 'odd/a': '', 'odd/b': '' });
  assert.equal(executableAt(join(folder, 'old/Electron')), join(folder, 'old/Electron'));
  assert.equal(executableAt(join(folder, 'new/Electron')), join(folder, 'new/Code'));
  assert.throws(() => executableAt(join(folder, 'odd/Electron')), /is not at/);
});
