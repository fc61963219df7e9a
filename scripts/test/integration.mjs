// Bundles integration tests and has the driver extension run them in the extension host.
import { build } from 'esbuild';
import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, join, posix, relative, resolve } from 'node:path';
import { withDeadline } from '../cleanUpAtExit.mjs';
import { system } from '../host/serverSystem.mjs';
import { root } from '../project.mjs';
import { driverFolderName } from './scenario.mjs';

const timeout = 120_000;
/** Mocha's timeout cannot fire in a host that is stuck in a loop. */
const longestRun = 30 * 60_000;

/** Hides the parts of the window that the API cannot see. Updating them is half of a window's work. */
const bareWindow = {
  'breadcrumbs.enabled': false,
  'editor.stickyScroll.enabled': false,
  'window.commandCenter': false,
  'workbench.activityBar.location': 'hidden',
  'workbench.editor.editorActionsLocation': 'hidden',
  'workbench.editor.showTabs': 'none',
  'workbench.layoutControl.enabled': false,
  'workbench.localHistory.enabled': false,
  'workbench.statusBar.visible': false,
};

/** Runs the files of one scenario in one window, which restarts between files with different leading numbers. */
export async function runScenario(folder, files, { launch, grep }, report) {
  const description = scenarioFileOf(folder);
  const scene = existsSync(description) ? JSON.parse(readFileSync(description, 'utf8')) : {};
  const vscode = await launch({ ...scene, settings: { ...bareWindow, ...scene.settings }, isUnseen: true });
  try {
    await vscode.host.evaluate(({ vscode }) => vscode.commands.executeCommand('workbench.action.closeSidebar'));
    const batches = groupsOf(files, leadingNumberOf).map(([, batch]) => batch);
    for (const [index, batch] of batches.entries()) {
      if (index > 0) await vscode.restart();
      // Inside the driver's folder, so that `vscode` is the driver's instance of the API.
      const bundle = join(vscode.profile.extensions, driverFolderName, `tests-${index}.cjs`);
      await bundleTests(batch, bundle);
      const run = vscode.host.evaluate(
        ({ require, emit }, { bundle, options }) => require(bundle).run(options, emit),
        { bundle: system().pathOf(bundle), options: { grep, timeout } },
        (event) => report(event.error ? { ...event, error: withSourcePositions(event.error, bundle) } : event),
      );
      await withDeadline(run, longestRun, `the tests of ${folder}`);
    }
  } finally {
    await vscode.close();
  }
}

/** The number that a file's name begins with, or 0. */
export const leadingNumberOf = (file) => Number.parseInt(posix.basename(file)) || 0;

const scenarioFileOf = (folder) => join(root, 'test', folder, 'scenario.json');

function bundleTests(files, outfile) {
  const loaders = files.map((file) => `${JSON.stringify(file)}: () => require(${JSON.stringify(`./test/${file}`)})`);
  const contents = `
    import { format } from 'node:util';
    import { runMocha } from './scripts/test/mocha.mjs';
    export function run(options, emit) {
      globalThis.testLog = (...values) => emit({ kind: 'log', text: format(...values) });
      return runMocha({ ${loaders.join(', ')} }, options, emit);
    }`;
  return build({
    stdin: { contents, resolveDir: root },
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    mainFields: ['module', 'main'],
    // The host's console goes to the developer tools; the tests' own output belongs in the terminal.
    define: { 'console.log': 'globalThis.testLog', 'import.meta.url': '__bundleUrl' },
    banner: { js: `const __bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
  });
}

/** VS Code formats stack traces itself and ignores source maps. */
function withSourcePositions(stack, bundle) {
  const map = new SourceMap(JSON.parse(readFileSync(`${bundle}.map`, 'utf8')));
  return stack.replace(/[^\s(]*tests-\d+\.cjs:(\d+):(\d+)/g, (frame, line, column) => {
    const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
    if (!originalSource) return frame;
    return `${relative(root, resolve(dirname(bundle), originalSource))}:${originalLine + 1}:${originalColumn + 1}`;
  });
}

/** Groups files by scenario. Files outside any scenario's folder share the scenario `integration`. */
export function scenariosOf(files) {
  return groupsOf(files, (file) => {
    const folder = posix.dirname(file);
    return leadingNumberOf(file) > 0 || existsSync(scenarioFileOf(folder)) ? folder : 'integration';
  });
}

export function groupsOf(files, keyOf) {
  return [...new Set(files.map(keyOf))].map((key) => [key, files.filter((file) => keyOf(file) === key)]);
}
