import assert from 'node:assert/strict';
import { canIgnore, ignoreEdits } from '../../../../src/core/fixes/ignoreComments';
import { mergeEdits } from '../../../../src/core/fixes/mergeEdits';
import { applyEdits } from '../../../../src/core/model/text/applyEdits';
import { LineIndex } from '../../../../src/core/model/text/lines';
import { mistakesInCheck } from '../../../../src/core/sources/tools/checkMistakes';
import { resolveCheck } from '../../../../src/core/sources/tools/resolveCheck';

const checkOf = (tool) => resolveCheck({ id: 'a', command: 'a', ...(typeof tool === 'string' ? { tool } : tool) });

/** `«A»` is a problem with the code A. Gives the new text, or the first refusal. */
function ignored(tool, path: string, marked: string): string {
  const unmarked = (text: string) => text.replace(/«.*?»/g, '');
  const text = unmarked(marked);
  const problems = [...marked.matchAll(/«(.*?)»/g)].map(({ 1: code, index }) => {
    const offset = unmarked(marked.slice(0, index)).length;
    return { code, range: new LineIndex(text).rangeAt(offset, offset) };
  });
  const results = ignoreEdits(checkOf(tool), path, text, problems);
  const refusal = results.find((result) => typeof result === 'string');
  if (refusal) return refusal;
  const merged = mergeEdits(results.map((edits) => ({ edits: edits.map((edit) => ({ ...edit, resource: path })) })));
  assert.deepEqual(merged.overlapping, []);
  return applyEdits(text, merged.edits.get(path));
}

const UNSAFE = /^A comment cannot be added/;
const ALREADY = /already there/;
const BRANCH = /before a whole command/;
const NEXT = 'eslint-disable-next-line';
const MD = 'markdownlint-disable';
const YAMLLINT = { ignoreComment: { atEnd: 'yamllint disable-line rule:${rules}', separator: ' rule:' } };

/** `⟦…⟧` is what must be inserted. A pattern is for a refusal. */
const CASES: [tool: string | object, path: string, cases: Record<string, string | [string, RegExp]>][] = [
  [
    'ruff',
    'a.py',
    {
      'two rules and a repeat': 'a = «B»1 + «A»2 + «B»3⟦  # noqa: A, B⟧\nb = «A»1⟦  # noqa: A⟧',
      'a list that is there': 'a = «B»1  # why # NOQA:E501⟦, B⟧ because\n',
      'another comment': 'a = «A»1  # type: ignore⟦  # noqa: A⟧\n',
      'a look-alike in a string': 'a = «A»"# noqa: B"⟦  # noqa: A⟧\n',
      'a long string': 'a = «A»"""\n«B»b\n"""⟦  # noqa: A, B⟧\n',
      'a continuation': 'a = «A»1 + \\\n  2⟦  # noqa: A⟧\n',
      CRLF: 'a = 1\r\nb = «A»"""\r\n"""  # noqa: B⟦, A⟧\r\n',
      'a blanket comment': ['a = «A»1  # noqa\n', ALREADY],
      'a listed rule': ['a = «A»1  # noqa: B, A\n', ALREADY],
      'a shebang': ['«A»#!/usr/bin/python\n', UNSAFE],
      'an unclosed string': ['a = «A»"""\n', UNSAFE],
      'a syntax error': ['a = «invalid-syntax»(\n', /^No comment/],
    },
  ],
  ['ruff', 'a.ipynb', { JSON: ['{\n«A»"cells": []\n}\n', UNSAFE] }],
  [
    'mypy',
    'a.py',
    {
      'another comment': 'a = «b»1  ⟦# type: ignore[b]  ⟧# noqa\n',
      'a type comment': 'a = «b»1  # type: str⟦  # type: ignore[b]⟧\n',
      'a list that is there': 'a = «b»1  # type:ignore[a-b⟦, b⟧]  # why\n',
      'a long string': ['a = «b»"""\n"""\n', UNSAFE],
    },
  ],
  [
    'pylint',
    'a.py',
    {
      'a block': 'if a:\n⟦\t# pylint: disable-next=A\n⟧\tdef «A»f(): pass\n',
      'a comment at the end': '«A»a = 1  # pylint: disable=invalid-name⟦, A⟧\n',
      'the end of a string': ['a = """\n""" + «A»b\n', UNSAFE],
      'an encoding': ['#!/bin/python\n«A»# coding: latin-1\n', UNSAFE],
    },
  ],
  [
    'eslint',
    'a.jsx',
    {
      CRLF: `{\r\n⟦  // ${NEXT} @a/b, c\r\n⟧  «c»f(«@a/b»1);\r\n}`,
      'a byte-order mark': `\ufeff⟦// ${NEXT} a\n⟧«a»f();`,
      'a reason': `// ${NEXT} b⟦, a⟧ -- c, d\n«a»f();`,
      'a block comment': `/* ${NEXT} b⟦, a⟧ */\n«a»f();`,
      'a comment at the end': '«a»f(); // eslint-disable-line b⟦, a⟧\n',
      'a comment for the line before': `f(); // eslint-disable-line b\n⟦// ${NEXT} a\n⟧«a»f();`,
      'another tool’s comment': '// @ts-expect-error\n«a»f();⟦ // eslint-disable-line a⟧\n',
      'the end of a template': 'f(`\n`, «a»b);⟦ // eslint-disable-line a⟧\n',
      'code in a template': `f(\`\${\n⟦// ${NEXT} a\n⟧«a»b}\`);`,
      'JSX children': `a = <p>\n⟦  {/* ${NEXT} a */}\n⟧  «a»<b\n⟦    // ${NEXT} a\n⟧    «a»c="d" />\n</p>;`,
      'the last line of JSX text': 'a = <p>\n  b\n  «a»c⟦{/* eslint-disable-line a */}⟧\n</p>;',
      'the middle of JSX text': ['a = <p>\n  b\n  «a»c\n  d\n</p>;', UNSAFE],
      'the middle of a template': ['f(`\n${«a»b}\n`);', UNSAFE],
      'the middle of a comment': ['/*\n«a»b\n*/', UNSAFE],
      'a blanket comment with a reason': [`// ${NEXT} -- why\n«a»f();`, ALREADY],
      'no free place': ['// oxlint-disable-next-line b\n«a»f(); // why', /another tool’s comment/],
    },
  ],
  [
    'eslint',
    'a.vue',
    {
      'a script': `<script>\n⟦// ${NEXT} a\n⟧«a»f();\n</script>`,
      'an element': `<template>\n⟦  <!-- ${NEXT} a -->\n⟧  «a»<p />\n</template>`,
      'an attribute': ['<template>\n<p\n  b\n  «a»c\n  d\n/>\n</template>', UNSAFE],
      'preformatted text': ['<template><pre>\n«a»<b />\n</pre></template>', UNSAFE],
    },
  ],
  [
    'stylelint',
    'a.svelte',
    {
      'a style': '<style>\n⟦/* stylelint-disable-next-line a */\n⟧«a»b {}\n</style>',
      markup: ['<p>\n<b style="«a»c" />\n</p>', UNSAFE],
    },
  ],
  [
    'tsc',
    'a.ts',
    {
      'two errors': '⟦// @ts-expect-error\n⟧«TS2304»a(«TS2322»b);',
      'another tool’s comment': `⟦// @ts-expect-error\n⟧// ${NEXT} a\n«TS2304»a();`,
      'its comment with a reason': ['// @ts-expect-error why\n«TS2304»a();', ALREADY],
    },
  ],
  [
    'biome',
    'a.js',
    {
      'a reason': '// biome-ignore lint/a/b(c)⟦ lint/d/e⟧: why\n«lint/d/e»f();',
      'a comment that reaches past it':
        '// @ts-expect-error\n⟦// biome-ignore lint/a/b: accepted here\n⟧«lint/a/b»f();',
      'to part TypeScript’s comment from JSX': [
        '<p>\n{/* @ts-expect-error */}\n«lint/a/b»<b />\n</p>',
        /another tool’s/,
      ],
    },
  ],
  [
    'shellcheck',
    'a.sh',
    {
      'a pipeline': 'a\n⟦# shellcheck disable=SC1,SC2\n⟧b «SC2»$1 | # why\n  c \\\n  «SC1»$1\n',
      'a here-document': 'a\n⟦# shellcheck disable=SC1\n⟧cat <<E\n«SC1»`b`\nE\n',
      'an array': 'a\n⟦# shellcheck disable=SC1\n⟧b=(\n  ")" $(c)\n  «SC1»$1\n)\n',
      'a list that is there': 'a\n# shellcheck disable=SC2⟦,SC1⟧ # why\n# more\nb «SC1»$1\n',
      'the first command': ['#!/bin/sh\n# shellcheck disable=SC2\n\nb «SC1»$1\n', /whole file/],
      'a branch': ['case a in\n  b) c «SC1»$1 ;;\nesac\n', BRANCH],
      'a comment': ['if a; then b\n# «SC1»c\nfi\n', BRANCH],
      'a closing backtick': ['a\nb=`\n  c\n«SC1»`\n', BRANCH],
      elif: ['if a; then b\nelif c «SC1»$1; then d; fi\n', BRANCH],
    },
  ],
  [
    'markdownlint',
    'a.md',
    {
      'a fence': `a\n\n⟦<!-- ${MD}-next-line A -->\n⟧«A»\`\`\`\nb\n\`\`\`\n`,
      'a paragraph': `a\n«A»b«B»⟦ <!-- ${MD}-line A B -->⟧  \nc\n`,
      'a list': `- a\n\n- «A»b⟦ <!-- ${MD}-line A -->⟧\n    - «A»c⟦ <!-- ${MD}-line A -->⟧\n`,
      code: ['```\n\n«A»b\n```\n', UNSAFE],
      'indented code': ['a\n\n    - «A»b\n', UNSAFE],
      'a code span': ['a\n«A»`b\nc`\n', UNSAFE],
      'a lone tag': ['# a\n«A»<a />\n\nb\n', UNSAFE],
      'a table': ['a | b\n- | -\n«A»c | d\n', UNSAFE],
      'front matter': ['---\n\n«A»a: b\nc: d\n---\n', UNSAFE],
    },
  ],
  [
    YAMLLINT,
    'a.yml',
    {
      'a team’s own form': 'a: «b»«c»1⟦  # yamllint disable-line rule:b rule:c⟧\n',
      'a team’s own list': 'a: «b»1  # yamllint disable-line rule:c rule:d⟦ rule:b⟧\n',
      'the last line of a block': ['a: |\n  «b»c d\ne: 1\n', UNSAFE],
    },
  ],
  [YAMLLINT, 'a.unknown', { 'an unknown language': ['«b»a\n', UNSAFE] }],
];

for (const [tool, path, cases] of CASES) {
  describe(`Ignoring for ${typeof tool === 'string' ? tool : 'a declared tool'} in ${path}`, () => {
    for (const [name, given] of Object.entries(cases)) {
      if (typeof given !== 'string') it(`refuses ${name}`, () => assert.match(ignored(tool, path, given[0]), given[1]));
      else
        it(`handles ${name}`, () =>
          assert.equal(ignored(tool, path, given.replace(/⟦[^]*?⟧/g, '')), given.replace(/«.*?»|[⟦⟧]/g, '')));
    }
  });
}

it('A code can be ignored unless the tool has no comment, or the code is one that no comment silences', () => {
  const can = (pair: string) => canIgnore(checkOf(pair.split(' ')[0]), pair.split(' ')[1]);
  const yes = ['ruff PLR2004', 'tsc TS2304', 'eslint @a/b-c', 'biome lint/a/b'];
  const no = ['ruff', 'ruff E999', 'tsc TS1005', 'tsc TS2578', 'biome format', 'go-vet assign', 'stylelint a*/b'];
  assert.deepEqual([...yes, ...no].filter(can), yes);
});

it('A declared ignore comment needs a place, a text without delimiters, and a sound pattern', () => {
  const pathsOf = (ignoreComment) =>
    [...mistakesInCheck({ id: 'a', command: 'a', ignoreComment })].map(({ path }) => path.join('.'));
  assert.deepEqual(pathsOf({}), ['ignoreComment']);
  assert.deepEqual(pathsOf({ atEnd: '# noqa', except: '(' }), ['ignoreComment.atEnd', 'ignoreComment.except']);
  assert.deepEqual(pathsOf(YAMLLINT.ignoreComment), []);
});
