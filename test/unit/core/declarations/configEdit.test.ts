import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import assert from 'node:assert/strict';
import { appendItem, removeItem, replaceItem } from '../../../../src/core/declarations/configEdit';
import { STARTER_CONFIG } from '../../../../src/core/declarations/starterConfig';
import { editsBetween } from '../../../../src/core/model/text/difference';
import { LineIndex } from '../../../../src/core/model/text/lines';
import { REACHES, suppressionFor } from '../../../../src/core/views/newSuppression';
import { at, draft, FOLDERS, load, newStore } from '../../../support/core';

describe('Editing markers.json', () => {
  it('adds a list in the file’s own style', () => {
    const text = '// head\r\n{\r\n\t"rules": [] // none yet\r\n}\r\n';
    assert.equal(
      appendItem(text, 'filters', { id: 'a', files: ['b', 'c'], name: undefined }),
      '// head\r\n{\r\n\t"rules": [], // none yet\r\n\t"filters": [\r\n\t\t{ "id": "a", "files": ["b", "c"] }\r\n\t]\r\n}\r\n',
    );
  });

  it('removes what it added without a trace', () => {
    const text = '{\n  "filters": [\n    { "id": "a" } // first\n  ]\n}\n';
    assert.equal(removeItem(appendItem(text, 'filters', { id: 'b' }), 'filters', 1), text);
  });

  it('works on an empty file, one of comments alone, and the starter file', () => {
    for (const text of ['', '// to do', STARTER_CONFIG])
      assert.ok(load(appendItem(text, 'filters', { id: 'a' })).registry.filters.has('a'));
  });

  it('refuses a file with a syntax error', () =>
    assert.throws(() => appendItem('{ "a" }', 'filters', {}), /syntax error/));

  it('keeps every comment and every other item, however the file is laid out', () => {
    const gap = fc.constantFrom('', ' ', '\n  ', ' /* c */ ', ' // c\n');
    const layout = fc.record({
      gaps: fc.infiniteStream(gap),
      count: fc.nat(3),
      trailing: fc.boolean(),
      index: fc.nat(),
    });
    const property = fc.property(layout, ({ gaps, count, trailing, index }) => {
      const items = Array.from({ length: count }, (_, id) => ({ id }));
      const list = items.map((item) => `~${JSON.stringify(item)}~`).join(',') + (trailing && count > 0 ? ',' : '');
      const text = `~{~"filters":~[${list}~]~}~`.replace(/~/g, () => gaps.next().value);
      const check = (edited, expected) => {
        const errors = [];
        assert.deepEqual(parse(edited, errors, { allowTrailingComma: true }).filters, expected);
        assert.deepEqual([errors, edited.match(/[/*] c/g)], [[], text.match(/[/*] c/g)]);
      };
      check(appendItem(text, 'filters', { id: 9 }), [...items, { id: 9 }]);
      if (count === 0) return;
      check(replaceItem(text, 'filters', index % count, { id: 9 }), items.with(index % count, { id: 9 }));
      check(removeItem(text, 'filters', index % count), items.toSpliced(index % count, 1));
    });
    fc.assert(property, { seed: 8, numRuns: 500 });
  });

  it('keeps the comments inside a replaced item', () => {
    assert.equal(
      replaceItem('{"filters":[{ /* why */ "id": 1 }]}', 'filters', 0, { id: 2 }),
      '{"filters":[/* why */\n{ "id": 2 }]}',
    );
  });

  it('is made by edits that split no character', () => {
    const text = fc.array(fc.constantFrom('a', 'b', '\r\n', '😀', '😁')).map((parts) => parts.join(''));
    const property = fc.property(text, text, (before, after) => {
      const edits = editsBetween(before, after);
      const index = new LineIndex(before);
      const edited = edits.reduceRight(
        (now, { range, text }) =>
          now.slice(0, index.offsetAt(range.startLine, range.startColumn)) +
          text +
          now.slice(index.offsetAt(range.endLine, range.endColumn)),
        before,
      );
      return edited === after && edits.every(({ text }) => text.isWellFormed());
    });
    fc.assert(property, { seed: 9 });
  });
});

describe('The suppression written for a marker', () => {
  for (const path of ['app/[id]/(shop)/a+(b).ts', '!odd/{x,y}/a*.ts', 'top.ts']) {
    for (const message of ['plain', '!bang', '/slashes/', '']) {
      it(`covers "${message}" in ${path}`, () => {
        const marker = newStore().create(
          'lint',
          at(path.split('/').map(encodeURIComponent).join('/')),
          draft(message, { source: 's' }),
        );
        const other = newStore().create('lint', marker.resource, draft('other', { source: 's' }));
        for (const reach of REACHES) {
          const { suppressionOf } = load({ suppressions: [suppressionFor(marker, reach, FOLDERS)] }).registry;
          assert.deepEqual([!!suppressionOf(marker), !!suppressionOf(other)], [true, false], reach);
        }
      });
    }
  }
});
