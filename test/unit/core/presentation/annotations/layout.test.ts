import fc from 'fast-check';
import assert from 'node:assert/strict';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { annotate, lineDecorations, rulerDecorations } from '../../../../../src/core/presentation/annotations/layout';
import { marker, registryOf } from './fixtures';

const TYPES = ['text', 'task', 'bookmark'];
const look = { highlight: true, overviewRuler: true };
const registry = registryOf({ annotations: TYPES.map((type, layer) => ({ type, layer, ...look })) });
const at = (type, line, from, to) => marker(type, {}, { range: rangeOf(line, from, line, to) });
const strokes = (part, markers) =>
  lineDecorations(annotate(markers, registry)).filter((stroke) => stroke.part === part);

it('paints each character once, in its highest layer', () => {
  const span = fc.record({ layer: fc.nat(2), from: fc.nat(15), length: fc.integer({ min: 1, max: 8 }) });
  const property = fc.property(fc.array(span), (spans) => {
    const painted = strokes(
      'text',
      spans.map(({ layer, from, length }) => at(TYPES[layer], 0, from, from + length)),
    );
    for (let column = 0; column < 24; column++) {
      const layers = spans
        .filter(({ from, length }) => from <= column && column < from + length)
        .map(({ layer }) => layer);
      const here = painted.filter(({ range }) => range.startColumn <= column && column < range.endColumn);
      assert.deepEqual(
        here.map(({ style }) => style.layer),
        layers.sort().slice(-1),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('marks one character for an empty range', () => {
  assert.deepEqual(strokes('text', [at('text', 0, 3, 3)])[0].range, rangeOf(0, 3, 0, 4));
});

it('thins 10,000 ruler marks to 1,000, and keeps the one on top', () => {
  const markers = [...Array.from({ length: 10_000 }, (_, line) => at('text', line, 0, 1)), at('bookmark', 4567, 0, 1)];
  const marks = rulerDecorations(annotate(markers, registry), 10_000);
  assert.equal(marks.length, 1000);
  assert.deepEqual(
    marks.filter(({ style }) => style.layer === 2).map(({ range }) => range.startLine),
    [4567],
  );
});
