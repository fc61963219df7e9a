import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ReportError } from '../../../../src/core/sources/tools/importedReport';
import { ReportImporter } from '../../../../src/node/reports/importer';
import { repliesFor } from '../../../../src/node/reports/protocol';
import { folderWith } from '../../../support/disk';
import { bytesOf, importOutput, requestFor } from '../../core/sources/tools/importing';

describe('The report importer', function () {
  this.timeout(60_000);
  const root = folderWith({ a: 'x', b: 'y' });
  const request = (text) => requestFor(root, { output: bytesOf(text), name: 'check' });
  const importers = [];
  let script;

  /** Its worker runs `prelude` first. */
  function importerWith(prelude = '') {
    const folder = folderWith({ 'worker.js': `${prelude};\nrequire(${JSON.stringify(script)});` });
    importers.push(new ReportImporter(join(folder, 'worker.js')));
    return importers.at(-1);
  }

  before(() => {
    script = join(folderWith({}), 'worker.js');
    buildSync({
      entryPoints: ['src/node/reports/worker.ts'],
      outfile: script,
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
    });
  });
  after(() => importers.forEach((importer) => importer.dispose()));

  it('hands over a large report whole, in small chunks', async () => {
    const log = Array.from({ length: 9000 }, (_, index) => `${'abc'[index % 3]}:1: error: ${index}`).join('\n');
    const expected = await importOutput(root, log);
    assert.deepEqual(await importerWith().import(request(log)), expected);
    assert.equal(Math.max(...[...repliesFor(expected)].map(({ parts = [] }) => parts.length)), 1000);
  });

  it('stops a problem matcher that runs away, names it, and reads on', async function () {
    this.timeout(20_000);
    const importer = importerWith();
    const problemMatcher = ['$tsc', { pattern: { regexp: '^(a+)+:(\\d+)$' } }];
    await assert.rejects(importer.import({ ...request('a'.repeat(60)), problemMatcher }), {
      message: 'The problem matcher /^(a+)+:(\\d+)$/ ran for more than 3 seconds, and was stopped.',
    });
    assert.equal((await importer.import({ ...request('a:1'), problemMatcher })).files.length, 1);
  });

  it('keeps requests apart, and passes on errors with their place', async () => {
    const importer = importerWith();
    const [cut, unknown, sound] = await Promise.allSettled(
      ['{"runs":[', '{"a":1}', 'a:1: error: m'].map((text) => importer.import(request(text))),
    );
    assert.ok(cut.reason instanceof ReportError);
    assert.deepEqual(
      [cut.reason.range.startColumn, cut.reason.isUnknownFormat, unknown.reason.isUnknownFormat],
      [9, false, true],
    );
    assert.equal(sound.value.files.length, 1);
  });

  it('reports a worker that dies', () =>
    assert.rejects(importerWith('process.exit(3)').import(request('')), /The reader stopped: it ended with code 3/));

  it('ends a busy worker on abort and on disposal', async () => {
    const importer = importerWith('for (;;);');
    const controller = new AbortController();
    const [first, second] = [importer.import(request(''), controller.signal), importer.import(request(''))];
    setImmediate(() => controller.abort());
    await assert.rejects(first, { name: 'AbortError' });
    setImmediate(() => importer.dispose());
    await assert.rejects(second, { name: 'AbortError' });
  });
});
