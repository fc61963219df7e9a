import assert from 'node:assert/strict';
import { isForeignConfig } from '../../../../src/core/declarations/foreignConfig';
import { STARTER_CONFIG } from '../../../../src/core/declarations/starterConfig';

for (const text of [
  '[]',
  '// places\n[{ "rules": [] }]',
  'null',
  'var markers = [1];',
  '{ "type": "FeatureCollection", "features": [] }',
  '{ "markers": [{ "rules": 1 }] }',
  '{ "version": 2, "places": [] }',
  '{ "version": 1, "routes": [], "tracks": [] }',
  '{ "lat": 1, "lng": 2 }',
  '{ "categories": [{ "name": "Food" }], "markers": [] }',
  '{ "roles": [], "markers": [] }',
  '{ "markers": [{ "lat": 1, ',
  '{ markers: [] }',
  '{ "marker": [], "path": [] }',
]) {
  it(`leaves alone ${JSON.stringify(text)}`, () => assert.equal(isForeignConfig(text), true));
}

for (const text of [
  '',
  '// soon',
  '{}',
  '{',
  '{ "ru',
  '{ "ru": }',
  '{ "version": 1, "suppress": [] }',
  '{ "version": 2 }',
  '{ "rulez": [] }',
  '{ "version": 1, "Rules": [], "chekcs": [], "supressions": [] }',
  '{ "rulez": [], "comment": "ours" }',
  '{ "rules": [], "markers": [] }',
  '{ "filters": [{ "id": "a" }], "notes": [] }',
  '{ "rules": [ { "id" "x" } ] }',
  '{ "rules" [] }',
  "{ 'rules': [], checks: [] }",
  '"rules": [] }',
  '<<<<<<< HEAD\n{ "rules": [] }\n=======\n{}\n>>>>>>> other',
]) {
  it(`takes ${JSON.stringify(text)} for ours`, () => assert.equal(isForeignConfig(text), false));
}

it('takes the starter file for ours at every stage of typing it', () => {
  for (let end = 0; end <= STARTER_CONFIG.length; end++)
    assert.equal(isForeignConfig(STARTER_CONFIG.slice(0, end)), false, STARTER_CONFIG.slice(0, end));
});

it('judges a file of any depth', () => {
  assert.equal(isForeignConfig(`{ "views": 1, "a": ${'['.repeat(100_000)}`), true);
});
