import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../../scripts/project.mjs';
import { inTemporaryFolder } from '../../../../src/node/tools/temporaryFolder';
import { folderWith } from '../../../support/disk';
import { until } from '../../../support/wait';

describe('A temporary folder', () => {
  it('is gone when its work has failed', async () => {
    let file = '';
    const work = (folder: string) => {
      writeFileSync((file = join(folder, 'a')), '');
      return Promise.reject(new Error('No'));
    };
    await assert.rejects(inTemporaryFolder(work), /No/);
    assert.ok(!existsSync(join(file, '..')));
  });

  it('goes when its process is killed', async () => {
    const contents = `
      import { inTemporaryFolder } from './src/node/tools/temporaryFolder';
      inTemporaryFolder((folder) => new Promise(() => { process.send(folder); setInterval(() => {}, 1000); }));`;
    const outfile = join(folderWith({}), 'main.js');
    buildSync({ stdin: { contents, resolveDir: root }, bundle: true, platform: 'node', outfile });
    const child = spawn(process.execPath, [outfile], { stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
    const [folder] = await once(child, 'message');
    assert.ok(existsSync(folder));
    child.kill('SIGKILL');
    await until(() => !existsSync(folder), 'its removal');
  });
});
