import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellCommandFor } from '../../../../src/core/sources/tools/checkCommand';
import { importReport } from '../../../../src/node/reports/importReport';
import { runProcess } from '../../../../src/node/tools/process';
import { runCheck } from '../../../../src/node/tools/runCheck';
import { folderWith, isWindows } from '../../../support/disk';
import { eventually, until } from '../../../support/wait';
import { requestFor } from '../../core/sources/tools/importing';

const run = (command, more = {}) =>
  runProcess({
    command,
    cwd: folderWith({}),
    file: '',
    seconds: 60,
    signal: new AbortController().signal,
    onOutput() {},
    ...more,
  });

it('On Windows, a file’s name reaches the shell in a quoted variable', () => {
  assert.equal(shellCommandFor('lint ${file} "--in=${file}"', 'cmd'), 'lint "%MARKERS_FILE%" "--in=%MARKERS_FILE%"');
});

describe('A check’s command', () => {
  it('finds the tools of the folders above, the nearest first', async () => {
    const tools = { 'node_modules/.bin/one': 'top', 'node_modules/.bin/two': 'top', 'a/node_modules/.bin/two': 'near' };
    const scripts = Object.entries(tools).map(([path, word]) =>
      isWindows ? [`${path}.cmd`, `@echo ${word}`] : [path, `#!/bin/sh\necho ${word}`],
    );
    const root = folderWith({ 'a/b/c': '', ...Object.fromEntries(scripts) });
    for (const [path] of scripts) chmodSync(join(root, path), 0o755);
    const { stdout } = await run(isWindows ? 'call one& call two' : 'one; two', { cwd: join(root, 'a/b') });
    assert.match(String(stdout), /^top\s+near\s+$/);
  });
  it('that does not exist says so', () => assert.rejects(run(['no-such-program']), /could not be started/));
  it('is stopped at its time limit', () =>
    assert.rejects(
      run([process.execPath, '-e', 'setTimeout(() => {}, 600_000)'], { seconds: 0.05 }),
      /stopped after 0.05 s/,
    ));
});

// windows.test.ts has the same for cmd.exe.
(isWindows ? describe.skip : describe)('A check’s command for sh', () => {
  const file = `a  b'c"d$(touch planted);\`touch planted\`*.ts`;
  for (const [argument, expected] of [
    ['${file}', file],
    ['"${file}"', file],
    ["'${file}'", file],
    ['"it\'s ${file}"', `it's ${file}`],
    ["'a\\'${file}", `a\\${file}`],
    ['\\"${file}', `"${file}`],
  ]) {
    it(`takes ${argument} as one plain argument`, async () => {
      const cwd = folderWith({});
      const { stdout } = await run(`printf '[%s]' ${argument}`, { cwd, file });
      assert.deepEqual([String(stdout), existsSync(join(cwd, 'planted'))], [`[${expected}]`, false]);
    });
  }

  it('as a list needs no shell', async () =>
    assert.equal(String((await run(['printf', '%s', '${file}'], { file })).stdout), file));

  it('is cancelled with all that it started, even what ignores the first signal', async () => {
    const cwd = folderWith({});
    const controller = new AbortController();
    const running = run(`sh -c 'trap "" TERM; echo $$ > pid; while :; do sleep 1; done' & wait`, {
      cwd,
      signal: controller.signal,
    });
    const pid = await until(() => existsSync(join(cwd, 'pid')) && Number(readFileSync(join(cwd, 'pid'), 'utf8')));
    controller.abort();
    await assert.rejects(running, /cancelled/);
    // Where nothing reaps orphans, it stays listed as a zombie.
    const isZombie = () => existsSync(`/proc/${pid}/stat`) && /\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    await eventually(() => isZombie() || assert.throws(() => process.kill(pid, 0)));
  });
});

describe('A check’s output', () => {
  const WARNING = 'a.c:1:1: warning: logged';
  const REPORT = '[{"filePath":"a","messages":[{"message":"reported"}]}]';
  for (const [stdout, stderr, exitCode, expected] of [
    ['[ 50%] Building C object a.o', WARNING, 0, /^logged$/],
    ['[1/2] cc\nb.c:1:1: error: first', WARNING, 1, /^first,logged$/],
    ['{"progress":1}', WARNING, 0, /^logged$/],
    ['ninja: build stopped: subcommand failed.', WARNING, 1, /^logged$/],
    ['Checking a.c', '<results><error id="i" msg="reported"/></results>', 0, /^reported$/],
    [`${'banner\n'.repeat(1000)}${REPORT}`, WARNING, 1, /^reported,logged$/],
    ['[]', WARNING, 0, /^logged$/],
    ['[]', WARNING, 2, /^logged$/],
    [REPORT.slice(0, 30), 'npm notice', 0, /cut off/],
    ['> tsc\nerror TS2688: No types.', 'npm notice', 0, /failed with no finding: error TS2688: No types\.$/],
    ['[ 50%] Building', 'Killed', 3, /ended with code 3.*Killed/],
  ] as const) {
    it(`${JSON.stringify([stdout.slice(0, 30), stderr.slice(0, 30), exitCode])} gives ${expected}`, async () => {
      const root = folderWith({ stdout, stderr });
      const script = `for (const name of ['stdout', 'stderr']) process[name].write(fs.readFileSync(name)); process.exitCode = ${exitCode}`;
      const outcome = await runCheck(
        { id: 'c', command: [process.execPath, '-e', script] },
        {
          root,
          file: '',
          signal: new AbortController().signal,
          onOutput() {},
          read: ({ source }) => importReport(requestFor(root, source)),
        },
      ).then(
        ({ unresolved }) => unresolved.map(({ attributes }) => attributes.message).join(),
        ({ message }) => message,
      );
      assert.match(outcome, expected);
    });
  }
});
