import assert from 'node:assert/strict';
import { closeSync, constants, existsSync, openSync, promises, readdirSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeAtomically } from '../../../../src/node/storage/atomicWrite';
import { remove, whenFree } from '../../../../src/node/storage/heldFiles';
import { Journal } from '../../../../src/node/storage/journal';
import { withLock } from '../../../../src/node/storage/lock';
import { folderWith, isWindows } from '../../../support/disk';

/** libuv's flag for opening a file without sharing it. */
const EXCLUSIVE = 0x10000000;

/** Runs `work` while the file is held, and lets go of it when `work` has had time to find it so. */
async function whileHeld(file, work, flags = EXCLUSIVE) {
  const descriptor = openSync(file, flags);
  const working = work();
  await Promise.race([working.catch(() => {}), sleep(700)]);
  closeSync(descriptor);
  return working;
}

it('Only an error that says that a file is busy is tried again', async () => {
  const errors = ['EBUSY: resource busy', 'Unable to write (Error: EBUSY: resource busy)', 'ENOSPC: no space', 'more'];
  await assert.rejects(
    whenFree('a', () => Promise.reject(new Error(errors.shift()))),
    /ENOSPC/,
  );
});

(isWindows ? describe : describe.skip)('A file that another program holds', () => {
  let folder, file;
  beforeEach(() => (file = join((folder = folderWith({ a: 'old' })), 'a')));
  const state = () => [readdirSync(folder), readFileSync(file, 'utf8')];

  for (const [how, flags] of Object.entries({ alone: EXCLUSIVE, 'for reading': constants.O_RDONLY })) {
    it(`${how} is replaced when it is let go`, async () => {
      await whileHeld(file, () => writeAtomically(file, 'new'), flags);
      assert.deepEqual(state(), [['a'], 'new']);
    });
  }

  it('is deleted when it is let go', async () => {
    await whileHeld(file, () => remove(file));
    assert.ok(!existsSync(file));
  });

  it('for good stays as it was, and the error names it', async () => {
    const descriptor = openSync(file, EXCLUSIVE);
    await assert.rejects(writeAtomically(file, 'new'), ({ message }) =>
      message.startsWith(`Another program is using ${file}`),
    );
    closeSync(descriptor);
    assert.deepEqual(state(), [['a'], 'old']);
  });

  it('keeps what that program saves meanwhile', async () => {
    const descriptor = openSync(file, EXCLUSIVE | constants.O_RDWR);
    const { rename } = promises;
    let refusals = 0;
    const saveOnSecondRefusal = (error) => {
      if (++refusals === 2) {
        writeSync(descriptor, 'theirs');
        closeSync(descriptor);
      }
      throw error;
    };
    promises.rename = (from, to) => rename(from, to).catch(saveOnSecondRefusal);
    const writing = writeAtomically(file, 'new').finally(() => (promises.rename = rename));
    await assert.rejects(writing, /has changed .* in the meantime/);
    assert.deepEqual(state(), [['a'], 'theirs']);
  });

  it('loses no stored marker', async () => {
    const journal = new Journal(folder);
    const entriesFor = (id) => [{ put: { id, type: 'task', resource: './a', attributes: {}, createdAt: 1 } }];
    const put = (id, before = () => {}) =>
      journal.exchange(async () => (before(), { entries: entriesFor(id), liveCount: 9 }));
    await put('first');
    await whileHeld(journal.path, () => put('read'));
    await put('appended', () => void whileHeld(journal.path, () => sleep(300)));
    assert.deepEqual(
      (await journal.peek()).map(({ id }) => id),
      ['first', 'read', 'appended'],
    );
  });

  it('does not break the lock', async () => {
    const locks = join(folder, 'lock');
    await withLock(locks, async () => void whileHeld(join(locks, readdirSync(locks)[0]), () => sleep(300)));
    assert.deepEqual(readdirSync(locks), []);
  });
});
