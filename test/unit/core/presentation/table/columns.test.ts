import assert from 'node:assert/strict';
import { moved, showing } from '../../../../../src/core/presentation/table/columns';

/** A letter a column; capitals are visible. */
const parse = (text) => [...text].map((letter) => ({ field: letter.toLowerCase(), visible: letter < 'a' }));

for (const [before, field, by, after] of [
  ['ABC', 'a', 1, 'BAC'],
  ['ABC', 'c', -2, 'CAB'],
  ['AbC', 'a', 1, 'bCA'],
  ['ABc', 'b', 1, 'ABc'],
  ['ABC', 'a', -1, 'ABC'],
  ['ABC', 'z', 1, 'ABC'],
])
  it(`moves ${field} in ${before} by ${by}`, () => assert.deepEqual(moved(parse(before), field, by), parse(after)));

it('keeps the last visible column', () =>
  assert.deepEqual(
    showing(parse('Ab'), () => false),
    parse('Ab'),
  ));
