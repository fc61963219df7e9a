import assert from 'node:assert/strict';
import { contentTypeOf, isContentType } from '../../../../../src/core/sources/content/contentTypes';
import { associatedTypes, contributedType } from '../../../../../src/core/sources/content/editorLanguages';
import { planOf } from '../../../../../src/core/sources/scan/plan';
import { load, ROOT } from '../../../../support/core';

const DECLARED = [
  { id: 'matlab', files: 'models/**/*.m' },
  { id: 'page', extensions: ['tpl', '.page.js'], firstLine: '^%page', base: 'html' },
  ...associatedTypes({ '*.inc': 'php', Buildfile: 'ruby', broken: 1 }),
  contributedType({ id: 'late', extensions: ['.late', '.py'] })!,
];

for (const [path, firstLine, type] of [
  ['src/A.TSX', '', 'typescriptreact'],
  ['a.d.ts', '', 'typescript'],
  ['CMakeLists.txt', '', 'cmake'],
  ['Dockerfile.dev', '', 'dockerfile'],
  ['a.py', '#!/bin/sh', 'python'],
  ['run', '#!/usr/bin/env -S python3.12 -u', 'python'],
  ['run', '#! /bin/bash', 'shellscript'],
  ['a.unknown', '<?xml version="1.0"?>', 'xml'],
  ['constructor', '', undefined],
  ['models/a.m', '', 'matlab'],
  ['a.m', '', 'objective-c'],
  ['a.TPL', '', 'page'],
  ['a.page.js', '', 'page'],
  ['a', '%page 1', 'page'],
  ['deep/a.inc', '', 'php'],
  ['deep/Buildfile', '', 'ruby'],
  ['a.late', '', 'late'],
] as const) {
  it(`${path} ${firstLine} is ${type}`, () =>
    assert.equal(
      contentTypeOf(path, () => firstLine, DECLARED),
      type,
    ));
}

it('counts a type as each of its bases, and not the other way round', () => {
  assert.ok(isContentType('page', 'html', DECLARED) && isContentType('typescriptreact', 'typescript', []));
  assert.ok(!isContentType('html', 'page', DECLARED) && !isContentType(undefined, 'html', DECLARED));
});

it("reads the comment marks of an extension's language configuration", () => {
  const commentsOf = (configuration) => contributedType({ id: 'a' }, configuration)?.comments;
  assert.deepEqual(
    commentsOf('// note\n{ "comments": { "lineComment": { "comment": "~ " }, "blockComment": ["<", ">"], } }'),
    { line: '~', block: ['<', '>'] },
  );
  for (const text of ['', '[', '{ "comments": { "lineComment": "", "blockComment": [1] } }'])
    assert.equal(commentsOf(text), undefined);
});

for (const [config, message] of [
  [{ contentTypes: [{ id: 'a', base: 'pyton' }] }, /Unknown content type "pyton". Did you mean "python"/],
  [{ contentTypes: [{ id: 'a', base: 'a' }] }, /"a" would be its own base/],
  [{ contentTypes: [{ id: 'a', firstLine: '(' }] }, /Invalid regular expression/],
  [{ contentTypes: [{ id: 'a', comments: { line: '' } }] }, /"line"/],
  [{ tasks: { tags: [{ name: 'A' }, { name: 'A' }] } }, /"A" is already listed/],
  [{ tasks: { tags: [{ name: 'A', icon: 'bugg' }] } }, /no codicon "bugg"/],
] as const) {
  it(`reports ${JSON.stringify(config)}`, () => {
    const { mistakes, registry } = load(config);
    assert.match(mistakes.map((mistake) => mistake.message).join('\n'), message);
    assert.deepEqual(registry.contentTypes.get(ROOT), []);
  });
}

it('tells MATLAB from Objective-C by the first line, and takes .conf for a kind of properties', () => {
  const types = ['% a', 'function a = b(c)', '#import <a.h>'].map((line) => contentTypeOf('a.m', () => line, []));
  assert.deepEqual(types, ['matlab', 'matlab', 'objective-c']);
  assert.ok(
    isContentType(
      contentTypeOf('a.conf', () => '', []),
      'properties',
      [],
    ),
  );
});

it('loses only the tag that holds a mistake', () => {
  const { registry } = load({ tasks: { checkboxes: false, files: 1, tags: [{ name: ' ' }, { name: 'A' }] } });
  const { tags, files, checkboxes } = planOf(registry, ROOT).tasks!;
  assert.deepEqual([tags.map(({ name }) => name), files, checkboxes], [['A'], [], false]);
});
