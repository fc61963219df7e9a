import assert from 'node:assert/strict';
import { comparedTextOf, LineOrigins, WHOLE_FILE } from '../../../../../src/core/model/history/lineOrigins';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { answerOnBranch } from '../../../../../src/core/sources/tools/baseAnswer';
import { comparableMessage } from '../../../../../src/core/sources/tools/comparableMessage';

const [top, path] = ['/my work', '/my work/a.ts'];

/** `code ! message ! message` is a line with two problems, and `;` ends a line. */
function parse(text: string, more = {}) {
  const lines = text.split(';').map((line) => line.split('!').map((part) => part.trim()));
  const problems = lines.flatMap(([, ...messages], line) =>
    messages.map((message) => ({
      line,
      column: 0,
      attributes: { source: 'tsc', code: 'TS1', severity: 'error', message, ...more },
    })),
  );
  return { text: comparedTextOf(lines.map(([code]) => code).join('\n'), false), problems };
}

/** The new problems as "line message", and those that cannot be judged as "?". */
function judged(before: string, after: string, { gap = undefined, owner = 'report:tsc', was = {}, is = {} } = {}) {
  const [old, now] = [parse(before, was), parse(after, is)];
  const lines = new LineOrigins(old.text, now.text);
  const markers = now.problems.map(({ line, attributes }, index) => ({
    id: String(index),
    owner,
    type: 'problem',
    createdAt: 0,
    unplaced: false,
    resource: 'file:///a.ts',
    range: rangeOf(line, 0, line, 1),
    attributes,
  }));
  const base = {
    top,
    path,
    lineOf: (marker) => lines.originsOf(marker)?.[0] ?? WHOLE_FILE,
    deletedLinesLike: (marker) => lines.deletedLinesLike(marker),
  };
  const answer = { findings: new Map([[path, old.problems]]), tops: [top], gap };
  const checks = { checkOf: () => answer, answerOf: () => answer, isHidden: () => false };
  const { values, unjudged } = answerOnBranch({ of: (marker) => lines.isNew(marker), base }, markers, checks);
  const added = markers.filter(({ id }) => values.has(id));
  return [
    ...added.map((one) => `${one.range.startLine + 1} ${one.attributes.message}`),
    ...unjudged.map(() => '?'),
  ].join();
}

describe('A problem on an unchanged line', () => {
  it('is old if the base has it where that line was', () => {
    assert.equal(judged('a ! x; b', 'new; a ! x; b'), '');
    assert.equal(judged('a ! x; b', 'a; b ! x'), '2 x');
    assert.equal(judged('a ! x; a', 'a; a ! x'), '2 x');
    assert.equal(judged('a ! x', 'a ! y'), '1 y');
    assert.equal(judged('a ! x', 'a ! x ! x'), '1 x');
    assert.equal(judged('a ! x', 'changed ! x'), '1 x');
  });

  it('is old if the diff has kept another line with the same text', () => {
    assert.equal(judged('a; a ! x', 'a ! x'), '');
  });

  it('is new if it has become more severe, or has another code', () => {
    assert.equal(judged('a ! x', 'a ! x', { was: { severity: 'warning' } }), '1 x');
    assert.equal(judged('a ! x', 'a ! x', { is: { severity: 'warning' } }), '');
    assert.equal(judged('a ! x', 'a ! x', { is: { code: 'TS2' } }), '1 x');
  });

  it('may come from a server, in its own words', () => {
    const server = { owner: 'diagnostics', was: { severity: 'warning' }, is: { source: 'ts', code: 1 } };
    assert.equal(judged('a ! bad; b', 'a ! bad (see help); b ! bad', server), '2 bad');
    assert.equal(judged('a', 'a ! unused', { ...server, is: { severity: 'hint' } }), '');
  });

  it('is not judged where the base was not checked', () => {
    assert.equal(judged('a ! x; b', 'a ! x; b ! y; c ! z', { gap: { reason: 'Stopped.' } }), '3 z,?');
    assert.equal(judged('a', 'a ! x', { gap: { reason: 'Stopped.', files: [path] } }), '?');
    assert.equal(judged('a', 'a ! x', { gap: { reason: 'Stopped.', files: ['/my work/b.ts'] } }), '1 x');
  });
});

describe('Messages', () => {
  const areSame = (a: string, b: string) => comparableMessage(a, top) === comparableMessage(b, top);

  it('are the same with other paths and places', () => {
    for (const [a, b] of [
      ['Redefinition of unused `os` from line 3', 'Redefinition of unused `os` from line 14'],
      ["'a' is already declared on line 3 column 7.", "'a' is already declared on line 9 column 1."],
      ['x redeclared, see old.go:3:5', 'x redeclared, see new.go:8:5'],
      ['Also in src/a.ts(3,5).', 'Also in lib/b.ts(4,5).'],
      ['import("/my work/old").A is wrong', 'import("/my work/src/new").A is wrong'],
      ['Bad ref\n> 12 | a.b\n  13 | c', 'Bad ref\n> 14 | a.b\n  15 | d'],
      [`Not a '"a" | "b" | null'`, `Not a '"b" | "a" | null'`],
    ])
      assert.ok(areSame(a, b), a);
  });

  it('differ in anything else', () => {
    for (const [a, b] of [
      ['Expected 2 arguments, but got 1.', 'Expected 3 arguments, but got 1.'],
      ["Type 'string' is not a 'number'", "Type 'number' is not a 'string'"],
      [`Not a '"/users"'`, `Not a '"/people"'`],
      ["'user.name' is null", "'user.age' is null"],
      ['Not an A\n  x is missing', 'Not an A\n  y is missing'],
    ])
      assert.ok(!areSame(a, b), a);
  });
});
