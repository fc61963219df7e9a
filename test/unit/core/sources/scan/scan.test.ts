import fc from 'fast-check';
import assert from 'node:assert/strict';
import { LineIndex } from '../../../../../src/core/model/text/lines';
import { MAX_MATCHES } from '../../../../../src/core/sources/rules/matching';
import { ruleOf } from '../../../../../src/core/sources/rules/rule';
import { scan } from '../../../../../src/core/sources/scan/scan';

const find = (rule, text, path = 'a.js', withFixes = true) =>
  scan({ rules: [ruleOf({ id: 'r', ...rule })] }, path, text, { withFixes });

/** The text with each match in «». */
function marked(rule, text, path?) {
  const index = new LineIndex(text);
  return find(rule, text, path).reduceRight((result, { range }) => {
    const start = index.offsetAt(range.startLine, range.startColumn);
    const end = index.offsetAt(range.endLine, range.endColumn);
    return `${result.slice(0, start)}«${result.slice(start, end)}»${result.slice(end)}`;
  }, text);
}

for (const [pattern, expected] of [
  ['\\bvar \\w+', '«var a»; «var b»; invar c'],
  ['^x', '«x» x\n«x»'],
  [' +$', 'a« »\r\nb c«  »\r\n'],
  ['a\\nb', '«a\r\nb» «a\nb» «a\rb»'],
  ['a.*', '«ab»\r\nc'],
  ['^$', 'a\r\n«»\r\nb'],
  ['x*', '«»a«xx»«»😀«»'],
  ['b', '😀«b»'],
]) {
  it(`/${pattern}/ marks ${JSON.stringify(expected)}`, () => {
    assert.equal(marked({ pattern }, expected.replace(/[«»]/g, '')), expected);
  });
}

for (const [rule, expected, path] of [
  [{ pattern: 'a', flags: 'gi' }, '«a» «A»'],
  [{ pattern: 'a.b', flags: 's' }, '«a\r\nb»'],
  [{ pattern: '\\p{Lu}|$', flags: 'u' }, '«É»😀«»'],
  [{ pattern: 'var (\\w+)', group: 1 }, 'var «a»; var «b»'],
  [{ pattern: 'a\\n(?<it>b)?', group: 'it' }, 'a\r\n«b» a\nc'],
  [{ pattern: 'x', in: 'comments' }, 'x; "// x"; /* «x» */ x // «x»'],
  [{ pattern: 'x', in: 'code' }, '«x»; "// «x»"; /* x */«x» // x'],
  [{ pattern: 'x.*', in: 'code' }, '/* x */ «x y»'],
  [{ pattern: 'x.*', in: 'comments' }, 'x // «x y»'],
  [{ pattern: ' *#.*', in: 'comments' }, 'a«  # b»', 'a.py'],
  [{ pattern: 'x', contentType: 'python' }, '«x»', 'a.PY'],
  [{ pattern: 'x', contentType: 'python' }, 'x', 'a.js'],
  [{ pattern: 'x', contentType: ['c', 'python'] }, '#!/usr/bin/env python3\n«x»', 'bin/run'],
  [{ pattern: 'x', contentType: 'python', files: 'src' }, 'x', 'a.py'],
]) {
  it(`${JSON.stringify(rule)} marks ${JSON.stringify(expected)}`, () => {
    assert.equal(marked(rule, expected.replace(/[«»]/g, ''), path), expected);
  });
}

it('fills in attributes, and gives each fix the range of the group', () => {
  const fix = ['_$1', ''].map((replace) => ({ label: `To ${replace}`, replace }));
  const more = { attributes: { name: '$1!', cost: 2 }, helpUrl: 'https://example.org/r' };
  const [{ attributes, range, fixes }] = find({ pattern: 'var (a)', group: 1, fix, ...more }, 'var a');
  assert.deepEqual([attributes.name, attributes.cost, attributes.helpUrl], ['a!', 2, more.helpUrl]);
  assert.deepEqual(
    fixes.map(({ edits }) => edits),
    [[{ range, text: '_a' }], [{ range, text: '' }]],
  );
  assert.equal(range.startColumn, 4);
});

for (const [template, expected] of [
  ['$1-$2', 'a-b'],
  ['$<first>', 'a'],
  ['[$&]', '[ab]'],
  ['$$1', '$1'],
  ['[$3]', '[]'],
  ['$10 $01', 'a0 a'],
  ["$0 $4 $<other> $` $' $", "$0 $4 $<other> $` $' $"],
]) {
  it(`expands ${template} to ${expected}`, () => {
    const rule = { pattern: '(?<first>a)(b)(c)?', message: template, fix: { label: 'Fix', replace: template } };
    const [{ attributes, range, fixes }] = find(rule, 'x ab y');
    assert.equal(attributes.message, expected);
    assert.deepEqual(fixes, [{ label: 'Fix', edits: [{ range, text: expected }] }]);
  });
}

it('fills in the defaults, and gives fixes only when asked', () => {
  assert.deepEqual(find({ pattern: 'b', fix: { label: 'Fix', replace: '' } }, 'ab', 'a.js', false), [
    {
      type: 'problem',
      range: { startLine: 0, startColumn: 1, endLine: 0, endColumn: 2 },
      attributes: { message: 'r', severity: 'warning', code: 'r', source: 'markers' },
    },
  ]);
});

it('takes type and severity from the rule, and never has an empty or endless message', () => {
  const [{ type, attributes }] = find({ pattern: 'a(b?)', type: 'review', severity: 'hint', message: '$1' }, 'a');
  assert.deepEqual([type, attributes.severity, attributes.message], ['review', 'hint', 'r']);
  assert.equal(find({ pattern: 'a+', message: '$&' }, 'a'.repeat(9000))[0].attributes.message.length, 1000);
});

for (const [files, path, applies] of [
  [undefined, 'src/a.js', true],
  [undefined, 'markers.json', false],
  [undefined, '.vscode/markers.json', false],
  [undefined, 'my-markers.json', true],
  ['!dist', 'markers.json', false],
  ['!dist', 'dist/a.js', false],
  ['**/*.json', 'markers.json', true],
  ['**/*.js', 'a.ts', false],
  [['**/*.js', '!**/*.min.js'], 'lib/a.min.js', false],
]) {
  it(`files ${JSON.stringify(files)} ${applies ? 'covers' : 'leaves out'} ${path}`, () => {
    assert.equal(find({ pattern: 'x', files }, 'x', path).length, Number(applies));
  });
}

it('says where it stopped marking a file with too many matches', () => {
  assert.equal(find({ pattern: 'x' }, 'x'.repeat(MAX_MATCHES)).at(-1).attributes.code, 'r');
  const findings = find({ pattern: 'x' }, 'x'.repeat(MAX_MATCHES * 2));
  assert.equal(findings.length, MAX_MATCHES + 1);
  assert.match(findings.at(-1).attributes.message, /"r" has more than 20,000 matches/);
});

const joined = (...units) => fc.array(fc.constantFrom(...units), { minLength: 1, maxLength: 8 }).map((a) => a.join(''));
const texts = joined('a', 'b', ' ', '\n', 'ab\n');

it('gives the same findings under any line end', () => {
  const patterns = joined('a', 'b*', '\\n', '\\s+', '^', '$', '.', '[^a]', '\\r?\\n');
  fc.assert(
    fc.property(patterns, texts, fc.constantFrom('\r\n', '\r'), (pattern, text, end) => {
      const rule = { pattern, message: '$&', fix: { label: 'Fix', replace: '<$&>' } };
      assert.deepEqual(find(rule, text.replaceAll('\n', end)), find(rule, text));
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('fixes as String.replace does', () => {
  const patterns = fc.constantFrom('(?<n>a)(b)?', '(?<n>\\s*)', '^(?<n>.)(.*)$');
  fc.assert(
    fc.property(patterns, texts, joined('$', '$1', '$2', '$&', '$<n>', '0', 'x'), (pattern, text, replace) => {
      const index = new LineIndex(text);
      const fixed = find({ pattern, fix: { label: 'Fix', replace } }, text)
        .flatMap(({ fixes }) => fixes[0].edits)
        .reduceRight(
          (result, { range, text }) =>
            result.slice(0, index.offsetAt(range.startLine, range.startColumn)) +
            text +
            result.slice(index.offsetAt(range.endLine, range.endColumn)),
          text,
        );
      assert.equal(fixed, text.replace(new RegExp(pattern, 'gm'), replace));
    }),
    { seed: 2, numRuns: 500 },
  );
});
