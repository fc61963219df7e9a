import fc from 'fast-check';
import assert from 'node:assert/strict';
import { connected } from '../../../../src/core/collections';
import { IndependentFixes } from '../../../../src/core/fixes/independentFixes';
import { editsFirst } from '../../../../src/core/fixes/mergeEdits';
import { successorsOf } from '../../../../src/core/fixes/problemMatching';
import { applyEdits } from '../../../../src/core/model/text/applyEdits';
import { editsBack, editsBetween } from '../../../../src/core/model/text/difference';
import { LineIndex, splitLines } from '../../../../src/core/model/text/lines';
import { rangeOf } from '../../../../src/core/model/text/range';
import { indentedLike, plainTextOf } from '../../../../src/core/model/text/snippet';

/** Of the last occurrence if the part ends in `$`. */
function find(text, part) {
  const bare = part.replace(/\$$/, '');
  const start = bare === part ? text.indexOf(bare) : text.lastIndexOf(bare);
  return new LineIndex(text).rangeAt(start, start + bare.length);
}

describe('Two fixes', () => {
  /** A fix is its problem's text, and the text as that fix alone leaves it. */
  for (const [relation, why, text, ...fixes] of [
    [
      'are independent',
      'in their own places',
      'a == b && c == d',
      ['==', 'a === b && c == d'],
      ['==$', 'a == b && c === d'],
    ],
    ['are independent', 'as whole lines', '{\nx;\ny;\n}', ['x', '{\ny;\n}'], ['y', '{\nx;\n}']],
    ['are independent', 'as one import', '\n\n\nx + x', ['x', 'use x\n\n\n\nx + x'], ['x$', 'use x\n\n\n\nx + x']],
    ['interact', 'as quotes that touch', 'echo $a$b', ['$a', 'echo "$a"$b'], ['$b', 'echo $a"$b"']],
    ['interact', 'as one closing bracket', 'f(g(1', ['f', 'f(g(1)'], ['g', 'f(g(1)']],
    ['interact', 'as two imports', 'a\nb\n\n\nx + y', ['x', 'use x\na\nb\n\n\nx + y'], ['y', 'a\nb\nuse y\n\n\nx + y']],
    ['interact', 'as items of a list', 'f(x, k, y)', ['x', 'f(k, y)'], ['y', 'f(x, k)']],
    ['interact', 'as all of an indented block', 'if a:\n x\n y\n', ['x', 'if a:\n y\n'], ['y', 'if a:\n x\n']],
    ['interact', 'by declaring one name', 'n = 1\nn = 2', ['n', 'let n = 1\nn = 2'], ['n$', 'n = 1\nlet n = 2']],
    ['interact', 'by removing the other’s text', 'f { y }', ['f', ''], ['y', 'f { z }']],
  ]) {
    it(`${relation} ${why}`, () => {
      const independent = new IndependentFixes();
      const added = fixes.map(([part, result]) => {
        const subject = part.replace(/\$$/, '');
        const edits = editsBetween(text, result).map((edit) => ({ ...edit, resource: 'a' }));
        const message = /^[nx]$/.test(subject) ? `Unknown '${subject}'` : 'Bad';
        return independent.add({
          resource: 'a',
          range: find(text, part),
          subject,
          message,
          edits,
          lines: splitLines(text),
        });
      });
      assert.deepEqual(added, [true, relation === 'are independent']);
    });
  }
});

describe('After a fix, a problem', () => {
  const findings = (text, ...parts) => ({
    text,
    problems: parts.map((part) => ({ part, kind: 'k', message: 'Bad', range: find(text, part) })),
  });
  const successors = (before, after) => {
    const found = successorsOf(before, after);
    return before.problems.map((problem) => found.get(problem)?.part);
  };
  it('is found inside text that was replaced', () =>
    assert.deepEqual(
      successors(findings('if (a) if (b) f();', 'f()', 'if (b) f();'), findings('if (a) {if (b) f();}', 'f()')),
      ['f()', undefined],
    ));
  it('is not mistaken for one that has moved to its place', () =>
    assert.deepEqual(successors(findings('x\ny\n', 'y', 'x'), findings('y\n', 'y')), ['y', undefined]));
  it('that the fix has not cured is still there', () =>
    assert.deepEqual(successors(findings('x y', 'y', 'x'), findings('(x) y', '(x)', 'y')), ['y', '(x)']));
});

describe('The edits between two texts', () => {
  const text = (eol) =>
    fc
      .array(fc.constantFrom('a', 'word', ' ', '(', '😀', eol), { maxLength: 40 })
      .map((parts) => `${eol}${parts.join('')}`);
  it('turn the one into the other', () => {
    for (const eol of ['\n', '\r\n'])
      fc.assert(
        fc.property(text(eol), text(eol), (a, b) => applyEdits(a, editsBetween(a, b)) === b),
        { seed: 7, numRuns: 500 },
      );
  });
  it('leave alone what is the same', () =>
    assert.deepEqual(
      editsBetween('var a;\nx\nvar b;', 'let a;\nx\nlet b;').map(({ range }) => range),
      [rangeOf(0, 0, 0, 3), rangeOf(2, 0, 2, 3)],
    ));
  it('can be taken back around what was typed since', () => {
    const now = '// new\nlet a = 1;\nlet b;';
    assert.equal(applyEdits(now, editsBack('var a;\nvar b;', 'let a;\nlet b;', now)), '// new\nvar a = 1;\nvar b;');
  });
});

describe('A snippet', () => {
  for (const [snippet, text] of [
    ['f(${1:a}, $2)$0', 'f(a, )'],
    ['${1:outer ${2:inner}} $1 ${2}', 'outer inner outer inner inner'],
    ['${1|one,two|} \\$x {\\} }', 'one $x {} }'],
    ['${TM_FILENAME/(.*)/${1:/upcase}/}${NAME:fallback}', 'fallback'],
  ]) {
    it(`${snippet} inserts ${text}`, () => assert.equal(plainTextOf(snippet), text));
  }
  it('is indented as its file is', () => assert.equal(indentedLike('{\n\tx\n}', '  a', 'b\n  a'), '{\n    x\n  }'));
});

it('The edits of a new file become its text, and those of a renamed file get its present name', () => {
  const insert = (resource) => ({ resource, range: rangeOf(0, 0, 0, 0), text: 'x' });
  const rename = { kind: 'rename', resource: 'from', to: 'to' };
  assert.deepEqual(editsFirst([insert('new'), insert('to')], [{ kind: 'create', resource: 'new', text: '' }, rename]), {
    edits: [insert('from')],
    operations: [{ kind: 'create', resource: 'new', text: 'x' }, rename],
  });
});

it('Items are connected through the keys that they share', () =>
  assert.deepEqual(
    connected(['ab', 'cd', 'x', 'ef', 'de', 'bc'], (item) => item),
    [['ab', 'cd', 'ef', 'de', 'bc'], ['x']],
  ));
