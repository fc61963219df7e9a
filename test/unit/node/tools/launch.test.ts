import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import { batchesOf } from '../../../../src/core/sources/tools/checkCommand';
import { inputFilesOf } from '../../../../src/node/tools/inputFiles';
import { runProcess } from '../../../../src/node/tools/process';
import { folderWith, isWindows } from '../../../support/disk';

async function printed(command, cwd, more = {}) {
  const run = { command, cwd, file: '', seconds: 60, signal: new AbortController().signal, onOutput() {}, ...more };
  const { stdout, exitCode } = await runProcess(run);
  assert.equal(exitCode, 0);
  return String(stdout);
}

it('A list of files is cut where it grows too long', () =>
  assert.deepEqual(
    batchesOf(['aa', 'bb', 'c', 'too long', 'd'], 4, (file) => file.length),
    [['aa', 'bb'], ['c'], ['too long'], ['d']],
  ));

const PRINT = [process.execPath, '-e', 'for (const one of process.argv.slice(1)) process.stdout.write(`[${one}]`)'];

describe('A list command', () => {
  it('gets the matching files of its folder that git does not ignore', async () => {
    const names = ['.git/HEAD', 'top.sh', 'a/-b.sh', 'a/${file}.sh', 'a/c.txt', 'a/made/d.sh', 'a/node_modules/e.sh'];
    const root = folderWith({ '.gitignore': 'made', ...Object.fromEntries(names.map((name) => [name, ''])) });
    const { paths, ignoredFolders } = await inputFilesOf({ cwd: 'a', files: 'a/**/*.sh' }, root);
    assert.deepEqual(ignoredFolders, ['made']);
    const output = await printed([...PRINT, ':${files}'], join(root, 'a'), { root, files: paths });
    assert.equal(output, '[:${file}.sh][:./-b.sh]');
  });
  it('is not started if no file matches', async () =>
    assert.equal(await printed(['false', '${files}'], folderWith({ a: '' }), { files: [] }), ''));
  it('can have the saved file from its folder', async () => {
    const cwd = folderWith({});
    assert.equal(await printed([...PRINT, '${relativeFile}'], cwd, { file: join(cwd, '-a/b') }), `[./-a${sep}b]`);
  });
  it('has its variables, and a cache folder outside the project', async () => {
    const [{ XDG_CACHE_HOME = '' }, caches] = [process.env, folderWith({})];
    process.env.XDG_CACHE_HOME = caches;
    try {
      const cache = (
        await printed([process.execPath, '-p', 'process.env.A'], folderWith({}), { env: { A: '${cache}' } })
      ).trim();
      assert.ok(cache.startsWith(caches) && existsSync(cache));
    } finally {
      process.env.XDG_CACHE_HOME = XDG_CACHE_HOME;
    }
  });
  it('finds a virtual environment up to the workspace folder', async () => {
    const [tool, script] = isWindows
      ? ['.venv/Scripts/our-tool.bat', '@echo ours']
      : ['.venv/bin/our-tool', '#!/bin/sh\necho ours'];
    const top = folderWith({ '.venv/pyvenv.cfg': '', [tool]: script, 'a/b': '' });
    chmodSync(join(top, tool), 0o755);
    assert.equal((await printed(['our-tool'], join(top, 'a'), { root: top })).trim(), 'ours');
    await assert.rejects(printed(['our-tool'], join(top, 'a')), /could not be started/);
  });
});
