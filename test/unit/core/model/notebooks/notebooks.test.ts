import fc from 'fast-check';
import assert from 'node:assert/strict';
import { TrackedNotebook } from '../../../../../src/core/keeping/tracking/trackedNotebook';
import { cellOf, cellResource } from '../../../../../src/core/model/markers/notebookCells';
import { MarkerStore } from '../../../../../src/core/model/markers/store';
import { TypeHierarchy } from '../../../../../src/core/model/markers/typeHierarchy';
import { withSources } from '../../../../../src/core/model/notebooks/cellSources';
import { cellsOf } from '../../../../../src/core/model/notebooks/ipynb';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { ipynb } from '../../../../support/notebooks';

it('reads each cell in its own language, whether its source is a string or a list', () => {
  const text = ipynb('a\nb', { source: 'c\nd' }, { cell_type: 'markdown', source: ['# e'] }, '%%sql\nf', {
    source: 'g',
    metadata: { vscode: { languageId: 'javascript' } },
  });
  assert.deepEqual(
    cellsOf(`\ufeff${text}`).map(({ language, source }) => `${language} ${source}`),
    ['python a\nb', 'python c\nd', 'markdown # e', 'sql %%sql\nf', 'javascript g'],
  );
  const old = { worksheets: [{ cells: [{ input: ['h'] }] }], metadata: { kernelspec: { language: 'R' } } };
  assert.deepEqual(cellsOf(JSON.stringify(old)), [{ language: 'r', source: 'h' }]);
  for (const other of ['[]', '{"cells": 1}', text.slice(0, 90)]) assert.equal(cellsOf(other), undefined);
});

it('writes new sources as Jupyter would, and touches nothing else', () => {
  const cell = fc.oneof(fc.stringMatching(/^[a"é\\\n]{1,12}$/), fc.record({ source: fc.string() }));
  const property = fc.property(
    fc.array(cell, { minLength: 1 }),
    fc.nat(),
    fc.stringMatching(/^[b"\n]{0,9}$/),
    (cells, n, source) => {
      const index = n % cells.length;
      const expected = cells.with(index, typeof cells[index] === 'string' ? source : { source });
      assert.equal(withSources(ipynb(...cells), new Map([[index + 1, source]])), ipynb(...expected));
    },
  );
  fc.assert(property, { seed: 16 });
});

it('keeps a marker on its line while cells that are all alike are added, moved, split and joined', () => {
  const step = fc.tuple(fc.constantFrom('add', 'move', 'split', 'join'), fc.nat(), fc.nat());
  const property = fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
    const types = new TypeHierarchy([]);
    const store = new MarkerStore({ now: () => 0, newId: () => 'id', types: () => types });
    const notebook = new TrackedNotebook('file:///a.ipynb/#cells', store);
    const newCell = (lines = [{ text: 'fit(x)' }, { text: 'score(x)' }]) => ({ lines });
    const cells = [newCell(), newCell(), newCell()];
    const marked = cells[1].lines[1];
    const show = () =>
      notebook.setCells(cells.map((cell) => ({ identity: cell, lines: cell.lines.map(({ text }) => text) })));
    const endOf = ({ lines }) => [lines.length - 1, lines.at(-1).text.length];
    show();
    const draft = { type: 'bookmark', range: rangeOf(1, 0, 1, 8), attributes: {}, details: { wholeLine: true } };
    notebook.follow(store.create('user', cellResource('file:///a.ipynb', 2), draft), true);

    for (const [kind, a, b] of steps) {
      const at = a % cells.length;
      const [cell, next] = cells.slice(at);
      if (kind === 'add') cells.splice(at, 0, newCell());
      if (kind === 'move') cells.splice(b % cells.length, 0, ...cells.splice(at, 1));
      if (kind === 'split' && cell.lines.length > 1) {
        const end = endOf(cell);
        const tail = cell.lines.splice(1 + (b % (cell.lines.length - 1)));
        notebook.editCell(at + 1, [{ range: rangeOf(...endOf(cell), ...end), text: '' }], cell.lines.length);
        notebook.report();
        cells.splice(at + 1, 0, newCell(tail));
      }
      if (kind === 'join' && next) {
        const edit = {
          range: rangeOf(...endOf(cell), ...endOf(cell)),
          text: next.lines.map(({ text }) => `\n${text}`).join(''),
        };
        cell.lines.push(...next.lines);
        notebook.editCell(at + 1, [edit], cell.lines.length);
        notebook.report();
        cells.splice(at + 1, 1);
      }
      show();
      notebook.report();
      const { resource, range, unplaced } = store.get('id');
      assert.ok(!unplaced && cells[cellOf(resource) - 1].lines[range.startLine] === marked);
    }
  });
  fc.assert(property, { seed: 16, numRuns: 300 });
});
