import fc from 'fast-check';
import assert from 'node:assert/strict';
import { encode } from '../../../../src/core/model/text/charset';
import { planOf } from '../../../../src/core/sources/scan/plan';
import { scan } from '../../../../src/core/sources/scan/scan';
import { scanBytes } from '../../../../src/node/scan/scanBytes';
import { load, ROOT } from '../../../support/core';

const planWith = (tags?) => planOf(load({ tasks: { tags } }).registry, ROOT);

it('decodes no file whose tags are only parts of words, or calls', () => {
  const spec = { plan: planWith(), encoding: 'utf8' };
  assert.deepEqual(scanBytes(spec, 'a.c', Buffer.from('// DEBUG BUG_ON XXXX [ ] BUG(); TOD'), assert.fail), []);
});

it('finds in the bytes what a scan finds in the text', () => {
  const plans = [undefined, [{ name: 'Todo', ignoreCase: true }], [{ name: 'メモ' }, { name: '!!' }]].map(planWith);
  // The second byte of ア is a letter in Shift JIS.
  const words = [
    '// ',
    '\n- [ ] ',
    '\n',
    ' ',
    'TODO',
    'BUG',
    'XXX',
    'X',
    'FIXME',
    'HACK',
    '@todo',
    '_',
    'ア',
    'メモ',
    '!',
    '()',
    ': ',
    '\r\n',
    '"""',
    '# ',
    '% ',
    '\\todo{a}',
    '.. todo:: ',
    'todo',
  ];
  const texts = fc.array(fc.constantFrom(...words), { maxLength: 8 }).map((parts) => `// ${parts.join('')}`);
  const [paths, charsets] = [
    fc.constantFrom('a.c', 'a.md', 'a.py', 'a.tex', 'a.rst'),
    fc.constantFrom('utf8', 'shiftjis', 'utf16le'),
  ];
  fc.assert(
    fc.property(fc.constantFrom(...plans), texts, paths, charsets, (plan, text, path, encoding) => {
      const bytes = encode(text, encoding, encoding === 'utf16le');
      const found = scanBytes({ plan, encoding }, path, bytes, (...file) => scan(plan, ...file));
      assert.deepEqual(found, scan(plan, path, text));
    }),
    { seed: 4, numRuns: 6000 },
  );
});
