import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { Journal } from '../../../../src/node/storage/journal';

const put = (id, more = {}) => ({
  put: { id, type: 'task', resource: './a', attributes: { message: `é ${id}` }, createdAt: 1, ...more },
});

async function exchange(journal, entries = [], liveCount = 1000) {
  let seen;
  await journal.exchange(async (news) => {
    seen = news;
    return { entries, liveCount };
  });
  return { ...seen, ids: [...seen.records].filter(([, record]) => record).map(([id]) => id) };
}

describe('A journal', () => {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'journal-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it('gives each writer just what the others wrote', async () => {
    const [one, two] = [new Journal(folder), new Journal(folder)];
    await exchange(one, [put('a')]);
    assert.deepEqual((await exchange(two, [put('b'), { delete: 'a' }])).ids, ['a']);
    const { records, extent } = await exchange(one);
    assert.deepEqual([[...records.keys()], records.get('a'), extent], [['b', 'a'], undefined, 'additions']);
  });

  it('gets a later version with its first marker that needs one, and other writers lose nothing', async () => {
    const version = () => JSON.parse(readFileSync(join(folder, 'markers.jsonl'), 'utf8').split('\n')[0]).version;
    const [one, two] = [new Journal(folder), new Journal(folder)];
    await exchange(one, [put('a')]);
    await exchange(two, [put('b')]);
    assert.equal(version(), 1);
    await exchange(one, [put('c', { resource: './c.ipynb/#cells' })]);
    assert.equal(version(), 2);
    assert.deepEqual((await exchange(two, [put('d')])).ids, ['a', 'b', 'c']);
    assert.deepEqual([version(), (await exchange(new Journal(folder))).ids], [2, ['a', 'b', 'c', 'd']]);
    await exchange(one, [put('a', { formerFiles: [{ file: './b', isOwn: true }] })]);
    assert.equal(version(), 3);
  });

  it('gives the same news again after a failure to take it in', async () => {
    const [writer, reader] = [new Journal(folder), new Journal(folder)];
    await exchange(writer, [put('a')]);
    await assert.rejects(reader.exchange(() => Promise.reject(new Error('no'))));
    assert.deepEqual((await exchange(reader)).ids, ['a']);
  });

  it('loses nothing when many write at once while it is being compacted', async () => {
    const churn = Array.from({ length: 120 }, () => ({ delete: 'nothing' }));
    const write = async (lane) => {
      const journal = new Journal(folder);
      for (let n = 0; n < 5; n++) await exchange(journal, [put(`${lane}${n}`), ...churn], 0);
    };
    await Promise.all([...'abcd'].map(write));
    assert.equal((await exchange(new Journal(folder))).ids.length, 20);
    assert.ok(readFileSync(join(folder, 'markers.jsonl'), 'utf8').split('\n').length < 250);
  });

  it('drops the texts that nothing refers to when it is opened', async () => {
    const journal = new Journal(folder);
    const [used, unused] = [['used'], ['unused']];
    const saved = { range: [0, 0, 0, 0], text: journal.texts.hashOf(['saved']) };
    for (const lines of [used, unused, ['saved']]) await journal.texts.write(lines);
    await exchange(journal, [put('a', { text: journal.texts.hashOf(used), saved })]);
    await new Journal(folder).check();
    assert.deepEqual(
      await Promise.all([used, unused, ['saved']].map((lines) => journal.texts.read(journal.texts.hashOf(lines)))),
      [used, undefined, ['saved']],
    );
  });

  it('is not held up by the lock of a process that is gone, or one that this process left behind', async () => {
    mkdirSync(join(folder, 'lock'));
    // Dated ahead, so that they never lapse by age.
    for (const name of ['999999999.gone', `${process.pid}.left`]) {
      writeFileSync(join(folder, 'lock', name), '');
      utimesSync(join(folder, 'lock', name), new Date('2100'), new Date('2100'));
    }
    await exchange(new Journal(folder), [put('a')]);
    assert.deepEqual(readdirSync(join(folder, 'lock')), []);
  });

  it('keeps every line that damage has not touched, and can be written afterwards', async () => {
    await exchange(
      new Journal(folder),
      [...'abcdef'].map((id) => put(id)),
    );
    const path = join(folder, 'markers.jsonl');
    const sound = readFileSync(path);
    const damage = fc.tuple(
      fc.nat(sound.length),
      fc.oneof(fc.nat(40), fc.constant(Infinity)),
      fc.uint8Array({ maxLength: 20 }),
    );
    const property = fc.asyncProperty(damage, async ([at, removed, junk]) => {
      const damaged = Buffer.concat([sound.subarray(0, at), junk, sound.subarray(at + removed)]);
      writeFileSync(path, damaged);
      await exchange(new Journal(folder), [put('new')]);
      const { ids } = await exchange(new Journal(folder, { onDamage: () => assert.fail('It is still damaged.') }));
      const intact = [...'abcdef'].filter((id) => damaged.includes(`\n${JSON.stringify(put(id))}\n`));
      assert.deepEqual(
        [...intact, 'new'].filter((id) => !ids.includes(id)),
        [],
      );
    });
    await fc.assert(property, { seed: 10, numRuns: 100 });
  });
});
