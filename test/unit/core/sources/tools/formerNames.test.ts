import assert from 'node:assert/strict';
import { formatBaseline, parseBaseline } from '../../../../../src/core/sources/baseline/baseline';
import { knownAmong } from '../../../../support/baseline';
import { at, draft, load, newStore } from '../../../../support/core';

const formerly = { source: 'gcc', message: 'No such name  [attr-defined]' };
const old = (line = 0) => draft(formerly.message, { source: 'gcc', severity: 'error', line });
const today = (line = 0) => ({
  ...draft('No such name', { source: 'mypy', code: 'attr-defined', severity: 'error', line }),
  details: { formerly },
});
const fileWith = (...drafts) => {
  const store = newStore();
  store.replace('report:a', at('a.py'), drafts);
  return { path: 'a.py', markers: store.find(), lines: ['a.b', 'a.b', 'a.b'] };
};
const knownLines = (file, recorded) =>
  file.markers
    .filter(({ id }) => knownAmong(file, parseBaseline(formatBaseline([recorded]))).has(id))
    .map(({ range }) => range.startLine)
    .sort();

describe('A finding that had another name', () => {
  it('is known to a baseline with either name, as often as that counts it', () => {
    const file = fileWith(today(0), today(1), today(2));
    assert.deepEqual(knownLines(file, fileWith(old(0), old(1))), [0, 1]);
    assert.deepEqual(knownLines(file, fileWith(today())), [0]);
    assert.deepEqual(knownLines(file, fileWith(draft('Other'))), []);
  });

  it('does not share an entry with one that still has that name', () =>
    assert.deepEqual(knownLines(fileWith(today(0), old(1)), fileWith(old())), [1]));

  it('is recorded under the name of today', () =>
    assert.equal(formatBaseline([fileWith(today())]), formatBaseline([fileWith({ ...today(), details: undefined })])));

  for (const [suppression, isCovered] of [
    [{ source: 'gcc', message: '[attr-defined]' }, true],
    [{ source: 'mypy', code: 'attr-defined' }, true],
    [{ source: 'gcc', code: 'attr-defined' }, false],
    [{ source: 'gcc', files: 'b.py' }, false],
  ]) {
    it(`is ${isCovered ? '' : 'not '}suppressed by ${JSON.stringify(suppression)}`, () => {
      const { suppressionOf } = load({ suppressions: [suppression] }).registry;
      assert.equal(suppressionOf(fileWith(today()).markers[0]) !== undefined, isCovered);
    });
  }

  it('gets that name in the store, even if nothing else changes', () => {
    const store = newStore();
    store.replace('report:a', at('a.py'), [{ ...today(), details: undefined }]);
    const [{ id }] = store.find();
    store.replace('report:a', at('a.py'), [today()]);
    assert.deepEqual(
      store.find().map((marker) => [marker.id, marker.details]),
      [[id, { formerly }]],
    );
  });
});
