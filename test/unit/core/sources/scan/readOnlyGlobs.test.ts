import assert from 'node:assert/strict';
import { readOnlyTestOf } from '../../../../../src/core/sources/scan/readOnlyGlobs';

const PATHS = ['a.js', 'gen/a.js', 'gen/.b.ts', 'src/gen/a.js'];

function readOnly(include, exclude?, ignoresCase = false) {
  const settings = { 'files.readonlyInclude': include, 'files.readonlyExclude': exclude };
  const test = readOnlyTestOf((key) => settings[key], ignoresCase);
  return PATHS.filter((path) => test(path, `/work/${path}`)).join(' ');
}

it('reads the globs as VS Code does', () => {
  assert.equal(readOnly({ 'gen/**': true, '*.js': false }), 'gen/a.js gen/.b.ts');
  assert.equal(readOnly({ '*.{js,ts}': true, gen: true }), 'a.js');
  assert.equal(readOnly({ '/work/src/**': true }), 'src/gen/a.js');
  assert.equal(readOnly({ '**': true }, { '**/gen/*.js': true }), 'a.js gen/.b.ts');
  assert.deepEqual([readOnly({ 'A.JS': true }), readOnly({ 'A.JS': true }, {}, true)], ['', 'a.js']);
});

it('takes a setting of the wrong shape for none', () => {
  for (const setting of [undefined, null, '**', ['**'], 1]) assert.equal(readOnly(setting), '');
});
