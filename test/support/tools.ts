// Runs real tools as Check Project does, in projects that must be the same afterwards.
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { installedLanguageServers, installedLinters, installedWindowsTools } from '../../scripts/install/npmTools.mjs';
import { root as checkout } from '../../scripts/project.mjs';
import { textOfCaveat } from '../../src/core/sources/tools/caveats';
import { checksOf } from '../../src/core/sources/tools/detection/detection';
import { isDetectedFormatter } from '../../src/core/sources/tools/projectCheck';
import { importReport } from '../../src/node/reports/importReport';
import { readProject } from '../../src/node/tools/readProject';
import { folderWith, isWindows, pathFrom } from './disk';
import { writeShims } from './npm';
import { needs, skipOnWindows } from './programs';

/** The node_modules folders that hold the tools from npm. */
export const modules = { linters: '', servers: '', own: join(checkout, 'node_modules') };
/** The bundle of `markers-run`. */
export let toolRunner: string;
let ask, again;

export const detectAll = async (root, declared = []) => checksOf(await readProject(root, declared), declared);

/** Without the formatters, which have tests of their own. */
export const detectChecks = async (root, declared = []) =>
  (await detectAll(root, declared)).filter((check) => !isDetectedFormatter(check));

export const detectFormatters = async (root, declared = []) =>
  (await detectAll(root, declared)).filter(isDetectedFormatter);

/**
 * Call it at the top of a file whose tests use `askAbout`.
 * @param onWindows only for a file whose tools scripts/test/runInChild.mjs installs
 */
export function useRealTools({ onWindows = false } = {}): void {
  const { XDG_CACHE_HOME } = process.env;
  before(function () {
    if (!onWindows) skipOnWindows(this);
    if (process.platform !== 'linux' && !isWindows) this.skip();
    this.timeout(600_000);
    if (isWindows) Object.assign(modules, installedWindowsTools());
    else Object.assign(modules, { linters: installedLinters(), servers: installedLanguageServers() });
    process.env.XDG_CACHE_HOME = folderWith({});
    if (ask) return;
    // A check finds the runner beside its own bundle.
    const outdir = folderWith({});
    const entryPoints = {
      ask: 'src/node/tools/askCheck.ts',
      again: 'src/node/tools/askAgain.ts',
      toolRunner: 'src/node/tools/runner/main.ts',
    };
    const options = { bundle: true, platform: 'node', mainFields: ['module', 'main'] } as const;
    buildSync({ ...options, absWorkingDir: checkout, entryPoints, outdir });
    toolRunner = join(outdir, 'toolRunner.js');
    ({ ask } = createRequire(join(outdir, 'test.js'))('./ask.js'));
    again = createRequire(join(outdir, 'test.js'))('./again.js');
  });
  after(() => {
    if (XDG_CACHE_HOME === undefined) delete process.env.XDG_CACHE_HOME;
    else process.env.XDG_CACHE_HOME = XDG_CACHE_HOME;
  });
}

/** The links that install a package from one of the caches. */
export function installed(folder: string, name: string, program = name) {
  return {
    [`node_modules/${name}`]: `-> ${join(folder, name)}`,
    [`node_modules/.bin/${program}`]: `-> ${join(folder, '.bin', program)}`,
  };
}

/** A virtual environment with one program in it. */
export const environmentWith = (program: string) => ({
  '.venv/pyvenv.cfg': '',
  [`.venv/bin/${basename(program)}`]: `-> ${program}`,
});

export const withRuff = (context) => environmentWith(needs(context, 'ruff')[0]);

export const needsCargo = (context) => needs(context, 'cargo', 'cargo-clippy');

export const crate = (name, more = '') => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${more}`;

/**
 * An object stands for its JSON. Windows has .cmd files for programs, and its project is made beside the cache's
 * node_modules, which needs no links.
 */
export async function projectWith(given: object): Promise<string> {
  const entries = Object.entries(given).map(([path, content]) => [
    path,
    typeof content === 'string' ? content : JSON.stringify(content),
  ]);
  const [program, link = ''] = entries.find(([path]) => path.startsWith('node_modules/.bin/')) ?? [];
  if (!isWindows || program === undefined) return folderWith(Object.fromEntries(entries));
  const cache = join(link.slice('-> '.length), '../..');
  const isInstalled = ([, content]: string[]) => content.startsWith(`-> ${cache}`);
  const root = folderWith(Object.fromEntries(entries.filter((entry) => !isInstalled(entry))), dirname(cache));
  const folder = entries.find(isInstalled)![1].slice('-> '.length);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  await writeShims(join(folder, bin[basename(program)] ?? bin), join(root, program));
  return root;
}

function snapshotOf(folder: string): unknown {
  return readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return [entry.name, snapshotOf(path)];
    return [entry.name, entry.isFile() && readFileSync(path, 'base64'), entry.isFile() && statSync(path).mtimeMs];
  });
}

/** @param more such as `only`, the files to check */
export const askAbout = (root, check, more = {}) => ask(check, { ...questionIn(root), ...more });

/** Returns a function that asks a check again, each time from its last run, and also gives the commands that ran. */
export function askingAgain(root, check) {
  let earlier;
  return async (more = {}) => {
    const commands = [];
    const onStart = (command) => commands.push([command].flat().join(' '));
    const run = await again.askAgain(check, { ...questionIn(root), earlier, occasion: 'user', onStart, ...more });
    earlier = again.keptOf(run);
    return { ...run, commands };
  };
}

const questionIn = (root) => ({
  root,
  signal: new AbortController().signal,
  read: (request) => importReport({ ...request, roots: [root], pathMappings: [], encoding: 'utf8' }),
});

/**
 * Runs the detected checks, or else the declared ones, and asserts that they leave the project as it is.
 * @param saved the one file to check
 */
export async function checkProject(
  root: string,
  { saved = undefined, declared = undefined, detect = detectChecks } = {},
) {
  const before = snapshotOf(root);
  const checks = declared?.map((declaration) => ({ title: declaration.id, declaration })) ?? (await detect(root));
  assert.notEqual(checks.length, 0);
  const runs = [];
  for (const check of checks) runs.push(await askAbout(root, check, { only: saved && [join(root, saved)] }));
  assert.deepEqual(snapshotOf(root), before);
  const findings = runs
    .flatMap(({ report }) => (report ? [...report.files, { findings: report.unresolved }] : []))
    .flatMap(({ path, findings }) =>
      findings.map(({ range, attributes }) => ({ ...attributes, path: path ? pathFrom(root, path) : '?', range })),
    );
  return {
    verdict: [...new Set(runs.map(({ verdict }) => verdict))].join(),
    said: runs.flatMap(({ caveats }) => caveats.map(textOfCaveat)).join('\n'),
    findings,
    /** "path:line code", sorted */
    lines: findings
      .map(({ path, range, message, code }) => `${path}:${range ? range.startLine + 1 : message} ${code}`)
      .sort(),
  };
}
