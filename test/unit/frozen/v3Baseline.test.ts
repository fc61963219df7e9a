// A baseline with hashes of lines and contexts.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../../support/disk';
import { FROZEN_PATH } from '../../support/frozen';
import { runCli } from '../../support/publicNames';

const frozen = (path) => readFileSync(`test/fixtures/frozen/v3/project/${path}`, 'utf8');
const filesAt = (...paths) => Object.fromEntries(paths.map((path) => [path, frozen(path)]));

describe('A baseline with contexts', function () {
  this.timeout(120_000);

  it('is still written the same', () => {
    const root = folderWith(filesAt('markers.json', 'src/cart.ts', 'tsc.txt'));
    runCli('baseline', root);
    assert.equal(readFileSync(join(root, 'markers-baseline.json'), 'utf8'), frozen('markers-baseline.json'));
  });

  it('still tells an added problem from its own, in a renamed file of another checkout', () => {
    const root = folderWith({
      ...filesAt('markers.json', 'markers-baseline.json'),
      'src/basket.ts': frozen('src/cart.ts').replace('\n\n', '\n\nfunction added() {\n  var sum = 0;\n}\n'),
      'tsc.txt': frozen('tsc.txt')
        .replace('cart', 'basket')
        .replace(FROZEN_PATH, 'C:/my shop')
        .replace('_rounding', ''),
    });
    assert.deepEqual(runCli('check', root).stdout.match(/^\S+?:\d+/gm), ['src/basket.ts:4']);
  });
});
