import fc from 'fast-check';
import assert from 'node:assert/strict';
import {
  commonAncestorOf,
  ELEMENT_KINDS,
  formatHandle,
  parseHandle,
  qualifiedNameOf,
} from '../../../../../src/core/keeping/elements/elementHandle';
import { findSymbol, memberOf } from '../../../../../src/core/keeping/elements/markerElement';
import { Outline, OutlineCache } from '../../../../../src/core/keeping/elements/outline';
import { textIn } from '../../../../../src/core/model/text/lines';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { at, draft, newStore } from '../../../../support/core';
import { parseMarked } from '../../../../support/notation';

/** 'class A { method b { } }' as a server reports it, in a tree or a flat list. */
function outlineOf(marked, form = 'tree') {
  const { text } = parseMarked(marked);
  const all = [];
  const stack = [{ children: [], range: undefined }];
  for (const { 0: token, 1: kind, 2: name, index } of text.matchAll(/(\w+) (\S+) \{|\}/g)) {
    if (token === '}') {
      stack.pop().range.endColumn = index + 1;
      continue;
    }
    const start = index + kind.length + 1;
    const symbol = {
      name,
      kind,
      range: rangeOf(0, index, 0, 0),
      nameRange: rangeOf(0, start, 0, start + name.length),
      children: [],
    };
    stack.at(-1).children.push(symbol);
    stack.push(symbol);
    all.unshift({ name, kind, range: symbol.range });
  }
  return new Outline(form === 'tree' ? stack[0].children : all, [text], 1);
}
const nameOf = (handle) => handle && qualifiedNameOf(handle);

describe('A handle', () => {
  it('has a fixed string form', () => {
    const { bodies } = outlineOf('class A/B { method m { } field m { } method m { } }');
    assert.deepEqual(
      bodies.map(({ handle }) => formatHandle(handle)),
      ['class:A%2FB', 'class:A%2FB/method:m', 'class:A%2FB/field:m', 'class:A%2FB/method:m#2'],
    );
  });

  it('comes back from it, whatever its names', () => {
    const name = fc.string({ unit: fc.constantFrom(...'a%/#:25F3\né') });
    const step = fc.record({
      name,
      kind: fc.constantFrom(...ELEMENT_KINDS),
      occurrence: fc.integer({ min: 1, max: 12 }),
    });
    const property = fc.property(fc.array(step, { minLength: 1 }), (steps) => {
      const handle = steps.reduce((parent, one) => ({ parent, ...one }), undefined);
      assert.deepEqual(parseHandle(formatHandle(handle)), handle);
    });
    fc.assert(property, { seed: 4 });
  });

  it('is not made of other text', () => {
    for (const text of ['', 'Cart', 'thing:Cart', 'class:A/', 'class:A#0']) assert.equal(parseHandle(text), undefined);
  });

  for (const [a, b, common] of [
    ['class:A/method:m', 'class:A/method:m#2', 'A'],
    ['class:A', 'class:A/method:m', 'A'],
    ['class:A/method:m', 'class:A', 'A'],
    ['class:A/method:m', 'class:B/method:m', undefined],
  ]) {
    it(`${a} shares ${common} with ${b}`, () =>
      assert.equal(nameOf(commonAncestorOf(parseHandle(a), parseHandle(b))), common));
  }
});

for (const form of ['tree', 'flat list']) {
  describe(`In a ${form} of symbols`, () => {
    for (const [marked, innermost, member] of [
      ['class A { method m { «x» } }', 'A.m', 'A.m'],
      ['class A { method m { } «x» method n { } }', 'A', 'A'],
      ['class A { field f { «x» } }', 'A.f', 'A.f'],
      ['function f { variable v { «x» } }', 'f.v', 'f'],
      ['function f { function <function> { «x» } }', 'f.<function>', 'f'],
      ['variable o { method m { «x» } }', 'o.m', 'o.m'],
    ]) {
      it(`${marked} is at ${innermost}, in ${member}`, () => {
        const { text, range } = parseMarked(marked);
        const outline = outlineOf(marked, form);
        const body = outline.at({ line: 0, column: range.startColumn });
        assert.deepEqual([nameOf(body.handle), nameOf(memberOf({ range }, outline))], [innermost, member]);
        if (!body.handle.name.startsWith('<')) assert.equal(textIn([text], body.nameRange), body.handle.name);
      });
    }
  });
}

it('Symbols that cover only their names are nested by their container', () => {
  const symbols = [
    { name: 'A', kind: 'class', range: rangeOf(0, 0, 0, 1) },
    { name: 'm', kind: 'method', range: rangeOf(1, 0, 1, 1), containerName: 'A' },
  ];
  assert.equal(nameOf(new Outline(symbols, ['A', 'm'], 1).at({ line: 1, column: 0 }).handle), 'A.m');
});

describe('A bookmark on class:A/method:m', () => {
  const previous = outlineOf('class A { method m { } } class B { method m { } }');
  for (const [change, marked, expected] of [
    ['is lost by the text', 'class A { field f { } method m { } }', 'class:A/method:m'],
    ['lands on a lookalike', 'class B { method «m» { } } class A { method m { } }', 'class:A/method:m'],
    ['is renamed', 'class A { method «n» { } }', 'class:A/method:n'],
    ['has its class renamed', 'class C { method «m» { } }', 'class:C/method:m'],
    ['gets an overload', 'class A { method m { } method «m» { } }', 'class:A/method:m#2'],
    ['changes its kind', 'class A { property m { } }', 'class:A/property:m'],
    ['is deleted', 'class A { } class B { method «m» { } }', undefined],
  ]) {
    it(`that ${change} is on ${expected}`, () => {
      const { range } = parseMarked(marked);
      const marker = { range, unplaced: !range, attributes: { symbol: 'class:A/method:m' } };
      const body = findSymbol(marker, outlineOf(marked), previous);
      assert.equal(body && formatHandle(body.handle), expected);
    });
  }
});

it('The cache of outlines drops what was used longest ago', () => {
  const cache = new OutlineCache(4);
  for (const key of 'abac') if (!cache.get(key)) cache.set(key, outlineOf('class A { method m { } }'));
  assert.deepEqual(
    [...'abc'].filter((key) => cache.get(key)),
    ['a', 'c'],
  );
});

it('A rescan keeps a marker’s element, and changes nothing', () => {
  const store = newStore();
  const [{ id }] = store.replace('scan', at('a'), [draft('x')]);
  const labelled = store.update(id, { element: 'A.m' });
  assert.equal(store.replace('scan', at('a'), [draft('x')])[0], labelled);
  assert.equal(store.replace('scan', at('a'), [draft('x', { line: 3 })])[0].element, 'A.m');
});
