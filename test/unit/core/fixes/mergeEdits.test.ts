import assert from 'node:assert/strict';
import { mergeEdits } from '../../../../src/core/fixes/mergeEdits';
import { rangeOf } from '../../../../src/core/model/text/range';

/** A fix is "2-4:x 7-7:y": replace columns 2 to 4 with x, and insert y at 7. */
function merged(...fixes) {
  const parse = (edit) => {
    const [from, to, text] = edit.split(/[-:]/);
    return { resource: 'a', range: rangeOf(0, Number(from), 0, Number(to)), text };
  };
  const { edits, overlapping } = mergeEdits(fixes.map((name) => ({ name, edits: name.split(' ').map(parse) })));
  const written = edits.get('a').map(({ range, text }) => `${range.startColumn}-${range.endColumn}:${text}`);
  return [written.join(' '), ...overlapping.map(({ name }) => name)];
}

describe('Merging edits', () => {
  it('orders them, and lets them touch', () =>
    assert.deepEqual(merged('4-6:b', '2-4:a', '4-4:i'), ['2-4:a 4-4:i 4-6:b']));
  it('makes an identical edit once', () =>
    assert.deepEqual(merged('0-0:i 2-3:a', '0-0:i 5-6:b'), ['0-0:i 2-3:a 5-6:b']));
  it('never lets two fixes share a closing bracket or a quote', () => {
    assert.deepEqual(merged('1-1:{ 9-9:}', '5-5:{ 9-9:}'), ['1-1:{ 5-5:{ 9-9:} 9-9:}']);
    assert.deepEqual(merged('5-5:" 7-7:"', '7-7:" 9-9:"'), ['5-5:" 7-7:" 7-7:" 9-9:"']);
    assert.deepEqual(merged('1-1:{ 9-9:}', '1-1:{ 9-9:}'), ['1-1:{ 9-9:}']);
    assert.deepEqual(merged('0-0:{i} 2-3:a', '0-0:{i} 5-6:b'), ['0-0:{i} 2-3:a 5-6:b']);
  });
  it('keeps different insertions at one point', () =>
    assert.deepEqual(merged('0-0:a', '0-0:b', '0-0:a'), ['0-0:a 0-0:b']));
  it('leaves out the whole of a fix that overlaps', () =>
    assert.deepEqual(merged('2-5:a', '8-9:c 4-6:b'), ['2-5:a', '8-9:c 4-6:b']));
  it('takes another text for the same range as an overlap', () =>
    assert.deepEqual(merged('2-5:a', '2-5:b'), ['2-5:a', '2-5:b']));
  it('takes an insertion into replaced text as an overlap', () => {
    assert.deepEqual(merged('2-5:a', '3-3:b'), ['2-5:a', '3-3:b']);
    assert.deepEqual(merged('3-3:b', '2-5:a'), ['3-3:b', '2-5:a']);
  });
});

it('Merging makes an operation on a file once, and leaves out a fix that wants another', () => {
  const creating = (text) => ({ edits: [], operations: [{ kind: 'create', resource: 'new', text }] });
  const { operations, overlapping } = mergeEdits([creating('a'), creating('a'), creating('b')]);
  assert.deepEqual([operations, overlapping], [creating('a').operations, [creating('b')]]);
});
