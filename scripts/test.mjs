// npm test -- [unit] [integration] [ui] [parts of file names] [--all] [--grep PATTERN] [--lanes N]
//             [--desktop | --host oldest | --host windows]
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parseArgs } from 'node:util';
import { system } from './host/serverSystem.mjs';
import { requireProgram } from './install/programs.mjs';
import { hasEmbeddedHost, hostNames } from './install/vscode.mjs';
import { packageExtension } from './packaging/vsix.mjs';
import { root } from './project.mjs';
import { groupsOf, runScenario, scenariosOf, leadingNumberOf } from './test/integration.mjs';
import { missingProgramEvent } from './test/mocha.mjs';
import { createReport } from './test/report.mjs';
import { runInChild } from './test/runInChild.mjs';
import { installServers } from './test/scenario.mjs';
import { isSlow } from './test/slow.mjs';

const kinds = ['unit', 'integration', 'ui'];
const {
  values: { all: wantsAll, grep, lanes, desktop, host },
  positionals,
} = parseArgs({
  allowPositionals: true,
  options: {
    all: { type: 'boolean' },
    grep: { type: 'string', short: 'g' },
    lanes: { type: 'string' },
    desktop: { type: 'boolean' },
    host: { type: 'string', default: 'current' },
  },
});
if (!hostNames.includes(host)) throw new Error(`--host takes one of: ${hostNames.join(', ')}.`);
process.env.MARKERS_TEST_HOST = host;
const isEmbedded = hasEmbeddedHost && !desktop;
// Desktop windows would take the focus from each other.
const laneCount = Number(lanes ?? (isEmbedded ? 2 : 1));
if (!Number.isInteger(laneCount) || laneCount < 1) throw new Error('--lanes takes a whole number, 1 or more.');
const namedKinds = positionals.filter((word) => kinds.includes(word));
// Unit tests use no VS Code, so the oldest one would only repeat them.
const usualKinds = { current: kinds, oldest: ['integration'], windows: kinds }[host];
/** The other UI tests assume that the window and the test process spell paths alike. */
const uiOnWindows = ['ui/keeping/spelling.test.ts'];
const chosenKinds = namedKinds.length > 0 ? namedKinds : usualKinds;
const nameParts = positionals.filter((word) => !kinds.includes(word));
const report = createReport();

/** Paths below test/, in name order. */
function filesOf(kind) {
  if (!chosenKinds.includes(kind)) return [];
  const all = readdirSync(join(root, 'test'), { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.startsWith(`${kind}/`) && file.endsWith('.test.ts'))
    .filter((file) => host !== 'windows' || kind !== 'ui' || uiOnWindows.includes(file))
    .sort();
  const named = all.filter((file) => nameParts.length === 0 || nameParts.some((part) => `test/${file}`.includes(part)));
  // A numbered file needs the files before it in its scenario.
  const precedes = (file, later) =>
    posix.dirname(file) === posix.dirname(later) && leadingNumberOf(file) < leadingNumberOf(later);
  return all.filter((file) => named.some((chosen) => chosen === file || precedes(file, chosen)));
}

const textOf = (file) => readFileSync(join(root, 'test', file), 'utf8');
const asksForServers = (file) => /servers: true|support\/servers/.test(textOf(file));

/** Returns whether the job finished. A job that throws counts as a failed test, and the others still run. */
async function runJob({ title, files, run }, add = report.add) {
  try {
    await run(add);
    return true;
  } catch (error) {
    if (error.installCommand) for (const file of files) add(missingProgramEvent([file, 'the whole file'], error));
    else add({ kind: 'fail', path: [title, 'did not finish'], error: error.stack ?? String(error) });
    return false;
  }
}

/** Runs before the other jobs, so that a first download counts against no test's time limit. */
async function prepareWindows(files) {
  if (isEmbedded || (hasEmbeddedHost && ui.length > 0)) {
    requireProgram('chromium');
    system().installedServer();
  }
  await packageExtension();
  if (files.some(asksForServers)) await runJob({ title: 'language servers', run: installServers });
}

/** A process for each layer, and for each slow file, so that both lanes have work to the end. */
function unitJobs() {
  const jobOf = (file) => (isSlow(file) ? file : posix.dirname(file).split('/', 2).join('/'));
  const isUnderWine = host === 'windows';
  // Under Wine, files and new processes are many times slower.
  const timeout = isUnderWine ? 300_000 : 60_000;
  return groupsOf(unit, jobOf).map(([title, files]) => ({
    title,
    files,
    run: (add) => runInChild({ files, grep, timeout, isUnderWine }, add),
  }));
}

async function windowJobs() {
  const launch = isEmbedded
    ? (await import('./test/launchEmbedded.mjs')).launchEmbedded
    : (await import('./test/launchDesktop.mjs')).launchDesktop;
  const scenarios = scenariosOf(integration).map(([title, files]) => ({
    title,
    files,
    run: (add) => runScenario(title, files, { launch, grep }, add),
  }));
  const uiFiles = ui.map((file) => ({
    title: file,
    files: [file],
    run: hasEmbeddedHost
      ? (add) => runInChild({ files: [file], grep, timeout: 240_000, hooks: 'test/support/workbench.ts' }, add)
      : (add) => add({ kind: 'skip', path: [file, 'needs the embedded VS Code (Linux x64)'] }),
  }));
  // The long ones go first, so that the lanes end together.
  const weightOf = ({ files }) => files.map(textOf).join('').length * (files.some(asksForServers) ? 5 : 1);
  return [...scenarios, ...uiFiles].sort((a, b) => weightOf(b) - weightOf(a));
}

const chosen = kinds.map(filesOf);
const leftOut = wantsAll || grep || nameParts.length > 0 ? [] : chosen.flat().filter(isSlow);
const [unit, integration, ui] = chosen.map((files) => files.filter((file) => !leftOut.includes(file)));
const jobs = [];
const windowFiles = [...integration, ...ui];
const preparation = { title: 'preparing', files: windowFiles, run: () => prepareWindows(windowFiles) };
if (windowFiles.length > 0 && (await runJob(preparation))) jobs.push(...(await windowJobs()));
jobs.push(...unitJobs());

// The lanes share one iterator, so each takes the next job when it is free.
const waitingJobs = jobs.values();
async function runLane() {
  for (const job of waitingJobs) {
    const results = report.begin(job.title, { isAlone: jobs.length === 1 || laneCount === 1 });
    await runJob(job, results.add);
    results.end();
  }
}
await Promise.all(Array.from({ length: laneCount }, runLane));

if (leftOut.length > 0) console.log(`\nLeft out as slow (--all runs them):\n  ${leftOut.join('\n  ')}`);
const succeeded = report.finish();
process.stdout.write('', () => process.exit(succeeded ? 0 : 1));
