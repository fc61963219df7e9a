import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesOf, PROJECTS } from '../../../support/catalogProjects';
import { askingAgain, detectChecks, projectWith, useRealTools } from '../../../support/tools';

useRealTools();

describe('Each built-in tool, asked again', function () {
  this.timeout(120_000);
  for (const [name, { planted, config, unparsable }] of Object.entries(PROJECTS)) {
    it(`${name} follows a file that breaks, is mended and goes, and a broken configuration`, async function () {
      const root = await projectWith(filesOf(name, this));
      const again = askingAgain(root, (await detectChecks(root))[0]);
      const stateAfter = async (path, text) => {
        writeFileSync(
          join(root, path),
          typeof text === 'object' && !Buffer.isBuffer(text) ? JSON.stringify(text) : text,
        );
        const { verdict, report } = await again();
        return `${verdict} ${report?.files.some(({ findings }) => findings.length > 0)}`;
      };
      const text = readFileSync(join(root, planted[0]));
      assert.equal(await stateAfter(planted[0], text), 'complete true');
      if (unparsable) assert.doesNotMatch(await stateAfter(planted[0], unparsable), /^complete/);
      assert.equal(await stateAfter(planted[0], text), 'complete true');
      assert.doesNotMatch(await stateAfter(config[0], config[2]), /^complete/);
      assert.equal(await stateAfter(config[0], config[1]), 'complete true');
      rmSync(join(root, planted[0]));
      assert.equal((await again()).report?.files.filter(({ path }) => path === join(root, planted[0])).length ?? 0, 0);
    });
  }
});
