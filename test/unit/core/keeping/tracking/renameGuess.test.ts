import assert from 'node:assert/strict';
import { bestGuesses, mayHaveReplaced } from '../../../../../src/core/keeping/tracking/renameGuess';

describe('A file that stands where a vanished one might be', () => {
  const seen = { identity: '1:1', at: 5000 };

  it('may have replaced it if it is newer than the last sighting, or there was none', () => {
    assert.equal(mayHaveReplaced(5001, seen), true);
    assert.equal(mayHaveReplaced(0, undefined), true);
  });

  it('may have replaced it though the disk dates it a tick before the sighting', () => {
    for (const bornAt of [5000, 4996, 4990]) assert.equal(mayHaveReplaced(bornAt, seen), true, String(bornAt));
  });

  it('has not if it was there well before', () => {
    assert.equal(mayHaveReplaced(4950, seen), false);
  });
});

describe('Vanished files a and b, and new files x and y,', () => {
  for (const [what, scores, expected] of [
    ['are paired the best first', { ax: 0.9, ay: 0.8, bx: 0.7, by: 0.6 }, 'ax by'],
    ['never fold into one', { ax: 0.7, bx: 0.9 }, 'bx'],
    ['stay apart where two are equally like one', { ax: 0.9, bx: 0.9 }, ''],
    ['stay apart where one is equally like two', { ax: 0.9, ay: 0.9, bx: 0.6 }, ''],
    ['are paired where equal scores are no tie', { ax: 1, by: 1, ay: 0.6 }, 'ax by'],
  ]) {
    it(what, () => {
      const guesses = Object.entries(scores).map(([[from, to], score]) => ({ from, to, score }));
      assert.equal(
        bestGuesses(guesses)
          .map(({ from, to }) => from + to)
          .join(' '),
        expected,
      );
    });
  }
});
