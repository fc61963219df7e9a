import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { ruleOf } from '../../../../src/core/sources/rules/rule';
import { ScanCache } from '../../../../src/node/scan/cache';
import { Scanner } from '../../../../src/node/scan/scanner';
import { WorkerPool } from '../../../../src/node/scan/workerPool';
import { folderWith, needsLinks, removeFolder } from '../../../support/disk';

const X = { id: 'x', pattern: 'x' };
const pools = [];
let script, sharedPool;

before(() => {
  script = join(folderWith({}), 'worker.js');
  buildSync({ entryPoints: ['src/node/scan/worker.ts'], outfile: script, bundle: true, platform: 'node' });
  sharedPool = poolWith({});
});
after(() => pools.forEach((pool) => pool.dispose()));

function poolWith(options) {
  pools.push(new WorkerPool({ script, size: 2, ...options }));
  return pools.at(-1);
}

/** Workers that run `prelude` first. */
function poolAfter(prelude, options) {
  const folder = folderWith({ 'worker.js': `${prelude};\nrequire(${JSON.stringify(script)});` });
  return poolWith({ script: join(folder, 'worker.js'), ...options });
}

function scannerOf(root, { rules = [X], pool = sharedPool, ...spec } = {}) {
  const defaults = { root, otherRoots: [], exclude: [], maxFileBytes: 1_000_000, encoding: 'utf8' };
  return new Scanner(pool, { ...defaults, plan: { rules: rules.map(ruleOf) }, ...spec });
}

/** Each file with findings, and `path:reason` for what was not scanned. */
async function walk(scanner, paths?) {
  const seen = [];
  for await (const { found, skipped, undecoded } of scanner.walk(paths)) {
    seen.push(...found.map(({ path }) => path), ...skipped.map(({ path, reason }) => `${path}:${reason}`));
    seen.push(...undecoded.map((path) => `${path}:undecoded`));
  }
  return seen.sort().join(' ');
}

const xs = (paths) => Object.fromEntries(paths.split(' ').map((path) => [path, 'x']));
const many = (count) => xs(Array.from({ length: count }, (_, i) => `d${i % 7}/f${i}`).join(' '));
const excluding = (...globs) => ({ exclude: globs.map((glob) => ({ glob })) });

for (const [what, files, expected, { opened = '', paths, links, ...spec } = {}] of [
  ['finds files at any depth', { ...xs('a .b s/t/c'), d: 'y' }, '.b a s/t/c'],
  ['skips .git and node_modules', xs('.git/a s/node_modules/a'), '.git:excluded s/node_modules:excluded'],
  ['skips what git ignores', { ...xs('.git/a a b'), '.gitignore': 'a' }, '.git:excluded a:gitignored b'],
  ['skips binary and large files', { a: 'x\0\0', b: 'xxxx', c: 'xxx' }, 'a:binary b:tooLarge c', { maxFileBytes: 3 }],
  [
    'reads large files to their end',
    { a: `${'.'.repeat(300_000)}x`, b: 'y', c: 'x'.repeat(1_000_001) },
    'a c:tooLarge',
  ],
  ['excludes at the top only', xs('out/a s/out/a'), 'out:excluded s/out/a', excluding('out/**')],
  ['excludes anywhere', xs('s/a.o s/b s/c'), 's/a.o:excluded s/b:excluded s/c', excluding('**/*.{o,so}', '**/b')],
  [
    'excludes beside a sibling',
    xs('s/a.js s/a.ts s/b.js'),
    's/a.js:excluded s/a.ts s/b.js',
    { exclude: [{ glob: '**/*.js', when: '$(basename).ts' }] },
  ],
  ['reads only what a rule covers', { 'a.js': 'x', 'b.png': 'x\0\0' }, 'a.js', { rules: [{ ...X, files: '*.js' }] }],
  [
    'starts at paths',
    xs('a b s/c node_modules/d'),
    'a node_modules:excluded s/c',
    { paths: ['a', 's', 'gone', 'a/b', 'node_modules/d'] },
  ],
  ['decodes by the setting', { a: Buffer.of(0x83, 0x78), b: 'x' }, 'b', { encoding: 'shiftjis' }],
  ['hands back what it cannot decode', { a: 'éx', b: 'x', c: '\ufefféx' }, 'a:undecoded b c', { encoding: undefined }],
  [
    'prefers a real name to a link',
    { a: '-> s', b: '-> s/c', 's/c': 'x' },
    'a:linkedTwice b:linkedTwice s/c',
    { links: 'anything' },
  ],
  ['passes over broken links', { a: '-> gone', b: '-> b' }, 'b:unreadable', { links: 'anything' }],
  [
    'follows links out of the folder once',
    { 'w/a': '-> ../o/s', 'w/b': '-> ../o', 'w/c': '-> ../o', 'w/up': '-> ..', 'o/s/f': 'x', 'o/back': '-> ../w' },
    'a:linkedTwice b/back:linkedTwice b/s/f c:linkedTwice up:linkedTwice',
    { opened: 'w', links: 'folders' },
  ],
  ['works in a folder that is a link', { w: '-> o', 'o/a': 'x' }, 'a', { opened: 'w', links: 'folders' }],
]) {
  it(what, async function () {
    if (links) needsLinks(this, links);
    assert.equal(await walk(scannerOf(join(folderWith(files), opened), spec), paths), expected);
  });
}

it('says which files no link leads to', async function () {
  needsLinks(this, 'folders');
  const root = join(
    folderWith({ 'real/a': 'x', 'outside/b': 'x', 'real/in': '-> ../outside', door: '-> real' }),
    'door',
  );
  const said = [];
  for await (const { found } of scannerOf(root).walk()) said.push(...found.map((one) => [one.path, one.isUnlinked]));
  assert.deepEqual(said, [
    ['a', true],
    ['in/b', false],
  ]);
});

it('leaves a nested workspace folder to its own build', async () => {
  const root = folderWith(xs('a inner/b'));
  assert.equal(await walk(scannerOf(root, { otherRoots: [join(root, 'inner')] })), 'a');
});

it('reports a file that cannot be read, and goes on', async () => {
  // Permissions would not stop a test that runs as root.
  const pool = poolAfter(`
    const fs = require('fs'), { openSync } = fs;
    fs.openSync = (file, ...rest) => {
      if (file.endsWith('locked')) throw Object.assign(new Error('permission denied'), { code: 'EACCES' });
      return openSync(file, ...rest);
    }`);
  assert.equal(await walk(scannerOf(folderWith(xs('a locked z')), { pool })), 'a locked:unreadable z');
});

it('scans a text with fixes, unless its file is left out', async () => {
  const rules = [{ ...X, fix: { label: 'Y', replace: 'y' } }];
  const scanner = scannerOf(folderWith({ '.git/HEAD': '', '.gitignore': 'out' }), { rules });
  assert.equal((await scanner.scanText('a', 'x', { withFixes: true }))[0].fixes[0].edits[0].text, 'y');
  assert.deepEqual(await scanner.scanText('out/a', 'x'), []);
  assert.deepEqual(await scanner.scanText('node_modules/a', 'x'), []);
});

it('starts no worker while there is nothing to look for', async () => {
  const scanner = scannerOf(folderWith(xs('a')), { rules: [], pool: poolAfter('process.exit(1)') });
  assert.equal(await walk(scanner), '');
  assert.deepEqual(await scanner.scanText('a', 'x'), []);
});

it('lists the files of a content type', async () => {
  const root = folderWith({ 'a.py': '', 'b.js': '', c: '#!/bin/python', d: '' });
  const plan = { rules: [], onlyLists: { files: [], contentTypes: ['python'] } };
  assert.equal(await walk(scannerOf(root, { plan })), 'a.py:undecoded c:undecoded');
});

it("reads a file by its declaration, and gives the columns of the editor's reading", async () => {
  const bytes = Buffer.from('# coding: shift_jis\n\x82\xa0\x83\x78 x\x82\xa0', 'latin1');
  const rules = [{ id: 'r', pattern: 'x.*', message: '$&' }];
  const found = [];
  for await (const batch of scannerOf(folderWith({ a: bytes }), { rules }).walk()) found.push(...batch.found);
  const [{ attributes, range }, ...others] = found[0].findings;
  const seen = String(bytes).split('\n')[1];
  assert.deepEqual([attributes.message, others], ['xあ', []]);
  assert.deepEqual([range.startColumn, range.endColumn], [seen.lastIndexOf('x'), seen.length]);
});

describe('with a cache', () => {
  const LATER = 'const { now } = Date; Date.now = () => now() + 60_000';

  /** One start: what was restored, and what the walk found by reading or took on trust. */
  async function start(scanner, file, key = 'key') {
    const cache = new ScanCache(file, key);
    const cached = await cache.load();
    const batches = [];
    for await (const batch of scanner.walk([''], cached?.known)) batches.push(batch);
    const [found, unchanged, clean] = ['found', 'unchanged', 'clean'].map((name) => batches.flatMap((b) => b[name]));
    cache.update([''], [...found, ...unchanged.map((path) => cache.get(path))], clean);
    await cache.save();
    const names = (files = []) =>
      files
        .map((one) => one.path ?? one)
        .sort()
        .join('');
    return `restored:${names(cached?.marked)} read:${names(found)} trusted:${names(unchanged)}`;
  }

  it('reads only what has changed, even if size and time were kept', async () => {
    const root = folderWith({ a: 'x', b: 'x', c: 'y', d: 'x' });
    for (const name of 'bc') utimesSync(join(root, name), 1000, 1000);
    const [scanner, file] = [scannerOf(root, { pool: poolAfter(LATER) }), join(folderWith({}), 'new/cache')];
    assert.equal(await start(scanner, file), 'restored: read:abd trusted:');
    assert.equal(await start(scanner, file), 'restored:abd read: trusted:abd');
    for (const [name, text] of Object.entries({ b: 'y', c: 'x' })) {
      const { ctimeMs } = statSync(join(root, name));
      do {
        writeFileSync(join(root, name), text);
        utimesSync(join(root, name), 1000, 1000);
      } while (statSync(join(root, name)).ctimeMs === ctimeMs);
    }
    rmSync(join(root, 'd'));
    assert.equal(await start(scanner, file), 'restored:abd read:c trusted:a');
    assert.equal(await start(scanner, file, 'another plan'), 'restored: read:ac trusted:');
  });

  it('does not trust a file that was written in the tick of its scan', async () => {
    const root = folderWith({ a: 'x' });
    const pool = poolAfter(`Date.now = () => ${statSync(join(root, 'a')).ctimeMs + 1}`);
    const file = join(folderWith({}), 'cache');
    await start(scannerOf(root, { pool }), file);
    assert.equal(await start(scannerOf(root, { pool: poolAfter(LATER) }), file), 'restored:a read:a trusted:');
  });

  it('ignores a damaged file, and survives two writers', async () => {
    const [scanner, file] = [scannerOf(folderWith(xs('a')), { pool: poolAfter(LATER) }), join(folderWith({}), 'cache')];
    await Promise.all([start(scanner, file), start(scanner, file)]);
    assert.equal(await start(scanner, file), 'restored:a read: trusted:a');
    const whole = readFileSync(file);
    const edited = (from, to) => gzipSync(String(gunzipSync(whole)).replace(from, to));
    const wrongChecksum = Buffer.concat([edited('"a"', '"b"').subarray(0, -8), whole.subarray(-8)]);
    for (const damaged of ['', '{}', whole.subarray(0, -9), wrongChecksum, edited('"key"', '"other"')]) {
      writeFileSync(file, damaged);
      assert.equal(await start(scanner, file), 'restored: read:a trusted:');
    }
  });
});

describe('in many slices', () => {
  // Time flies in these workers, so every slice ends after one entry.
  const HURRIED = 'let now = 0; performance.now = () => (now += 100)';

  it('reports every file once', async () => {
    const files = many(200);
    const scanner = scannerOf(folderWith(files), { pool: poolAfter(HURRIED) });
    assert.equal(await walk(scanner), Object.keys(files).sort().join(' '));
  });

  it('survives files that vanish', async () => {
    const root = folderWith(many(200));
    let found = 0;
    for await (const batch of scannerOf(root, { pool: poolAfter(HURRIED) }).walk()) {
      found += batch.found.length;
      if (found > 0) await removeFolder(root);
      assert.deepEqual(batch.skipped, []);
    }
    assert.ok(found > 0 && found < 200, `found ${found}`);
  });

  it('asks for no more once the caller has left', async () => {
    const log = join(folderWith({}), 'log');
    const count = `require('worker_threads').parentPort.on('message', () => require('fs').appendFileSync(${JSON.stringify(log)}, '.'))`;
    const scanner = scannerOf(folderWith(many(200)), { pool: poolAfter(`${HURRIED};${count}`, { size: 1 }) });
    assert.equal((await scanner.walk().next()).done, false);
    for (let i = 0; i < 3; i++) await scanner.scanText('a', 'x');
    // The first slice, the one that was already under way, and the three texts.
    assert.equal(readFileSync(log, 'utf8').length, 5);
  });
});

it('replaces a worker that dies', async () => {
  const died = join(folderWith({}), 'died');
  const pool = poolAfter(`
    const fs = require('fs'), died = ${JSON.stringify(died)};
    if (!fs.existsSync(died)) require('worker_threads').parentPort.on('message', () => {
      fs.writeFileSync(died, '');
      process.exit(1);
    })`);
  assert.equal(await walk(scannerOf(folderWith(xs('a s/b')), { pool })), 'a s/b');
  assert.ok(existsSync(died));
});

it('fails with the cause when every worker dies', async () => {
  await assert.rejects(walk(scannerOf(folderWith({}), { pool: poolAfter('throw new Error("broken")') })), /broken/);
});

it('stops a runaway rule, names it, and goes on with the others', async () => {
  const root = folderWith({ 's/bad': `${'a'.repeat(60)}!x`, good: 'x' });
  const rules = [X, { id: 'slow', pattern: '(a+)+$' }];
  const scanner = scannerOf(root, { rules, pool: poolWith({ ruleMilliseconds: 600 }) });
  assert.equal(await walk(scanner), 'good s/bad');
  assert.deepEqual([...scanner.stopped.keys()], [1]);
  assert.match(scanner.stopped.get(1), /"slow" was stopped\. Its pattern ran for more than 0.6 seconds in s\/bad\./);
  assert.equal((await scanner.scanText('a', 'xa')).length, 1);
});

it('stops a rule that throws', async () => {
  const scanner = scannerOf(folderWith(xs('a')), { rules: [{ id: 'huge', pattern: 'x'.repeat(100_000) }, X] });
  assert.equal(await walk(scanner), 'a');
  assert.match(scanner.stopped.get(0), /^The rule "huge" was stopped\. .{1,200} in a\./);
});

it('gives up on a first-line pattern that runs away', async () => {
  const plan = {
    rules: [ruleOf({ ...X, contentType: 't' })],
    contentTypes: [{ id: 't', firstLine: '(a+)+$', fallback: true }],
  };
  const pool = poolWith({ ruleMilliseconds: 120 });
  await assert.rejects(walk(scannerOf(folderWith({ a: `${'a'.repeat(60)}!` }), { plan, pool })), /"firstLine" pattern/);
});
