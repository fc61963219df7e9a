// A repository with real tools, for the tests of `--since` and `--staged`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../../support/disk';
import { cliScript } from '../../support/publicNames';
import { branchedIn } from '../../support/repository';
import { installed, modules, projectWith } from '../../support/tools';

export const typescript = () => ({
  ...installed(modules.own, 'typescript', 'tsc'),
  'tsconfig.json': {
    compilerOptions: { strict: true, types: [], lib: ['es5'], skipLibCheck: true, module: 'preserve' },
  },
});

/** Reports each word `bad` in the .txt files, if words.cfg has it. It also writes to `out`, as a build would. */
export const WORD_CHECK = {
  'markers.json': { checks: [{ id: 'words', command: [process.execPath, 'words.js'] }] },
  'words.cfg': 'bad',
  'words.js': `
    const fs = require('fs');
    const word = fs.readFileSync('words.cfg', 'utf8');
    if (process.env.RUN_LOG) fs.appendFileSync(process.env.RUN_LOG, '.');
    for (const name of fs.readdirSync('.').filter((one) => one.endsWith('.txt')))
      fs.readFileSync(name, 'utf8').split('\\n').forEach((line, at) => {
        if (line.includes(word)) console.log(name + ':' + (at + 1) + ':1: error: ' + word + ' in ' + process.cwd());
      });
    if (process.cwd() !== process.env.PROJECT && fs.existsSync('out')) fs.writeFileSync('out/built', '');`,
};

/** Everything in a folder, `.git` included, with its times. */
function stampsOf(folder: string): unknown {
  return readdirSync(folder).map((name) => {
    const stats = lstatSync(join(folder, name));
    return [name, stats.mtimeMs, stats.ctimeMs, stats.isDirectory() && stampsOf(join(folder, name))];
  });
}

/** The files are committed to `main`, and the branch `topic` is started. */
export async function repositoryWith(files: object) {
  const repository = branchedIn(await projectWith({ '.gitignore': 'node_modules/\n.venv/\nout/\n', ...files }));
  const [temporary, cache] = [folderWith({}), folderWith({})];
  const env = {
    ...process.env,
    TMPDIR: temporary,
    XDG_CACHE_HOME: cache,
    NODE_DISABLE_COMPILE_CACHE: '1',
    PROJECT: repository.top,
    RUN_LOG: join(folderWith({}), 'runs'),
  };

  /** Asserts that the command changes nothing, leaves nothing behind and never names its copy. */
  function run(line: string, folder = '') {
    const before = stampsOf(repository.top);
    const options = { cwd: join(repository.top, folder), env, encoding: 'utf8' } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [cliScript(), ...line.split(' ')], options);
    assert.deepEqual(stampsOf(repository.top), before);
    assert.deepEqual(readdirSync(temporary), []);
    assert.ok(!(stdout + stderr).includes(temporary), stdout + stderr);
    const places = stdout.match(/^[^\s:]+(?::cell \d+)?(?::\d+)?/gm) ?? [];
    return { stdout, stderr, outcome: [status, ...places].join(' ') };
  }
  return { ...repository, run, env, temporary, cache };
}
