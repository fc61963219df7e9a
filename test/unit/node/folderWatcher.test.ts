import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { FolderWatcher } from '../../../src/node/folderWatcher';
import { folderWith } from '../../support/disk';
import { until } from '../../support/wait';

(process.platform === 'linux' ? describe : describe.skip)('A folder watcher', () => {
  let root, watcher, heard;
  const add = (...folders) =>
    watcher.add(
      folders.map((folder) => `${root}/${folder}`),
      (path) => path.endsWith('/skipped'),
    );

  /** Events keep their order, so all have come when one in the last folder has. */
  async function heardOfWritesIn(...folders) {
    heard.clear();
    for (const folder of folders) writeFileSync(`${root}/${folder}/f`, '');
    await until(() => heard.has(`${folders.at(-1)}/f`));
    return [...heard.keys()];
  }

  beforeEach(() => {
    root = folderWith({ 'a/b/c/0': '', 'a/skipped/d/0': '', 'a/link': '-> ../z', 'z/0': '' });
    heard = new Map();
    watcher = new FolderWatcher((path, change) => heard.set(path.slice(root.length + 1), change), 4);
  });
  afterEach(() => watcher.dispose());

  it('passes over what is excluded, linked or gone', async () => {
    await add('gone', 'a');
    assert.deepEqual(await heardOfWritesIn('a/skipped', 'a/skipped/d', 'z', 'a', 'a/b/c'), ['a/f', 'a/b/c/f']);
    rmSync(`${root}/a/f`);
    await until(() => heard.get('a/f') === 'deleted');
  });

  it('keeps the shallow folders at its limit, and has room again when some are removed', async () => {
    mkdirSync(`${root}/a/b/c/deep`);
    await assert.rejects(add('a', 'z'), /4 new folders are watched already, and .*\/deep is one more/);
    assert.deepEqual(await heardOfWritesIn('a/b/c/deep', 'a/b/c'), ['a/b/c/f']);
    watcher.remove([`${root}/a/b`]);
    await add('a/b/c/deep', 'z');
    assert.deepEqual(await heardOfWritesIn('a/b', 'a/b/c', 'a/b/c/deep'), ['a/b/c/deep/f']);
  });
});
