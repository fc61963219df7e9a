import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { importReport } from '../../../../src/node/reports/importReport';
import { folderWith } from '../../../support/disk';

const folder = resolve('../shared/data/reports');

/** The table counts only violations. */
const ABOUT_THE_RUN = ['unreadable-file', 'unusable-rule'];

describe('Reports from real projects', () => {
  if (!existsSync(folder)) return void it.skip('are skipped, because the sample data is absent');

  const [, ...rows] = readFileSync(`${folder}/EXPECTED.tsv`, 'utf8').trim().split('\n');
  for (const [name, ...expected] of rows.map((row) => row.split('\t').slice(0, 5))) {
    it(`give the expected findings for ${name}`, async () => {
      const source = { file: `${folder}/${name}` };
      const { unresolved } = await importReport({
        source,
        roots: [folderWith({})],
        pathMappings: [],
        encoding: 'utf8',
      });
      const violations = unresolved.filter(({ attributes }) => !ABOUT_THE_RUN.includes(String(attributes.code)));
      const { path = '', line = '', code = '' } = violations[0]?.attributes ?? {};
      assert.deepEqual([violations.length, path, line, code].map(String), expected);
    });
  }
});
