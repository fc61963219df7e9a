import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { jsonSchema } from '../../src/core/declarations/jsonSchema';
import { load } from '../support/core';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(page, 'utf8');

function keysOf(schema) {
  if (typeof schema !== 'object' || schema === null) return [];
  return [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(keysOf)];
}

describe('The docs', () => {
  for (const page of pages) {
    [...textOf(page).matchAll(/```jsonc\n(.*?)```/gs)].forEach(([, example], index) => {
      it(`have a sound markers.json as example ${index + 1} of ${page}`, () =>
        assert.deepEqual(load(example).mistakes, []));
    });
  }

  it('name every key of markers.json and every setting', () => {
    const settings = Object.keys(JSON.parse(textOf('package.json')).contributes.configuration.properties);
    const all = pages.map(textOf).join('\n');
    const names = new Set([...keysOf(jsonSchema()), ...settings]);
    assert.deepEqual(
      [...names].filter((name) => !all.includes(`\`${name}\``)),
      [],
    );
  });

  it('come with a demo whose markers.json is sound', () =>
    assert.deepEqual(load(textOf('examples/demo/markers.json')).mistakes, []));
});
