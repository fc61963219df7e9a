import assert from 'node:assert/strict';
import { ReportFixes } from '../../../../src/core/fixes/independentFixes';
import { rangeOf } from '../../../../src/core/model/text/range';

const fixOf = (range, text = '', edited = range) => ({
  resource: 'a',
  range,
  edits: [{ resource: 'a', range: edited, text }],
});
const deletion = (line) => fixOf(rangeOf(line, 4, line, 10), '', rangeOf(line, 0, line + 1, 0));

/** Which of some lines may be deleted, when their fixes are offered in turn. */
function deletable(text, lines, isAsSeen = true) {
  const fixes = new ReportFixes(text.split('\n'), isAsSeen);
  return lines.filter((line) => fixes.add(deletion(line)));
}

describe('The fixes of a report that cannot be asked again', () => {
  for (const [name, text, lines, wanted] of [
    ['side by side', 'if X:\n    import a\n    import b\nf()', [1, 2], [1]],
    ['with a comment between', 'if X:\n    import a\n\n    # b\n    import b\n\nf()', [1, 4], [1]],
    ['at the end of the file', 'if X:  # why\n    import a\n\n    import b\n', [1, 3], [1]],
    ['in an inner block', 'def f():\n    if X:\n        import a\n\n        import b\n    g()', [2, 4], [2]],
  ])
    it(`never empty a block: ${name}`, () => assert.deepEqual(deletable(text, lines), wanted));

  it('do not empty a block that an earlier fix has left with one statement', () =>
    assert.deepEqual(deletable('if X:\n    import b\nf()', [1], false), []));

  it('are all made where a statement stays, or outside a block', () => {
    assert.deepEqual(deletable('if X:\n    import a\n    f()\n    import b\n', [1, 3]), [1, 3]);
    assert.deepEqual(deletable('import a\nimport b\nimport c\n', [0, 1, 2]), [0, 1, 2]);
  });

  it('leave out the inner of two nested problems', () => {
    const fixes = new ReportFixes(['for (;;) if (r) n++;'], true);
    assert.equal(fixes.add(fixOf(rangeOf(0, 9, 0, 20), '{if (r) n++;}')), true);
    assert.equal(fixes.add(fixOf(rangeOf(0, 16, 0, 20), '{n++;}')), false);
  });

  it('may share one edit', () => {
    const fixes = new ReportFixes(['import a, b'], true);
    const shared = (column) => fixOf(rangeOf(0, column, 0, column + 1), '', rangeOf(0, 0, 1, 0));
    assert.deepEqual([fixes.add(shared(7)), fixes.add(shared(10))], [true, true]);
  });
});
