import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { folderWith } from '../../../support/disk';
import { CAT, check, flat, inTurn } from './checking';

const folder = resolve('../shared/data/output');
const SOURCES = { cargo: 'rustc' };

describe('What everyday commands print', () => {
  if (!existsSync(folder)) return void it.skip('is skipped, because the sample data is absent');

  for (const name of readdirSync(folder).filter((each) => existsSync(`${folder}/${each}/case.json`))) {
    it(`is read for ${name}`, async () => {
      const expected = JSON.parse(readFileSync(`${folder}/${name}/case.json`, 'utf8'));
      const root = folderWith({});
      cpSync(`${folder}/${name}`, root, { recursive: true });
      const report = await check(root, inTurn(`${CAT} output.log`, `exit ${expected.exit}`));
      const found = flat(root, report);

      // A case has null for what the text does not say.
      const isStated = (key) => expected.findings.some((finding) => finding[key] !== null);
      const keys = ['path', 'line', ...['code', 'severity'].filter(isStated)];
      const listed = (findings) => findings.map((finding) => keys.map((key) => finding[key] ?? '-').join(' ')).sort();
      assert.deepEqual(listed(found), listed(expected.findings));
      assert.equal((report.doubts?.failures.length ?? 0) > 0, expected.failed);
      assert.deepEqual(report.doubts?.unread ?? [], []);
      const [tool] = name.split('-');
      assert.deepEqual([...new Set(found.map(({ source }) => source.toLowerCase()))], [SOURCES[tool] ?? tool]);
    });
  }
});
