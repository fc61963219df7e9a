import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { Journal } from '../../../../src/node/storage/journal';
import { ProfileStorage } from '../../../../src/node/storage/profileStorage';
import { folderWith } from '../../../support/disk';

const V1 = 'test/fixtures/frozen/v1/storage';
const fail = (error) => assert.fail(error);
const put = (id, more = {}) => ({ put: { id, type: 'task', resource: './a', attributes: {}, createdAt: 1, ...more } });

/** A profile in which version 1 has stored the markers of one folder. */
function profile(data = join(folderWith({}), 'data')) {
  const journals = folderWith({});
  const folder = join(journals, 'one');
  cpSync(V1, folder, { recursive: true });
  const told = [];
  const storage = new ProfileStorage(journals, data, {
    onDamage: (keptAs, isRestored) => told.push({ kept: readFileSync(keptAs), isRestored }),
    onCopyFailed: (error) => told.push(error),
  });
  return {
    journals,
    data,
    folder,
    storage,
    told,
    /** The journal's folder and its copy's. */
    both: () => [folder, join(data, readdirSync(data)[0], 'one')],
    uninstall: () => rmSync(folder, { recursive: true }),
    open: () => storage.journal('one', true),
  };
}

const exchange = (journal, entries = []) => journal.exchange(async () => ({ entries, liveCount: 100 }));
const fileIn = (folder) => join(folder, 'markers.jsonl');
const textsIn = (folder) => readdirSync(join(folder, 'texts')).map((name) => join(folder, 'texts', name));

/** The live records, each with its text. */
async function contentOf(journal) {
  const records = (await journal.peek()).sort((a, b) => (a.id < b.id ? -1 : 1));
  return Promise.all(records.map(async (record) => [record, record.text && (await journal.texts.read(record.text))]));
}

async function reopened({ open, folder }) {
  await open().check();
  return contentOf(new Journal(folder));
}

let released;
before(async () => {
  released = await contentOf(new Journal(V1));
  assert.ok(released.some(([, lines]) => lines?.length > 1));
});

it('brings back what version 1 stored after an uninstall, though its folder was never opened', async () => {
  const own = profile();
  await own.storage.checkAll(fail);
  assert.deepEqual(readFileSync(fileIn(own.folder)), readFileSync(fileIn(V1)));
  own.uninstall();
  assert.deepEqual([await reopened(own), own.told], [released, []]);
  for (const path of ['', ...readdirSync(own.data, { recursive: true })])
    if (process.platform !== 'win32') assert.equal(statSync(join(own.data, path)).mode & 0o077, 0, path);
});

it('loses nothing when two windows write from the first moment', async () => {
  const own = profile();
  const write = async (lane) => {
    const journal = own.open();
    for (let n = 0; n < 3; n++) await exchange(journal, [put(`${lane}${n}`)]);
  };
  await Promise.all([write('a'), write('b'), own.storage.checkAll(fail)]);
  own.uninstall();
  assert.deepEqual([(await reopened(own)).length, own.told], [released.length + 6, []]);
});

it('keeps no text of a file whose last marker is deleted, and brings no deleted marker back', async () => {
  const own = profile();
  await exchange(
    own.open(),
    released.map(([{ id }]) => ({ delete: id })),
  );
  assert.deepEqual(own.both().flatMap(textsIn), []);
  own.uninstall();
  assert.deepEqual(await reopened(own), []);
});

it('keeps one text of a file in each place, however often it is saved', async () => {
  const own = profile();
  own.uninstall();
  const journal = own.open();
  for (let save = 0; save < 20; save++) {
    const lines = [`version ${save}`];
    await journal.exchange(async () => {
      await journal.texts.write(lines);
      return { entries: [put('a', { text: journal.texts.hashOf(lines) })], liveCount: 1 };
    });
  }
  assert.equal(own.both().flatMap(textsIn).length, 2);
  own.uninstall();
  assert.deepEqual((await reopened(own))[0][1], ['version 19']);
});

it('starts a new profile from another’s copy, and then keeps the two apart', async () => {
  const first = profile();
  await first.storage.checkAll(fail);
  const second = profile(first.data);
  second.uninstall();
  assert.deepEqual(await reopened(second), released);
  await exchange(second.open(), [{ delete: released[0][0].id }]);
  first.uninstall();
  assert.deepEqual(await reopened(first), released);
});

describe('Damage', () => {
  const lines = (bytes) => bytes.toString().split(/(?<=\n)/);
  const DAMAGE = {
    'is emptied': () => '',
    'is cut in half': (bytes) => bytes.subarray(0, bytes.length >> 1),
    'is cut at the end of a line': (bytes) => lines(bytes).slice(0, 3).join(''),
    'has only its header': (bytes) => lines(bytes)[0],
    'has lost its header': (bytes) => lines(bytes).slice(1).join(''),
    'has lost a line': (bytes) => lines(bytes).toSpliced(-1, 1).join(''),
    'is all zeros': (bytes) => Buffer.alloc(bytes.length),
    'has zeros in its last line': (bytes) => Buffer.from(bytes).fill(0, bytes.length - 40, bytes.length - 30),
    'is saved as UTF-16': (bytes) => Buffer.from(`\ufeff${bytes}`, 'utf16le'),
  };

  async function expectWhole(own, expected = released) {
    assert.deepEqual(await reopened(own), expected);
    assert.deepEqual(await contentOf(new Journal(own.both()[1])), expected);
  }

  for (const [what, damage] of Object.entries(DAMAGE)) {
    it(`is mended from the other file if either ${what}`, async () => {
      for (const side of [0, 1]) {
        const own = profile();
        await own.open().check();
        const damaged = Buffer.from(damage(readFileSync(fileIn(V1))));
        writeFileSync(fileIn(own.both()[side]), damaged);
        await expectWhole(own);
        assert.deepEqual(own.told, side === 0 ? [{ kept: damaged, isRestored: true }] : []);
      }
    });
  }

  it('is mended while a window is open, and in a folder that is not open', async () => {
    for (const side of [0, 1]) {
      const own = profile();
      const journal = own.open();
      await journal.check();
      writeFileSync(fileIn(own.both()[side]), '');
      await exchange(journal, [put('~new')]);
      writeFileSync(fileIn(own.both()[1 - side]), '');
      await own.storage.checkAll(fail);
      for (const folder of own.both())
        assert.deepEqual(await contentOf(new Journal(folder)), [...released, [put('~new').put, undefined]]);
    }
  });

  it('is none where a journal was saved with a byte-order mark and CRLF', async () => {
    const own = profile();
    await own.open().check();
    writeFileSync(fileIn(own.folder), `\ufeff${readFileSync(fileIn(V1), 'utf8').replaceAll('\n', '\r\n')}`);
    await expectWhole(own);
    assert.deepEqual(own.told, []);
  });

  it('to the stored texts is mended from the other place', async () => {
    for (const side of [0, 1]) {
      const own = profile();
      await own.open().check();
      const [first, ...others] = textsIn(own.both()[side]);
      writeFileSync(first, readFileSync(first).subarray(0, 20));
      for (const path of others) rmSync(path);
      await expectWhole(own);
    }
  });

  it('anywhere in one file loses no marker and no change', async () => {
    const own = profile();
    await own.open().check();
    const sound = readFileSync(fileIn(V1));
    const junk = fc.constantFrom('', '\0', '\0\0\0\n', '\u0001junk');
    const damage = fc.tuple(fc.nat(1), fc.nat(sound.length), fc.oneof(fc.constant(0), fc.constant(Infinity)), junk);
    const property = fc.asyncProperty(damage, async ([side, at, removed, inserted]) => {
      for (const folder of own.both()) writeFileSync(fileIn(folder), sound);
      const pieces = [sound.subarray(0, at), Buffer.from(inserted), sound.subarray(at + removed)];
      writeFileSync(fileIn(own.both()[side]), Buffer.concat(pieces));
      await expectWhole(own);
    });
    await fc.assert(property, { seed: 24, numRuns: 40 });
  });

  it('to both files leaves what either holds, and is not called restored', async () => {
    const own = profile();
    own.uninstall();
    await exchange(own.open(), [put('a'), put('b'), put('c')]);
    own.both().forEach((folder, side) => {
      writeFileSync(fileIn(folder), readFileSync(fileIn(folder), 'utf8').replace(['"a"', '"b"'][side], '\0'));
    });
    const ids = (await reopened(own)).map(([{ id }]) => id);
    assert.deepEqual([ids, own.told.map(({ isRestored }) => isRestored)], [['a', 'b', 'c'], [false]]);
  });

  it('is not what a copy has that fell behind: the later changes count', async () => {
    const own = profile();
    await own.open().check();
    await exchange(new Journal(own.folder), [{ delete: released[0][0].id }]);
    await expectWhole(own, released.slice(1));
    assert.deepEqual(own.told, []);
  });

  it('does not come of a copy that could not be read for a while after an uninstall', async () => {
    const own = profile();
    await own.open().check();
    const copy = fileIn(own.both()[1]);
    own.uninstall();
    renameSync(copy, `${copy}.away`);
    mkdirSync(copy);
    await exchange(own.storage.journal('one'), [put('~new')]);
    assert.ok(own.told[0] instanceof Error);
    rmSync(copy, { recursive: true });
    renameSync(`${copy}.away`, copy);
    await expectWhole(own, [...released, [put('~new').put, undefined]]);
  });
});

it('survives a kill before any step of making the copy, of restoring from it or of mending', async function () {
  this.timeout(60_000);
  const script = join(folderWith({}), 'killed.cjs');
  const contents = `
    const promises = require('node:fs/promises');
    const { rename } = promises;
    let left = Number(process.argv[4]);
    promises.rename = (...paths) => (left-- === 0 ? process.kill(process.pid, 'SIGKILL') : rename(...paths));
    const { ProfileStorage } = require('./src/node/storage/profileStorage');
    new ProfileStorage(process.argv[2], process.argv[3], { onCopyFailed: console.error }).checkAll(console.error);`;
  buildSync({ stdin: { contents, resolveDir: resolve('.') }, bundle: true, platform: 'node', outfile: script });
  const kill = async ({ journals, data }, step) => {
    const [status] = await once(spawn(process.execPath, [script, journals, data, String(step)]), 'exit');
    assert.notEqual(status, 0);
  };

  // The texts, and then the journal.
  const texts = new Set(released.flatMap(([{ text }]) => text ?? [])).size;
  for (const step of [0, texts - 1, texts]) {
    const own = profile();
    await kill(own, step);
    assert.deepEqual(await reopened(own), released);
    own.uninstall();
    await kill(own, step);
    assert.equal(existsSync(fileIn(own.folder)), false);
    assert.deepEqual(await reopened(own), released);
    // The journal, and then the copy.
    writeFileSync(fileIn(own.folder), '');
    await kill(own, Math.min(step, 1));
    assert.deepEqual(await reopened(own), released);
  }
});
