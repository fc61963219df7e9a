import assert from 'node:assert/strict';
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { inputFilesOf } from '../../../../src/node/tools/inputFiles';
import { runProcess } from '../../../../src/node/tools/process';
import { commandInShim, startCmdOnDrive } from '../../../../src/node/tools/windows';
import { folderWith, isWindows } from '../../../support/disk';
import { writeShims } from '../../../support/npm';
import { eventually, until } from '../../../support/wait';
import { skipUnderWine } from '../../../support/wine';
import { check } from './checking';

const ECHO = 'console.log(JSON.stringify(process.argv.slice(2))); process.exitCode = 3;';
const ARGUMENTS = ['a b', '', 'a"b', '"', 'a&b', 'a|b', '^', '<a>', '(a)', '!OS!', 'a\\', 'a b\\\\', 'a\\"', 'é日本'];
const PERCENTS = ['%PATH%', '50%', '%%', '%1'];
const NAME = 'a b&c^d!OS!(é日本),;=.js';

const run = (command, cwd, more = {}) =>
  runProcess({ command, cwd, file: '', seconds: 200, signal: new AbortController().signal, onOutput() {}, ...more });

/** The arguments that each process was given. */
async function echoed(command, cwd, more = {}) {
  const { stdout, stderr, exitCode } = await run(command, cwd, more);
  assert.equal(exitCode, 3, `${stdout}${stderr}`);
  const lines = String(stdout).split(/\r?\n/).filter(Boolean);
  return lines.map((line) => JSON.parse(line));
}

/** A project with the program `shimmed` as npm installs it, and the batch file `batch`. */
async function project(files = {}, shebang = '#!/usr/bin/env node') {
  const all = {
    'node_modules/echo/echo.js': `${shebang}\n${ECHO}`,
    'node_modules/.bin/batch.cmd': '@node "%~dp0..\\echo\\echo.js" %*\r\n',
    ...files,
  };
  const top = folderWith(Object.fromEntries(Object.entries(all).map(([path, content]) => [`my app/${path}`, content])));
  const root = join(top, 'my app');
  await writeShims(join(root, 'node_modules/echo/echo.js'), join(root, 'node_modules/.bin/shimmed'));
  return root;
}

describe('One of npm’s .cmd files', () => {
  const commandFor = async (shebang) => {
    const command = commandInShim(join(await project({}, shebang), 'node_modules/.bin/shimmed.cmd'), []);
    return command?.map((part) => part.replace(/^.*[\\/]echo[\\/]/, ''));
  };
  it('gives its script and Node’s flags', async () => {
    assert.deepEqual(await commandFor('#!/usr/bin/env node'), ['node', 'echo.js']);
    assert.deepEqual(await commandFor('#!/usr/bin/env -S node --no-warnings'), ['node', '--no-warnings', 'echo.js']);
  });
  it('is left to cmd.exe if it sets variables, or is not for Node', async () => {
    assert.equal(await commandFor('#!/usr/bin/env A=1 node'), undefined);
    assert.equal(await commandFor('#!/usr/bin/env python'), undefined);
  });
});

(isWindows ? describe : describe.skip)('On Windows', () => {
  describe('a list command', () => {
    it('starts one of npm’s .cmd files, and its arguments stay arguments', async () => {
      const all = [...ARGUMENTS, ...PERCENTS, 'a\nb'];
      const root = await project({ 'shimmed.js': '', 'shimmed.cmd': '@echo not this one' });
      assert.deepEqual(await echoed(['shimmed', ...all, '${file}'], root, { file: NAME }), [[...all, NAME]]);
    });
    it('names a program with its ending, or by its path', async () => {
      const root = await project();
      for (const name of ['SHIMMED.CMD', 'node_modules/.bin/shimmed', join(root, 'node_modules/.bin/batch')])
        assert.deepEqual(await echoed([name, 'a'], root), [['a']], name);
    });
    it('starts any other batch file', async () =>
      assert.deepEqual(await echoed(['batch', ...ARGUMENTS, '${file}'], await project(), { file: NAME }), [
        [...ARGUMENTS, NAME],
      ]));
    it('gives percent signs to a batch file', async function () {
      skipUnderWine(this, 'cmd');
      assert.deepEqual(await echoed(['batch', ...PERCENTS], await project()), [PERCENTS]);
    });
    it('says why it cannot give a batch file a line break', async () =>
      assert.rejects(run(['batch', 'a\nb'], await project()), /could not be started.*line breaks/));
    it('keeps each line within what cmd.exe takes', async () => {
      const names = Array.from({ length: 100 }, (_, index) => `${100 + index}${'a'.repeat(40)}.c`);
      const root = await project(Object.fromEntries(names.map((name) => [name, ''])));
      const [long, flag] = ['x'.repeat(3000), `--${'y'.repeat(30)}=`];
      const lines = await echoed(['batch', long, `${flag}\${files}`], root, {
        files: (await inputFilesOf({ files: '*.c' }, root)).paths,
      });
      assert.ok(lines.every((line) => line.join('" "').length < 7500));
      assert.deepEqual(
        lines.flatMap((line) => line.slice(1)),
        names.map((name) => flag + name),
      );
    });
    it('finds a virtual environment’s program', async () => {
      const root = folderWith({ '.venv/pyvenv.cfg': '', '.venv/Scripts/activate': '' });
      copyFileSync(process.env.ComSpec!, join(root, '.venv/Scripts/mypy.exe'));
      assert.equal((await run(['mypy', '/c', 'exit', '5'], root)).exitCode, 5);
    });
    it('goes by Path and PATHEXT however they are spelled', async () => {
      const root = folderWith({ 'my tools/one.bat': '@exit 4', 'my tools/one.cmd': '@exit 5' });
      const tools = `"${join(root, 'my tools')}"`;
      assert.equal((await run(['one'], root, { env: { Path: tools } })).exitCode, 4);
      assert.equal((await run(['one'], root, { env: { path: tools, PathExt: '.CMD;.BAT;' } })).exitCode, 5);
    });
  });

  it('a string command takes a file’s name as one argument', async () => {
    const root = await project();
    for (const program of ['node node_modules/echo/echo.js', 'batch'])
      assert.deepEqual(await echoed(`${program} \${file} "in \${file}"`, root, { file: NAME }), [[NAME, `in ${NAME}`]]);
  });

  it('a string command starts one of npm’s .cmd files, with percent signs in a name', async function () {
    skipUnderWine(this, 'cmd');
    assert.deepEqual(await echoed('shimmed ${file}', await project(), { file: '%OS%.js' }), [['%OS%.js']]);
  });

  it('a missing program is never clean', async () => {
    const root = await project();
    await assert.rejects(check(root, ['no-such-program']), /could not be started.*ENOENT/);
    await assert.rejects(check(root, ['shimmed'], { env: { PATH: '' } }), /could not be started: spawn node ENOENT/);
    await assert.rejects(check(root, 'no-such-program'), /no-such-program/);
    await assert.rejects(check(root, 'no-such-program & exit 0'), /no-such-program/);
  });

  describe('the way into a network folder', () => {
    async function outcomeIn(cwd, command) {
      const child = startCmdOnDrive(`/d /v:off /s /c "${command}"`, { cwd, env: process.env });
      const [output, [code]] = await Promise.all([text(child.stdout!), once(child, 'close')]);
      return [output.trim(), code];
    }
    it('runs the command there, and keeps its exit code', async () => {
      const cwd = join(folderWith({ 'a b&c/echo.js': ECHO }), 'a b&c');
      assert.deepEqual(await outcomeIn(cwd, 'node echo.js "a b"'), ['["a b"]', 3]);
    });
    it('runs nothing if the folder cannot be reached', async () => {
      const [output, code] = await outcomeIn(join(folderWith({}), 'gone'), 'echo started');
      assert.deepEqual([/started/.test(output), code === 0], [false, false]);
    });
  });

  for (const hasTaskkill of [true, false]) {
    it(`a check is cancelled with what it started, ${hasTaskkill ? 'with' : 'without'} taskkill`, async () => {
      const inner = "fs.writeFileSync('pid', String(process.pid)); setTimeout(() => {}, 120_000)";
      const outer = "child_process.spawn(process.execPath, ['-e', process.argv[1]], { stdio: 'inherit' })";
      const file = join(folderWith({}), 'pid');
      const controller = new AbortController();
      const running = run([process.execPath, '-e', outer, inner], dirname(file), { signal: controller.signal });
      const pid = await until(() => existsSync(file) && Number(readFileSync(file, 'utf8')));
      const { SystemRoot } = process.env;
      if (!hasTaskkill) process.env.SystemRoot = folderWith({});
      controller.abort();
      process.env.SystemRoot = SystemRoot;
      await assert.rejects(running, /cancelled/);
      await eventually(() => assert.throws(() => process.kill(pid, 0)));
    });
  }
});
