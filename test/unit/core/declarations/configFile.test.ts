import fc from 'fast-check';
import assert from 'node:assert/strict';
import { STARTER_CONFIG } from '../../../../src/core/declarations/starterConfig';
import { at, draft, load, newStore, ROOT } from '../../../support/core';
import { mark, parseMarked } from '../../../support/notation';

describe('A mistake in markers.json', () => {
  for (const [marked, message] of [
    ['{ "rules": [] «"views"»: [] }', /Syntax error: comma expected/],
    ['{ "rules": [{ "id": "a", "pattern": «"\\w"» }] }', /backslash in a JSON string must be doubled/],
    ['«[]»', /Expected object/],
    ['{ «"rule"»: [] }', /Unknown key "rule". Did you mean "rules"\?/],
    ['{ "rules": [], «"rules"»: [] }', /given twice/],
    ['{ "rules": «{}» }', /Wrong value for "rules". Expected array/],
    ['{ "rules": [«{» "id": "a" }] }', /"pattern" is missing/],
    ['{ "rules": [{ "id": "a", "pattern": «"("» }] }', /Unterminated group/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "severity": «"fatal"» }] }', /"error", "warning", "info", "hint"/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "files": ["x", «1»] }] }', /Expected string/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "flags": «"iy"» }] }', /"y" is no flag/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "flags": «"uv"» }] }', /exclude each other/],
    ['{ "rules": [{ "id": "a", "pattern": «"{"», "flags": "u" }] }', /Invalid regular expression/],
    ['{ "rules": [{ "id": "a", "pattern": "(a)", "group": «2» }] }', /has no group 2/],
    ['{ "rules": [{ "id": "a", "pattern": "(?<n>a)", "group": «"m"» }] }', /has no group "m"/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "in": «"strings"» }] }', /"comments", "code"/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "contentType": ["c", «"pyton"»] }] }', /Did you mean "python"/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "attributes": { "code": «1» } }] }', /comes from the rule's "id"/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "helpUrl": «"command:x"» }] }', /is a web address/],
    [
      '{ "rules": [{ "id": "a", "pattern": "a", "fix": [{ "label": "L", "replace": "" }, { "label": «"L"», "replace": "" }] }] }',
      /already has a fix/,
    ],
    ['{ "rules": [{ "id": "a", "pattern": "a", "fix": [«{» "label": "L" }] }] }', /"replace" is missing/],
    ['{ "rules": [{ "id": "a", "pattern": "a", "type": «"task"» }] }', /not a subtype of "problem"/],
    ['{ "rules": [{ "id": "a", "pattern": "a" }, { "id": «"a"», "pattern": "b" }] }', /already used/],
    [
      '{ "rules": [{ "id": "a", "pattern": "a", "fix": { "label": "l", "replace": "", «"lable"»: 1 } }] }',
      /Unknown key/,
    ],
    [
      '{ "markerTypes": [{ "id": "a", "super": [«"problm"»] }] }',
      /Unknown marker type "problm". Did you mean "problem"/,
    ],
    ['{ "markerTypes": [{ "id": "a", "super": «"a"» }] }', /cycle: a → a/],
    ['{ "markerTypes": [{ "id": "a", "super": ["b"] }, { "id": "b", "super": ["task", «"a"»] }] }', /cycle: b → a → b/],
    ['{ "markerTypes": [{ "id": «"task"» }] }', /built-in type/],
    ['{ "groupings": [{ "id": "g", "view": «"nope"» }] }', /Unknown view/],
    [
      '{ "groupings": [{ "id": "g", "attributeGroupings": [{ "attribute": "a", "mappings": { "x": «"e"» } }] }] }',
      /Unknown entry "e"/,
    ],
    [
      '{ "groupings": [{ "id": "g", "attributeGroupings": [{ "attribute": "a", "default": «"e"» }] }] }',
      /Unknown entry/,
    ],
    ['{ "views": [{ "id": "v", "fields": [{ "id": «"nope"» }] }] }', /Unknown field/],
    ['{ "views": [{ "id": "v", "fields": [{ "id": "path", "visible": «"no"» }] }] }', /Expected boolean/],
    ['{ "views": [{ "id": "v", "defaultGrouping": «"nope"» }] }', /Unknown grouping/],
    ['{ "filters": [{ "id": "f", "description": «"/(/"» }] }', /Invalid regular expression/],
    ['{ "suppressions": [«{ "reason": "everything" }»] }', /at least one of/],
    ['{ /* \ufffd */ "rules": [{ "id": "a", "pattern": "caf«\ufffd»" }] }', /Save it as UTF-8/],
    ['{ "version": «2» }', /Expected 1/],
  ]) {
    it(marked, () => {
      const { text } = parseMarked(marked);
      const { mistakes } = load(text);
      assert.deepEqual(
        mistakes.map(({ range }) => mark(text, range)),
        [marked],
      );
      assert.match(mistakes[0].message, message);
    });
  }

  it('costs only the item that holds it, and later items keep their places', () => {
    const text = '{ "rules": [7, { "id": "ok", "pattern": "a", "typo": 1 }, { "id": "b", "pattern": "[" }] }';
    const { registry, mistakes } = load(text);
    assert.deepEqual(
      registry.rules.get(ROOT).map(({ value }) => value.id),
      ['ok'],
    );
    assert.deepEqual(
      mistakes.map(({ range }) => text.slice(range.startColumn, range.endColumn)),
      ['7', '"typo"', '"["'],
    );
  });

  it('never widens a suppression', () => {
    const { registry } = load({ suppressions: [{ source: 'ts', cod: '1108' }, { code: '2' }] });
    const store = newStore();
    const isSuppressed = (code) =>
      registry.suppressionOf(store.create('lint', at('a.ts'), draft('m', { source: 'ts', code }))) !== undefined;
    assert.deepEqual(['1', '2'].map(isSuppressed), [false, true]);
  });

  it('is never a crash, whatever the JSON', () => {
    const key = fc.constantFrom(
      'id',
      'super',
      'types',
      'fields',
      'view',
      'entries',
      'pattern',
      'files',
      '__proto__',
      'constructor',
    );
    const item = fc.dictionary(key, fc.jsonValue({ maxDepth: 2 }));
    const list = fc.constantFrom('markerTypes', 'views', 'groupings', 'filters', 'rules', 'suppressions', 'categories');
    const property = fc.property(fc.dictionary(list, fc.array(item)), (config) =>
      load(config).registry.views.has('problems'),
    );
    fc.assert(property, { seed: 3, numRuns: 300 });
    assert.match(load('['.repeat(100_000)).mistakes[0].message, /nested too deeply/);
  });

  it('is not in an empty file, nor in the starter file or its examples', () => {
    const uncommented = STARTER_CONFIG.replace(/^( {4})\/\/ /gm, '$1');
    for (const text of ['', '// nothing', STARTER_CONFIG, uncommented]) assert.deepEqual(load(text).mistakes, []);
    assert.equal(load(uncommented).registry.rules.get(ROOT).length, 1);
  });
});
