import assert from 'node:assert/strict';
import { TrackedFile } from '../../../../../src/core/keeping/tracking/trackedFile';
import { reportOwner } from '../../../../../src/core/model/markers/marker';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { at, newStore } from '../../../../support/core';

describe('A report’s finding', () => {
  const SEEN = ['var first = 1;', 'other();'];

  /** Where it shows after each version of the text. */
  function placesIn(...versions) {
    const store = newStore();
    const file = new TrackedFile(at('a'), store);
    const range = rangeOf(0, 0, 0, 3);
    file.restore(store.create(reportOwner('r'), at('a'), { type: 'problem', range, attributes: {} }), {
      lines: SEEN,
      range,
    });
    return versions.map((lines) => {
      file.setContent([...lines]);
      file.report();
      return store
        .find()
        .map(({ range }) => `${range.startLine}:${range.startColumn}-${range.endColumn}`)
        .join();
    });
  }

  it('stays while its own text does', () =>
    assert.deepEqual(placesIn(['', '  var first = 2;', 'other();']), ['1:2-5']));
  it('goes when that is fixed, and returns with it however far the line has drifted', () => {
    assert.deepEqual(placesIn(['', 'let first = 1;', 'other();'], ['first = 1;'], SEEN), ['', '', '0:0-3']);
  });
});
