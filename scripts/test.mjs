// npm test -- [unit] [integration] [ui] [parts of file names] [--grep PATTERN] [--desktop]
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parseArgs } from 'node:util';
import { hasEmbeddedHost, installedBrowser, installedLanguageServers, installedServer } from './host/cache.mjs';
import { root } from './project.mjs';
import { runInNode } from './test/in-node.mjs';
import { isNumbered, runScenario, scenariosOf } from './test/integration.mjs';
import { createReport } from './test/report.mjs';
import { packageExtension } from './vsix.mjs';

const kinds = ['unit', 'integration', 'ui'];
const {
  values: { grep, desktop },
  positionals,
} = parseArgs({
  allowPositionals: true,
  options: { grep: { type: 'string', short: 'g' }, desktop: { type: 'boolean' } },
});
const chosenKinds = positionals.filter((word) => kinds.includes(word));
const nameParts = positionals.filter((word) => !kinds.includes(word));
const report = createReport();

/** Paths below test/, in name order. */
function filesOf(kind) {
  if (chosenKinds.length > 0 && !chosenKinds.includes(kind)) return [];
  const all = readdirSync(join(root, 'test'), { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.startsWith(`${kind}/`) && file.endsWith('.test.ts'))
    .sort();
  const named = all.filter((file) => nameParts.length === 0 || nameParts.some((part) => `test/${file}`.includes(part)));
  // A numbered file builds on those before it.
  const leadsTo = (file, later) => isNumbered(file) && posix.dirname(file) === posix.dirname(later) && file < later;
  return all.filter((file) => named.some((chosen) => chosen === file || leadsTo(file, chosen)));
}

const asksForServers = (file) => readFileSync(join(root, 'test', file), 'utf8').includes('servers: true');

/** A step that breaks counts as a failed test, and the others still run. */
async function step(title, action) {
  try {
    await action();
    return true;
  } catch (error) {
    report.add({ kind: 'fail', path: [title, 'did not finish'], error: error.stack ?? String(error) });
    return false;
  }
}

const [unit, integration, ui] = kinds.map(filesOf);

if (unit.length > 0) await step('unit', () => runInNode({ files: unit, grep, timeout: 60_000 }, report.add));

if (integration.length + ui.length > 0 && (await step('packaging', packageExtension))) {
  const launch =
    desktop || !hasEmbeddedHost
      ? (await import('./test/desktop.mjs')).launchDesktop
      : (await import('./test/embedded.mjs')).launchEmbedded;
  for (const [folder, files] of scenariosOf(integration)) {
    await step(folder, () => runScenario(folder, files, { launch, grep }, report.add));
  }

  if (!hasEmbeddedHost) {
    for (const file of ui) report.add({ kind: 'skip', path: [file, 'needs the embedded VS Code (Linux x64)'] });
  } else if (ui.length > 0) {
    await step('ui', () => {
      // Here, so that a first download does not count against a test's time limit.
      installedServer();
      installedBrowser();
      if (ui.some(asksForServers)) installedLanguageServers();
      return runInNode({ files: ui, grep, timeout: 240_000, hooks: 'test/support/workbench.ts' }, report.add);
    });
  }
}

const succeeded = report.finish();
process.stdout.write('', () => process.exit(succeeded ? 0 : 1));
