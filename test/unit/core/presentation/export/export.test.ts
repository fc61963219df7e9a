import fc from 'fast-check';
import assert from 'node:assert/strict';
import { EXPORT_FORMATS, toTextLine } from '../../../../../src/core/presentation/export/formats';
import { toSarif } from '../../../../../src/core/presentation/export/sarif';
import { Listing } from '../../../../../src/core/presentation/listings/listing';
import { planView } from '../../../../../src/core/presentation/listings/viewPlan';
import { readReport } from '../../../../../src/core/sources/tools/reading/readReport';
import { NO_FOCUS } from '../../../../../src/core/views/filterScope';
import { at, draft, load, newStore } from '../../../../support/core';

const { registry } = load();

function exported(format, message) {
  const marker = newStore().create(
    'lint',
    at('src/a%20b.ts'),
    draft(message, { severity: 'error', line: 2, code: '7' }),
  );
  if (format === 'text') return toTextLine(marker, registry);
  const plan = planView(registry, registry.views.get('problems'), {}, { focus: NO_FOCUS, showHints: false });
  return EXPORT_FORMATS[format].write(
    new Listing(plan, [marker]),
    ['description', 'file'].map((id) => registry.fields.get(id)),
    registry,
  );
}

describe('Export', () => {
  for (const [message, cell] of [
    ['plain', 'plain'],
    ['a, "b"\nc', '"a, ""b""\nc"'],
    ['=HYPERLINK("x")', `"'=HYPERLINK(""x"")"`],
    [' @SUM(1)', "' @SUM(1)"],
    ['-1+1', "'-1+1"],
    ['-12', '-12'],
    ['a;=1', '"a;=1"'],
  ]) {
    it(`to CSV of ${JSON.stringify(message)}`, () => {
      assert.equal(exported('csv', message), `Severity (group),Description,File Path\r\nErrors,${cell},src/a b.ts\r\n`);
    });
  }

  for (const [message, cell] of [
    ['a | b\nc', 'a \\| b c'],
    ['[x](command:quit) <img src=x>', '\\[x\\](command:quit) \\<img src=x\\>'],
    ['**b** `c` &amp; https://x.y', '\\*\\*b\\*\\* \\`c\\` \\&amp; https\\://x.y'],
  ]) {
    it(`to Markdown of ${JSON.stringify(message)}`, () => {
      const table = `| Description | File Path |\n| --- | --- |\n| ${cell} | src/a b.ts |\n`;
      assert.equal(exported('markdown', message), `# Problems (1)\n\n## Errors (1)\n\n${table}`);
    });
  }

  it('to JSON counts from 1', () => {
    const attributes = { message: '=m', severity: 'error', code: '7' };
    assert.deepEqual(JSON.parse(exported('json', '=m')), [
      { type: 'problem', path: 'src/a b.ts', line: 3, column: 1, attributes },
    ]);
  });

  it('to SARIF gives the same message when it is read again', () => {
    const pieces = fc.constantFrom(...'{}[]\\a', '{0}', '{{ a }}', '[i](0)', '[a](https://example.com)');
    const property = fc.property(fc.string({ unit: pieces, minLength: 1 }), (message) => {
      const log = toSarif([newStore().create('lint', at('a'), draft(message))], registry, '1', {
        tops: new Map(),
        linesOf: () => undefined,
      });
      assert.equal(readReport(log, { name: 'a.sarif', isOutput: false }).findings[0].message, message);
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  it('to text is one harmless line', () =>
    assert.equal(exported('text', 'a\n\t=b\x1b[2J'), 'src/a b.ts:3:1: error: a =b\ufffd[2J [7]'));
});
