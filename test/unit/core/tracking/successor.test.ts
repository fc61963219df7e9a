import assert from 'node:assert/strict';
import { mayHaveReplaced } from '../../../../src/core/tracking/successor';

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
