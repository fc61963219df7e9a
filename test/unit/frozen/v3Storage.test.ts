// Version 3 of a user's own markers, and version 2 of a killed window's notes.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { anchorOfRecord, markerOf, textsOf } from '../../../src/core/keeping/storage/markerRecord';
import { noteSchema } from '../../../src/editor/fixes/rehearsal/noteSchema';
import { hashOf } from '../../../src/editor/fixes/rehearsal/rehearsedText';
import { Journal } from '../../../src/node/storage/journal';

it('Markers of version 3 know the lines and files that they came from', async () => {
  const journal = new Journal('test/fixtures/frozen/v3/storage');
  const records = await journal.peek();
  const texts = new Map();
  for (const hash of records.flatMap(textsOf)) texts.set(hash, await journal.texts.read(hash));
  const lineOf = (anchor) => anchor?.lines[anchor.range.startLine];

  const described = records.map((record) => {
    const { resource, details } = markerOf(record, 'project', texts);
    const anchor = anchorOfRecord(record, texts);
    const former = details.formerFiles?.map((one) => [one.file, one.isOwn, lineOf(one.anchor)]);
    return [resource, lineOf(anchor), lineOf(anchor.origin), former];
  });
  const [rust, zig] = ['rust', 'zig'].map((name) => `export const ${name} = declare(run, options);`);
  assert.deepEqual(described, [
    ['project/src/zig.txt', zig, rust, [['project/src/rust.txt', true, rust]]],
    ['project/chores.txt', 'ring the bell', undefined, [['project/notes.txt', false, 'ring the bell']]],
    ['project/prices.txt', 'price of pears is 3', 'price of apples is 3', undefined],
  ]);
});

it('A rehearsal’s notes of version 2 recognise the text that it left', () => {
  const folder = 'test/fixtures/frozen/v3/leftovers/rehearsal-2';
  const notes = noteSchema.array().parse(JSON.parse(readFileSync(`${folder}/${readdirSync(folder)[0]}`, 'utf8')));
  assert.deepEqual(
    notes.map(({ shown }) => shown),
    [[hashOf('let a = 1;\nvar b = a;\nexport { b };\n')], []],
  );
});
