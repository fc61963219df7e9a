import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { Journal } from '../../../../src/node/storage/journal';
import { SafeCopies } from '../../../../src/node/storage/safeCopies';
import { folderWith } from '../../../support/disk';

const V1 = 'test/fixtures/frozen/v1/storage';
const fail = (error) => assert.fail(error);

/** A profile in which version 1 has stored the markers of one folder. */
function profile(data = join(folderWith({}), 'data')) {
  const journals = folderWith({});
  const folder = join(journals, 'one');
  cpSync(V1, folder, { recursive: true });
  const copies = new SafeCopies(journals, data);
  const keeper = { restore: () => copies.restore('one', true), update: () => copies.update('one') };
  const uninstall = () => rmSync(folder, { recursive: true });
  return { journals, data, folder, copies, uninstall, open: () => new Journal(folder, keeper) };
}

const exchange = (journal, entries = []) => journal.exchange(async () => ({ entries, liveCount: 100 }));

/** The live records, each with its text. */
async function contentOf(journal) {
  const records = await journal.peek();
  return Promise.all(records.map(async (record) => [record, record.text && (await journal.texts.read(record.text))]));
}

async function reopened({ open }) {
  const journal = open();
  await exchange(journal);
  return contentOf(journal);
}

let released;
before(async () => {
  released = await contentOf(new Journal(V1));
  assert.ok(released.some(([, lines]) => lines?.length > 1));
});

it('brings back what version 1 stored after an uninstall, though its folder was never opened', async () => {
  const own = profile();
  await own.copies.reconcileAll(fail);
  assert.deepEqual(readFileSync(join(own.folder, 'markers.jsonl')), readFileSync(join(V1, 'markers.jsonl')));
  own.uninstall();
  assert.deepEqual(await reopened(own), released);
  for (const path of ['', ...readdirSync(own.data, { recursive: true })])
    if (process.platform !== 'win32') assert.equal(statSync(join(own.data, path)).mode & 0o077, 0, path);
});

it('loses nothing when two windows write from the first moment', async () => {
  const own = profile();
  const put = (id) => ({ put: { id, type: 'task', resource: './a', attributes: {}, createdAt: 1 } });
  const write = async (lane) => {
    const journal = own.open();
    for (let n = 0; n < 3; n++) await exchange(journal, [put(`${lane}${n}`)]);
  };
  await Promise.all([write('a'), write('b'), own.copies.reconcileAll(fail)]);
  own.uninstall();
  assert.equal((await reopened(own)).length, released.length + 6);
});

it('keeps no text of a file whose last marker is deleted, and brings no deleted marker back', async () => {
  const own = profile();
  const journal = own.open();
  await exchange(
    journal,
    released.map(([{ id }]) => ({ delete: id })),
  );
  const files = [own.data, own.folder].flatMap((folder) => readdirSync(folder, { recursive: true }));
  assert.deepEqual(
    files.filter((path) => path.endsWith('.gz')),
    [],
  );
  own.uninstall();
  assert.deepEqual(await reopened(own), []);
});

it('starts a new profile from another’s copy, and then keeps the two apart', async () => {
  const first = profile();
  await first.copies.reconcileAll(fail);
  const second = profile(first.data);
  second.uninstall();
  assert.deepEqual(await reopened(second), released);
  await exchange(second.open(), [{ delete: released[0][0].id }]);
  first.uninstall();
  assert.deepEqual(await reopened(first), released);
});

it('survives a kill before any step of making the copy or of restoring from it', async function () {
  this.timeout(60_000);
  const script = join(folderWith({}), 'killed.cjs');
  const contents = `
    const promises = require('node:fs/promises');
    const { rename } = promises;
    let left = Number(process.argv[4]);
    promises.rename = (...paths) => (left-- === 0 ? process.kill(process.pid, 'SIGKILL') : rename(...paths));
    const { SafeCopies } = require('./src/node/storage/safeCopies');
    new SafeCopies(process.argv[2], process.argv[3]).reconcileAll(console.error);`;
  buildSync({ stdin: { contents, resolveDir: resolve('.') }, bundle: true, platform: 'node', outfile: script });
  const kill = async ({ journals, data }, step) => {
    const [status] = await once(spawn(process.execPath, [script, journals, data, String(step)]), 'exit');
    assert.notEqual(status, 0);
  };

  // Three texts, and then the journal.
  for (const step of [0, 2, 3]) {
    const own = profile();
    await kill(own, step);
    assert.deepEqual(await reopened(own), released);
    own.uninstall();
    await kill(own, Math.min(step, 2));
    assert.equal(existsSync(join(own.folder, 'markers.jsonl')), false);
    assert.deepEqual(await reopened(own), released);
  }
});
