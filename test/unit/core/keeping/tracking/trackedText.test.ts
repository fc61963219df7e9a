import fc from 'fast-check';
import assert from 'node:assert/strict';
import { changeOf, deletesRange, mapRange } from '../../../../../src/core/keeping/tracking/mapRange';
import { TrackedText } from '../../../../../src/core/keeping/tracking/trackedText';
import { LineIndex, splitLines } from '../../../../../src/core/model/text/lines';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { mark, parseMarked } from '../../../../support/notation';

const EXACT = { wholeLine: false, survivesDeletion: false, keepsHistory: true };

/** Eclipse's rules as it states them, on offsets. */
function naive([start, end], at, removed, inserted) {
  if (at < start && end < at + removed) return undefined;
  if (removed > 0 && start <= at && at + removed <= end) return [start, end + inserted - removed];
  const [s, e] = [start, end].map((point) => (point <= at ? point : Math.max(at, point - removed)));
  if (at <= s) return [s + inserted, e + inserted];
  return at < e ? [s, e + inserted] : [s, e];
}

/** Applies edits, each [from, to]: the first `from` in the text becomes `to`. A "|" in both splits off the context before. */
function after(marked, edits, wholeLine = false) {
  let { text, range } = parseMarked(marked);
  const tracked = new TrackedText(splitLines(text));
  tracked.track('m', range, { ...EXACT, wholeLine });
  for (const [from, to] of edits) {
    const context = from.includes('|') ? from.split('|')[0] : '';
    const start = text.indexOf(from.replace('|', '')) + context.length;
    const end = start + from.replace('|', '').length - context.length;
    tracked.edit([{ range: new LineIndex(text).rangeAt(start, end), text: to }]);
    text = text.slice(0, start) + to + text.slice(end);
    for (const placement of tracked.takePlacements()) range = placement.isLost ? undefined : placement.range;
  }
  return mark(text, range);
}

describe('A range under small edits', () => {
  const LINE = '0123456789«abcdefghij»ABCDEFGHIJ';
  for (const [from, to, expected] of [
    ['9|', '___', '0123456789___«abcdefghij»ABCDEFGHIJ'],
    ['e|', '___', '0123456789«abcde___fghij»ABCDEFGHIJ'],
    ['j|', '___', '0123456789«abcdefghij»___ABCDEFGHIJ'],
    ['56789abc', '', '01234«defghij»ABCDEFGHIJ'],
    ['hijABCDE', '', '0123456789«abcdefg»FGHIJ'],
    ['abcdefghij', '', '0123456789«»ABCDEFGHIJ'],
    ['56789abcdefghij', '', '01234«»ABCDEFGHIJ'],
    ['9abcdefghijA', '', '012345678BCDEFGHIJ'],
    ['abcdefghij', '___', '0123456789«___»ABCDEFGHIJ'],
    ['56789abc', '___', '01234___«defghij»ABCDEFGHIJ'],
    ['hijABCDE', '___', '0123456789«abcdefg»___FGHIJ'],
    ['abcdefghijABCDE', '___', '0123456789___«»FGHIJ'],
  ]) {
    it(`${from} → "${to}"`, () => assert.equal(after(LINE, [[from, to]]), expected));
  }

  const units = (min = 0) => fc.array(fc.constantFrom('a', ' ', '😀', '\n'), { minLength: min, maxLength: 12 });
  const span = (length) => fc.tuple(fc.nat(length), fc.nat(length)).map((pair) => pair.sort((a, b) => a - b));

  it('moves as Eclipse’s rules say, with CRLF and surrogate pairs', () => {
    const cases = units(1).chain((text) =>
      fc.tuple(fc.constant(text), span(text.length), span(text.length), units(), fc.constantFrom('\n', '\r\n')),
    );
    const property = fc.property(cases, ([parts, marked, edited, insertedParts, eol]) => {
      const join = (list) => list.join('').replaceAll('\n', eol);
      const [start, end, from, to] = [...marked, ...edited].map((count) => join(parts.slice(0, count)).length);
      const [text, inserted] = [join(parts), join(insertedParts)];
      const index = new LineIndex(text);
      const change = changeOf({ range: index.rangeAt(from, to), text: inserted });
      const expected = naive([start, end], from, to - from, inserted.length);
      assert.equal(deletesRange(change, index.rangeAt(start, end)), !expected);
      const result = new LineIndex(text.slice(0, from) + inserted + text.slice(to));
      if (expected) assert.deepEqual(mapRange(index.rangeAt(start, end), change), result.rangeAt(...expected));
    });
    fc.assert(property, { seed: 6, numRuns: 3000 });
  });

  it('follows many cursors that type or delete at once', () => {
    const text = 'ab cd\nef gh\nij kl\nmn op';
    const index = new LineIndex(text);
    const cursors = fc
      .uniqueArray(fc.nat(text.length - 1), { minLength: 1, maxLength: 3 })
      .map((list) => list.sort((a, b) => b - a));
    const property = fc.property(
      span(text.length),
      cursors,
      fc.constantFrom('x', '\n', 'x\ny', ''),
      (marked, offsets, typed) => {
        const removed = typed === '' ? 1 : 0;
        const tracked = new TrackedText(splitLines(text));
        tracked.track('m', index.rangeAt(...marked), EXACT);
        tracked.edit(offsets.map((at) => ({ range: index.rangeAt(at, at + removed), text: typed })));
        const result = offsets.reduce((now, at) => now.slice(0, at) + typed + now.slice(at + removed), text);
        const expected = offsets.reduce((range, at) => naive(range, at, removed, typed.length), marked);
        const { lines, range } = tracked.anchorOf('m');
        assert.deepEqual([lines, range], [splitLines(result), new LineIndex(result).rangeAt(...expected)]);
      },
    );
    fc.assert(property, { seed: 7, numRuns: 1000 });
  });

  it('gets back what an undo gives back', () => {
    assert.equal(
      after('a «bcd» e', [
        ['a bc', ''],
        ['|', 'a bc'],
      ]),
      'a «bcd» e',
    );
    assert.equal(
      after('a «bcd» e', [
        ['bcd', ''],
        ['a |', 'bcd'],
      ]),
      'a «bcd» e',
    );
  });

  it('is lost when its text is deleted, and then its line', () => {
    const edits = [
      ['two(2);', ''],
      ['one();|\n', ''],
    ];
    assert.equal(after('one();\n«two(2);»\nthree();', edits), 'one();\nthree();');
  });

  it('stays at the start of its line when white space around that is replaced', () =>
    assert.equal(after('one();\n«»  two();', [['\n  ', '\n\n\t']]), 'one();\n\n«»\ttwo();'));

  it('has all its lines again after a version that lacked one', () => {
    const { text, range } = parseMarked('top();\n  «one(1);\n  two(2);»\nend();');
    const tracked = new TrackedText(splitLines(text));
    tracked.track('m', range, EXACT);
    const marked = [text.replace('  one(1);\n', ''), text].map((version) => {
      tracked.setText(splitLines(version));
      tracked.noteSaved();
      return mark(version, tracked.takePlacements()[0].range);
    });
    assert.deepEqual(marked, ['top();\n«  two(2);»\nend();', 'top();\n  «one(1);\n  two(2);»\nend();']);
  });

  describe('whose line is replaced by a look-alike', () => {
    const [OWN, OTHER] = ['register(rust, options);', 'register(zig, options);'];
    /** Its line after each version. Between them only its anchor is left, as after a restart. */
    function linesIn(isOnDisk, ...versions) {
      let anchor = { lines: ['top();', OWN, 'end();'], range: rangeOf(1, 0, 1, 8) };
      return versions.map((middle) => {
        const tracked = new TrackedText(['top();', ...middle, 'end();']);
        tracked.restore('m', anchor, EXACT);
        const [{ line }] = tracked.takePlacements(isOnDisk);
        anchor = tracked.anchorOf('m');
        return line;
      });
    }

    it('on the disk goes back to its own when both are there', () =>
      assert.deepEqual(linesIn(true, [OTHER], ['more();', OTHER], [OTHER, OWN]), [OTHER, OTHER, OWN]));

    it('on the disk goes back to its own after any round of versions', () => {
      const version = fc.subarray(['a();', OTHER, 'register(go, options);', OWN, 'register(c, options);', 'b();']);
      const property = fc.property(fc.array(version, { minLength: 4 }), (versions) => {
        const tracked = new TrackedText(['top();', OWN, 'end();']);
        tracked.track('m', rangeOf(1, 0, 1, 8), EXACT);
        for (const middle of [...versions, ...versions]) {
          tracked.noteSaved();
          tracked.setText(['top();', ...middle, 'end();']);
          tracked.noteSaved();
          tracked.takePlacements(true);
          const { lines, range } = tracked.anchorOf('m');
          if (middle.includes(OWN)) assert.deepEqual([tracked.hasLines(lines), lines[range.startLine]], [true, OWN]);
        }
      });
      fc.assert(property, { seed: 24, numRuns: 300 });
    });

    it('by the user stays with the new one', () =>
      assert.deepEqual(linesIn(false, [OTHER], [OTHER, OWN]), [OTHER, OTHER]));
  });

  it('is where it was saved whenever any edits are discarded', () => {
    const text = 'if (a) {\n  go(a);\n  go(a);\n}\n\nend();';
    const edit = fc.tuple(span(100), fc.constantFrom('', 'x', '\n', '}\n', '  go(a);\n'));
    const property = fc.property(span(text.length), fc.array(edit), fc.boolean(), (marked, edits, wholeLine) => {
      const range = new LineIndex(text).rangeAt(...marked);
      const tracked = new TrackedText(splitLines(text));
      tracked.track('m', range, { ...EXACT, wholeLine });
      let now = text;
      for (const [shares, typed] of edits) {
        const [from, to] = shares.map((share) => Math.round((share * now.length) / 100));
        tracked.edit([{ range: new LineIndex(now).rangeAt(from, to), text: typed }]);
        now = now.slice(0, from) + typed + now.slice(to);
        tracked.takePlacements();
      }
      // As after a restart, only the anchor is left.
      const restarted = new TrackedText(splitLines(text));
      restarted.restore('m', tracked.anchorOf('m'), { ...EXACT, wholeLine });
      assert.deepEqual(restarted.takePlacements(), [
        { id: 'm', range, isLost: false, line: splitLines(text)[range.startLine] },
      ]);
    });
    fc.assert(property, { seed: 8, numRuns: 1000 });
  });

  it('follows its text when that is cut and pasted', () => {
    assert.equal(
      after('f(«first.value», 2)\nx = ', [
        ['first.value', ''],
        ['x = |', 'first.value'],
      ]),
      'f(, 2)\nx = «first.value»',
    );
  });
});

describe('A bookmark on a line', () => {
  const TEXT = 'one();\n  «two(2);»\nthree();';
  for (const [name, edits, expected, text = TEXT] of [
    ['takes in what is typed at its end', [['(2);|', ' // x']], 'one();\n  «two(2); // x»\nthree();'],
    [
      'stays on Enter and Backspace at its end',
      [
        ['(2);|', '\n  '],
        ['(2);|\n  ', ''],
      ],
      TEXT,
    ],
    ['goes down on Enter at its start', [['\n  |', '\n  ']], 'one();\n  \n  «two(2);»\nthree();'],
    ['stays when the next line is joined on', [['(2);|\n', '']], 'one();\n  «two(2);three();»'],
    [
      'keeps to its half when lines are joined and split',
      [
        ['\n  ', ''],
        ['one();|', '\n'],
      ],
      'one();\n«two(2);»\nthree();',
    ],
    ['is lost with its line', [['  two(2);\n', '']], 'one();\nthree();'],
    ['is lost when its line is overwritten', [['two(2);', 'a = b']], 'one();\n  a = b\nthree();'],
    [
      'returns with its line',
      [
        ['  two(2);\n', ''],
        ['three();|', '\n  two(2);'],
      ],
      'one();\nthree();\n  «two(2);»',
    ],
    [
      'remembers a line that was rubbed out letter by letter',
      [...';)2(owt']
        .map((letter, n) => [`\n  ${'two(2);'.slice(0, 6 - n)}|${letter}`, ''])
        .concat([['\n  |', 'two(2);']]),
      TEXT,
    ],
    [
      'is not handed to an equal line',
      [
        ['go();\n', ''],
        ['end', 'the end'],
      ],
      'a\ngo();\nthe end',
      'a\n«go();»\ngo();\nend',
    ],
    [
      'is lost with a closing bracket',
      [
        ['}\n', ''],
        ['end', 'the end'],
      ],
      'if (a) {\n  b();\nthe end',
      'if (a) {\n  b();\n«}»\nend',
    ],
    [
      'goes with a closing bracket that is pasted',
      [
        ['}\n', ''],
        ['c();\n|', '}\n'],
      ],
      'if (a) {\n  b();\nc();\n«}»\nd',
      'if (a) {\n  b();\n«}»\nc();\nd',
    ],
    [
      'does not go to a bracket that is typed elsewhere',
      [
        ['}\n', ''],
        ['c();\n|', '}'],
      ],
      'a() {\n  b();\nd() {\n  c();\n}\n',
      'a() {\n  b();\n«}»\nd() {\n  c();\n\n',
    ],
    ['stays on a word that is completed', [['con', 'console']], 'a\n«console»', 'a\n«con»'],
    [
      'stays on a blank line that is filled',
      [
        ['a\n|', 'x'],
        ['x|', '\n'],
      ],
      'a\n«x»\n\nb',
      'a\n«»\nb',
    ],
  ]) {
    it(name, () => assert.equal(after(text, edits, true), expected));
  }
});

it('Equal lines that several cursors cut and paste keep their own markers', () => {
  const tracked = new TrackedText(['a();', 'log(1);', 'b();', 'c();', 'log(1);', 'd();', '']);
  for (const line of [1, 4]) tracked.track(`was ${line}`, rangeOf(line, 0, line, 7), { ...EXACT, keepsHistory: false });
  tracked.edit([4, 1].map((line) => ({ range: rangeOf(line, 0, line + 1, 0), text: '' })));
  tracked.edit([4, 2].map((line) => ({ range: rangeOf(line, 0, line, 0), text: 'log(1);\n' })));
  assert.deepEqual(
    tracked.takePlacements().map(({ id, range, isLost }) => !isLost && `${id}, is ${range.startLine}`),
    ['was 1, is 2', 'was 4, is 5'],
  );
});
