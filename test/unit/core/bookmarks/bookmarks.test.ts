import assert from 'node:assert/strict';
import { parseBookmarksFile } from '../../../../src/core/bookmarks/bookmarksFile';
import { neighbourOf } from '../../../../src/core/bookmarks/fileOrder';
import { planImport } from '../../../../src/core/bookmarks/importPlan';
import { addressOf } from '../../../../src/core/presentation/listings/labels';
import { at, draft, FOLDERS, newStore } from '../../../support/core';

const cursorAt = (address) => ({ resource: at(address.split(':')[0]), line: Number(address.split(':')[1]) - 1 });
function bookmarkAt(address, label = '', store = newStore()) {
  const { resource, line } = cursorAt(address);
  return store.create('user', resource, draft(label, { type: 'bookmark', line }));
}

describe('The neighbouring bookmark', () => {
  const bookmarks = [
    ...['c:2', 'a:10', 'a:3'].map((address) => bookmarkAt(address)),
    { ...bookmarkAt('a:5'), unplaced: true },
    { ...bookmarkAt('b:1'), range: undefined },
  ];
  for (const [cursor, previous, next] of [
    ['a:1', 'c:2', 'a:3'],
    ['a:3', 'c:2', 'a:10'],
    ['a:7', 'a:3', 'a:10'],
    ['a:10', 'a:3', 'c:2'],
    ['b:1', 'a:10', 'c:2'],
    ['c:2', 'a:10', 'a:3'],
    [undefined, 'c:2', 'a:3'],
  ]) {
    it(`of ${cursor} is ${previous} or ${next}`, () => {
      const go = (direction) =>
        addressOf(neighbourOf(bookmarks, cursor && cursorAt(cursor), direction, FOLDERS), FOLDERS);
      assert.deepEqual([go('previous'), go('next')], [previous, next]);
    });
  }
});

describe('A bookmarks.json', () => {
  const TEXT = '{"files":[{"path":"src\\\\a.ts",\r\n"bookmarks":[{"line":41,"column":4,"label":"café"}]}]}';
  for (const [form, bytes] of Object.entries({
    'UTF-8': Buffer.from(TEXT),
    'UTF-8 with a BOM': Buffer.from(`\ufeff${TEXT}`),
    'UTF-16 LE': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
    'UTF-16 BE': Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16(),
    'JSON with a number in quotes': Buffer.from(TEXT.replace('41', '"41"')),
    'JSON with comments': Buffer.from(`// mine\n${TEXT.replace('}]}]', '},]},]')}`),
  })) {
    it(`is read as ${form}`, () => {
      assert.deepEqual(parseBookmarksFile(bytes), {
        bookmarks: [{ path: 'src/a.ts', line: 41, label: 'café' }],
        faults: [],
      });
    });
  }

  for (const [bytes, cause] of [
    [Buffer.from(TEXT, 'latin1'), /Line 2 is in an unknown encoding/],
    [Buffer.from(TEXT.slice(0, -9)), /Line 2 is not valid JSON/],
    [Buffer.from('{\n<<<<<<< HEAD\n'), /Line 2 has a merge conflict/],
    [Buffer.from('[]'), /no "files" list/],
    [Buffer.from([0, 0, 1, 0]), /not a text file/],
  ]) {
    it(`is refused with ${cause.source}`, () => assert.throws(() => parseBookmarksFile(bytes), cause));
  }

  it('keeps its good entries and names the bad ones', () => {
    const files = [null, { path: 'a', bookmarks: [{ line: -1 }, { line: 1.5 }, { line: 0 }] }];
    const { bookmarks, faults } = parseBookmarksFile(Buffer.from(JSON.stringify({ files })));
    assert.deepEqual(bookmarks, [{ path: 'a', line: 0, label: '' }]);
    assert.deepEqual(
      faults.map((fault) => fault.split(' needs')[0]),
      ['Entry 1 of "files"', 'Bookmark 1 of a', 'Bookmark 2 of a'],
    );
  });
});

describe('Importing onto a line', () => {
  for (const [there, listed, added, merged] of [
    [[], ['', ''], [undefined], []],
    [[], ['', 'x', 'y'], ['x', 'y'], []],
    [[''], ['x'], [], ['x']],
    [['x'], [''], [], [undefined]],
    [['x'], ['y'], ['y'], []],
  ]) {
    it(`with ${JSON.stringify(there)}, of ${JSON.stringify(listed)}, loses no label and doubles none`, () => {
      const entries = listed.map((label) => ({ path: 'a', line: 0, label }));
      const plan = planImport(
        entries,
        there.map((label) => bookmarkAt('a:1', label)),
        ['text'],
      );
      const labels = (changes) => changes.map(({ attributes }) => attributes.message);
      assert.deepEqual([labels(plan.added), labels(plan.merged)], [added, merged]);
    });
  }
});
