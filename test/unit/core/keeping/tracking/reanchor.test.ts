import fc from 'fast-check';
import assert from 'node:assert/strict';
import { reanchor } from '../../../../../src/core/keeping/tracking/reanchor';
import { anchorAmong } from '../../../../../src/core/model/text/anchor';
import { contentRange, splitLines, textIn } from '../../../../../src/core/model/text/lines';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { mark, parseMarked } from '../../../../support/notation';

/** Each case is a name, the old text and the new. A new text without «» means that the marker is unplaced. */
function cases(title, rows, firstLine = 0) {
  describe(title, () => {
    for (const [name, marked, expected] of rows) {
      it(name, () => {
        const old = parseMarked(marked);
        const { startLine, endLine } = old.range;
        const range = { ...old.range, startLine: startLine + firstLine, endLine: endLine + firstLine };
        const { lines } = anchorAmong(splitLines(old.text), firstLine, range);
        const { text } = parseMarked(expected);
        assert.equal(mark(text, reanchor(lines, splitLines(text), [range])[0]), expected);
      });
    }
  });
}

// prettier-ignore
cases('Re-anchoring unchanged lines', [
  ['lines are added above', 'a();\n«b();»', 'x();\ny();\na();\n«b();»'],
  ['one of several equal lines', 'a();\nf();\nb();\n«f();»', 'x();\na();\nf();\nb();\n«f();»\ny();'],
  ['a brace stays with its block', 'if (a) {\n  b();\n«}»', 'if (a) {\n  b();\n  if (c) {\n    d();\n  }\n«}»'],
  ['a brace is not taken by a new block', 'f() {\n  a();\n«}»\nz();', 'f() {\n  a();\n«}»\ng() {\n  b();\n}\nz();'],
  ['a brace goes with its deleted block', 'f() {\n  a();\n}\ng() {\n  b();\n«}»\nz();', 'f() {\n  a();\n}\nz();'],
  ['the brace of a removed wrapper', 'f() {\n  if (x) {\n    a();\n  «}»\n}', 'f() {\n  a();\n}'],
  ['an annotation stays with its method', 'a;\n\n@Test\nf() {}\n\n«@Test»\ng() {}', 'a;\n\n«@Test»\ng() {}'],
  ['an annotation goes with its method', 'a;\n\n«@Test»\nf() {}\n\n@Test\ng() {}', 'a;\n\n@Test\ng() {}'],
  ['a comment opener stays with its comment', 'a;\n«/**»\n * Old.\n */\nf();', 'a;\n/**\n * New.\n */\ng();\n«/**»\n * Old.\n */\nf();'],
  ['a blank line', 'a();\n«»\nb();', 'x();\na();\n«»\nb();'],
  ['a text without words', '+-\n«<>»\n..', '+-\n«<>»\n..\n!!'],
]);

// prettier-ignore
cases('Re-anchoring moved lines', [
  ['a line moves down', '«a();»\nb();\nc();', 'b();\nc();\n«a();»'],
  ['lines are sorted', 'pear\n«fig»\napple\nkiwi', 'apple\n«fig»\nkiwi\npear'],
  ['lines are reversed', '«a»\nb\nc\nd', 'd\nc\nb\n«a»'],
  ['a line moves into a block', '«save(x);»\nif (ok) {\n  log();\n}', 'if (ok) {\n  log();\n  «save(x);»\n}'],
  ['functions with equal bodies swap', 'f() {\n  «return 0;»\n}\ng() {\n  return 0;\n}', 'g() {\n  return 0;\n}\nf() {\n  «return 0;»\n}'],
  ['a lookalike takes its place', 'a();\n«send(user, mail);»\nb();\nc();', 'a();\nsend(order, post);\nb();\nc();\n«send(user, mail, 1);»'],
  ['a line moves and changes', '«const total = price * count + tax;»\na();\nb();', 'a();\nb();\n«let total = price * count + tax;»'],
]);

// prettier-ignore
cases('Re-anchoring reformatted lines', [
  ['quotes and semicolons', "a('x');\n«b('y');»", 'a("x")\n«b("y")»'],
  ['a wrapped statement', 'a();\n«call(one, two);»', 'a();\n«call(»\n  one,\n  two,\n);'],
  ['the start of a line', 'a();\n«»  call(one, two);', 'a();\n«»call(\n  one,\n  two,\n);'],
  ['a word in a wrapped statement', 'call(one, «two»);', 'call(\n  one,\n  «two»,\n);'],
  ['a call in a wrapped statement', 'x = «call(one, two)»;', 'x = «call(\n  one,\n  two,\n)»;'],
  ['a joined line', 'call(\n  one,\n  «two,»\n);\nb();', '«call(one, two);»\nb();'],
  ['a joined bracket', 'call(\n  one,\n«);»\nb();', '«call(one);»\nb();'],
  ['several lines are joined', 'x = «[\n  1,\n  2,\n]»;', 'x = «[1, 2]»;'],
  ['a string with other quotes', "f(«'a b'», 1)", 'f( «"a b"», 1 )'],
  ['parentheses are added', 'map(«x» => x + 1)', 'map((«x») => x + 1)'],
  ['a brace moves up', 'if (a)\n«{»\n  b();\n}', '«if (a) {»\n  b();\n}'],
  ['a comment is refilled', '// one two\n// «three» four', '// one two «three»\n// four'],
]);

// prettier-ignore
cases('Re-anchoring changed lines', [
  ['an argument is added', 'a();\n«send(user);»\nb();', 'a();\n«send(user, options, true);»\nb();'],
  ['among new lines', 'a();\n«let sum = add(x, y);»\nb();', 'a();\ncheck(x);\n«const sum = add(x, y, z);»\nlog(sum);\nb();'],
  ['a renamed identifier', 'let count = 0;\nwork();\n«count++;»', 'let total = 0;\nwork();\nreset();\n«total++;»'],
  ['split and changed', 'a();\n«if (ready && !busy) start(job);»', 'a();\n«if (ready && !busy) {»\n  start(job, 1);\n}'],
  ['merged and changed', 'let name;\n«name = read(file);»\nb();', '«const name = read(file);»\nb();'],
  ['commented out', 'a();\n«launch(rocket);»', 'a();\n«// launch(rocket);»'],
  ['the word that replaced it', 'let «count» = size(list);', 'let «total» = size(list);'],
  ['part of a word', 'f(max«Size», 1);', 'g(0, max«Size», 1);'],
  ['swapped arguments', 'copy(«source», target);', 'copy(target, «source»);'],
  ['a cursor', 'let a = «»f(1);', 'const a = «»f(1);'],
  ['a block that grows', '«if (a) {\n  b();\n}»\nc();', 'x();\n«if (a) {\n  b();\n  d();\n}»\nc();'],
  ['a range that loses its first line', '«a();\nb();\nc();»\nd();', '«b();\nc();»\nd();'],
  ['whole lines', '«a();\nb();\n»c();', 'x();\n«a();\nb();\n»y();\nc();'],
]);

// prettier-ignore
cases('Re-anchoring deleted lines', [
  ['deleted', 'a();\n«b();»\nc();', 'a();\nc();'],
  ['replaced by something else', 'a();\n«save(user);»\nc();', 'a();\nreturn 1;\nc();'],
  ['beside a similar line', 'add(item, 1);\n«add(item, 2);»\nc();', 'add(item, 1);\nc();'],
  ['with a copy elsewhere', 'f() {\n  «return 0;»\n}\ng() {\n  return 0;\n}', 'f() {\n}\ng() {\n  return 0;\n}'],
  ['a similar line is typed nearby', 'a();\n«log(user.name);»\nb();\nc();', 'a();\nb();\nlog(order.id);\nc();'],
  ['a word of a line', 'send(user, «force», 1);', 'send(user, 1);'],
  ['everything', '«a();»\nb();', ''],
]);

// prettier-ignore
cases('Re-anchoring from a few known lines', [
  ['the only copy', '«run();»', 'a();\n«run();»\nb();'],
  ['the nearest copy', '«run();»', 'run();\na();\nb();\nc();\nd();\n«run();»\ne();\nf();\ng();\nrun();'],
  ['the copy with the best context', 'a();\n«run();»\nb();', 'a();\n«run();»\nb();\nc();\nd();\nrun();\ne();'],
  ['wrapped', '«run(one, two);»', 'a();\n«run(»\n  one,\n  two,\n);'],
  ['joined with lines that are not known', '  beta,\n  «gamma,»\n  delta,', 'a();\nb();\nc();\n«f(alpha, beta, gamma, delta, omega);»'],
  ['changed between its neighbours', 'a();\n«run(one);»\nb();', 'x();\na();\n«run(one, two);»\nb();\ny();'],
  ['deleted, with a similar line elsewhere', 'a();\n«run(one, 1);»\nb();', 'a();\nb();\nc();\nd();\nrun(one, 2);'],
  ['deleted, with copies elsewhere', 'open();\n«stop();»\nclose();', 'stop();\nx();\nopen();\nclose();\ny();\nstop();'],
  ['deleted, with nothing to go by', '«run(one, 1);»', 'a();\nb();\nc();\nd();\nrun(one, 2);'],
  ['a brace', '  b();\n«}»\nc();', 'f() {\n  a();\n}\ng() {\n  b();\n«}»\nc();'],
], 4);

describe('Re-anchoring any text', () => {
  const check = (property) => fc.assert(property, { seed: 4, numRuns: 300 });
  const allLines = (lines) => lines.map((text, line) => contentRange(line, text));
  const linesFound = (before, after) => reanchor(before, after, allLines(before)).map((range) => range?.startLine);
  const piece = fc.constantFrom('a', 'bb', 'if', ' ', '  ', '(', ')', '{', '}', ';', '/*', '😀', 'é');
  const text = fc.array(
    fc.array(piece, { maxLength: 6 }).map((parts) => parts.join('')),
    { minLength: 1, maxLength: 30, size: 'max' },
  );
  const statements = fc
    .uniqueArray(fc.nat(999), { minLength: 2, maxLength: 40, size: 'max' })
    .map((ids) => ids.map((id) => `call(item${id}, ${id % 3});`));
  const withSome = (options) => statements.chain((all) => fc.tuple(fc.constant(all), options(all)));

  it('leaves the lines of an unchanged text alone', () => {
    check(
      fc.property(text, (lines) => assert.deepEqual(reanchor(lines, [...lines], allLines(lines)), allLines(lines))),
    );
  });

  it('gives only ranges that lie in the new text', () => {
    const point = fc.tuple(fc.nat(31), fc.nat(14));
    const range = fc
      .tuple(point, point)
      .map((ends) => rangeOf(...ends.sort((a, b) => a[0] - b[0] || a[1] - b[1]).flat()));
    check(
      fc.property(text, text, fc.array(range, { minLength: 10 }), (before, other, ranges) => {
        const after = before.map((line, n) => (n % 3 === 0 ? (other[n] ?? line) : line)).concat(other.slice(0, 2));
        for (const found of reanchor(before, after, ranges).filter(Boolean)) {
          const { startLine, startColumn, endLine, endColumn } = found;
          assert.ok(
            startColumn >= 0 && startColumn <= after[startLine].length && endColumn <= after[endLine].length,
            JSON.stringify(found),
          );
          assert.ok(startLine < endLine || (startLine === endLine && startColumn <= endColumn));
        }
      }),
    );
  });

  it('follows lines through any shuffle, and gives a deleted line to none that is left', () => {
    check(
      fc.property(withSome(fc.shuffledSubarray), ([before, after]) => {
        const expected = before.map((line) => (after.includes(line) ? after.indexOf(line) : undefined));
        assert.deepEqual(linesFound(before, after), expected);
      }),
    );
  });

  it('keeps to its word wherever the lines are broken', () => {
    const gaps = fc.array(fc.constantFrom(' ', ' ', '\n', '\n  ', ',\n', '\n}\n'), { minLength: 40, maxLength: 40 });
    const words = fc.array(fc.constantFrom('a', 'b', 'cc'), { minLength: 1, maxLength: 40, size: 'max' });
    check(
      fc.property(words, gaps, gaps, fc.nat(), (list, oldGaps, newGaps, pick) => {
        const laidOut = (between) =>
          parseMarked(
            list.map((word, n) => `(${n === pick % list.length ? `«${word}»` : word})${between[n]}`).join(''),
          );
        const [old, now] = [laidOut(oldGaps), laidOut(newGaps)];
        assert.deepEqual(reanchor(splitLines(old.text), splitLines(now.text), [old.range]), [now.range]);
      }),
    );
  });

  it('tells thousands of identical lines apart by counting', () => {
    const before = Array.from({ length: 5000 }, () => 'count += 1;');
    const after = ['first();', ...before.slice(0, 2000), 'middle();', ...before.slice(2000), 'last();'];
    assert.deepEqual(
      linesFound(before, after),
      before.map((_, line) => line + (line < 2000 ? 1 : 2)),
    );
  });

  it('finds a word in a huge line, and leaves it unplaced past the part that is compared', () => {
    const line = `start(); ${'x = 1; '.repeat(100_000)}end();`;
    const after = [`go(); ${line}`];
    const ranges = [rangeOf(0, 0, 0, 5), rangeOf(0, line.length - 6, 0, line.length - 3)];
    assert.deepEqual(
      reanchor([line], after, ranges).map((range) => range && textIn(after, range)),
      ['start', undefined],
    );
  });
});

it('keeps the length of a range that reaches past the known lines', () => {
  const { lines, range } = anchorAmong(['function total() {', '  let sum = 0;'], 10, rangeOf(10, 9, 14, 1));
  const after = splitLines('a();\nfunction total() {\n  let sum = 0;\n  b();\n  c();\n}\nd();');
  assert.deepEqual(reanchor(lines, after, [range]), [rangeOf(1, 9, 5, 1)]);
});

it('follows a word out of a minified line', () => {
  const after = Array.from({ length: 500 }, (_, n) => `  call(item${n});`);
  const { text, range } = parseMarked(after.join('').replaceAll(' ', '').replace('item321', '«$&»'));
  assert.deepEqual(reanchor([text], after, [range]), [rangeOf(321, 7, 321, 14)]);
});
