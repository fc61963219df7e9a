import fc from 'fast-check';
import assert from 'node:assert/strict';
import {
  anchorOfTeamPlace,
  formatTeamFile,
  parseTeamFile,
  teamPlaceOf,
} from '../../../../../src/core/keeping/storage/teamFile';
import { reanchor } from '../../../../../src/core/keeping/tracking/reanchor';
import { rangeOf } from '../../../../../src/core/model/text/range';

const record = (id, path = 'a.ts') => ({
  path,
  id,
  type: 'task',
  attributes: {},
  createdAt: '2026-01-01T00:00:00.000Z',
});
const summary = (text) => {
  const { records, fault } = parseTeamFile(text);
  return `${records.map(({ id }) => id).join('')} ${fault?.kind ?? 'sound'}`;
};

describe('The team’s file', () => {
  const text = formatTeamFile([record('c'), record('a', 'z.ts'), record('b')], '\n');

  it('is in order of path and id', () => assert.equal(summary(text), 'bca sound'));
  it('keeps keys that a later version may add', () => {
    const future = formatTeamFile([{ ...record('a'), later: 1 }], '\r\n');
    assert.equal(formatTeamFile(parseTeamFile(future).records, '\r\n'), future);
  });
  it('is left alone when it is newer', () => assert.equal(summary(text.replace('1,', '3,')), ' newer'));
  it('is of version 2 only while it has a marker in a notebook’s cell', () => {
    const withCell = formatTeamFile([record('a'), record('b', 'b.ipynb/#cells')], '\n');
    assert.deepEqual([JSON.parse(text).version, JSON.parse(withCell).version, summary(withCell)], [1, 2, 'ab sound']);
  });
  it('gives what it can when a comma is lost', () => assert.equal(summary(text.replace('},\n', '}\n')), 'bca invalid'));

  it('gives both sides of a conflict, and not its base', () => {
    const [ours, base, theirs] = ['x', 'y', 'z'].map((id) => `${JSON.stringify(record(id))},`);
    const conflict = `[\n<<<<<<< HEAD\n${ours}\n||||||| base\n${base}\n=======\n${theirs}\n>>>>>>> other\n`;
    assert.equal(summary(text.replace('[\n', conflict)), 'zbcax conflict');
  });

  for (const path of ['../up', 'a/../../up', '/etc/passwd', 'C:\\x', 'a\\..\\..\\up']) {
    it(`refuses the path ${path}`, () =>
      assert.match(parseTeamFile(formatTeamFile([record('a', path)], '\n')).fault.message, /wrong "path"/));
  }

  it('gives markers or a fault, however it is mangled', () => {
    const property = fc.property(fc.nat(text.length), fc.nat(30), fc.string(), (at, removed, junk) => {
      const { records, fault } = parseTeamFile(text.slice(0, at) + junk + text.slice(at + removed));
      return fault !== undefined || records.length >= 2;
    });
    fc.assert(property, { seed: 11, numRuns: 500 });
  });
});

it('A shared marker far to the right of a long line finds its columns again', () => {
  const lines = ['a', Array.from({ length: 300 }, (_, n) => `word${n}`).join(' '), 'b'];
  const range = rangeOf(1, lines[1].indexOf('word150'), 1, lines[1].indexOf(' word151'));
  const anchor = anchorOfTeamPlace(teamPlaceOf({ lines, range }, false));
  assert.deepEqual(reanchor(anchor.lines, lines, [anchor.range]), [range]);
});
