// npm test -- [unit] [integration] [ui] [parts of file names] [--all] [--grep PATTERN] [--lanes N]
//             [--desktop | --host oldest | --host windows]
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parseArgs } from 'node:util';
import { installedBrowser } from './host/browser.mjs';
import { hasEmbeddedHost, hostNames, installedLanguageServers } from './host/cache.mjs';
import { system } from './host/systems.mjs';
import { root } from './project.mjs';
import { runInNode } from './test/in-node.mjs';
import { runInWine } from './test/in-wine.mjs';
import { groupsOf, runScenario, scenariosOf, stageOf } from './test/integration.mjs';
import { inLanes } from './test/lanes.mjs';
import { createReport } from './test/report.mjs';
import { isSlow } from './test/slow.mjs';
import { packageExtension } from './vsix.mjs';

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
// Unit tests need no VS Code.
const usualKinds = { current: kinds, oldest: ['integration'], windows: kinds }[host];
/** The others take the window's paths for their own. */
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
  // A numbered file builds on those before it.
  const leadsTo = (file, later) => posix.dirname(file) === posix.dirname(later) && stageOf(file) < stageOf(later);
  return all.filter((file) => named.some((chosen) => chosen === file || leadsTo(file, chosen)));
}

const textOf = (file) => readFileSync(join(root, 'test', file), 'utf8');
const asksForServers = (file) => /servers: true|support\/servers/.test(textOf(file));

/** A step that breaks counts as a failed test, and the others still run. */
async function step(title, action, add = report.add) {
  try {
    await action(add);
    return true;
  } catch (error) {
    add({ kind: 'fail', path: [title, 'did not finish'], error: error.stack ?? String(error) });
    return false;
  }
}

/** Before the lanes start, so that a first download counts against no test's time limit. */
async function prepare(files) {
  await packageExtension();
  if (!hasEmbeddedHost) return;
  if (isEmbedded || ui.length > 0) [system().installedServer, installedBrowser].forEach((install) => install());
  if (files.some(asksForServers)) await step('language servers', installedLanguageServers);
}

/** A process for each layer, and for each slow file, so that both lanes have work to the end. */
function unitJobs() {
  const jobOf = (file) => (isSlow(file) ? file : posix.dirname(file).split('/', 2).join('/'));
  return groupsOf(unit, jobOf).map(([title, files]) => ({
    title,
    // Under Wine, files and new processes are many times slower.
    run: (add) =>
      host === 'windows'
        ? runInWine({ files, grep, timeout: 300_000 }, add)
        : runInNode({ files, grep, timeout: 60_000 }, add),
  }));
}

async function windowJobs() {
  const launch = isEmbedded
    ? (await import('./test/embedded.mjs')).launchEmbedded
    : (await import('./test/desktop.mjs')).launchDesktop;
  const scenarios = scenariosOf(integration).map(([title, files]) => ({
    title,
    files,
    run: (add) => runScenario(title, files, { launch, grep }, add),
  }));
  const uiFiles = ui.map((file) => ({
    title: file,
    files: [file],
    run: hasEmbeddedHost
      ? (add) => runInNode({ files: [file], grep, timeout: 240_000, hooks: 'test/support/workbench.ts' }, add)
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
if (integration.length + ui.length > 0 && (await step('preparing', () => prepare([...integration, ...ui])))) {
  jobs.push(...(await windowJobs()));
}
jobs.push(...unitJobs());

await inLanes(laneCount, jobs, async ({ title, run }) => {
  const part = report.begin(title, { isAlone: jobs.length === 1 || laneCount === 1 });
  await step(title, run, part.add);
  part.end();
});

if (leftOut.length > 0) console.log(`\nLeft out as slow (--all runs them):\n  ${leftOut.join('\n  ')}`);
const succeeded = report.finish();
process.stdout.write('', () => process.exit(succeeded ? 0 : 1));
