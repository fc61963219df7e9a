// For UI tests, which run in Node and drive the real workbench in a browser.
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import type * as vscode from 'vscode';
import { system } from '../../scripts/host/serverSystem.mjs';
import { out } from '../../scripts/project.mjs';
import { launchEmbedded } from '../../scripts/test/launchEmbedded.mjs';
import type { MarkersApi } from '../../src/api';
import { until } from './wait';
import { widgetsOf } from './widgets';

export { eventually, until } from './wait';

const themes = {
  light: { name: 'Light Modern', selector: '.monaco-workbench.vs' },
  dark: { name: 'Dark Modern', selector: '.monaco-workbench.vs-dark' },
  highContrast: { name: 'Default High Contrast', selector: '.monaco-workbench.hc-black' },
};

export interface LaunchOptions {
  /** Contents by path, written over the fixture. */
  files?: Record<string, string | Uint8Array>;
  /** A folder to copy into the workspace, relative to the project. */
  fixture?: string;
  /** Subfolders to open as a multi-root workspace; none for an empty window. */
  folders?: string[];
  settings?: Record<string, unknown>;
  trusted?: boolean;
  /** VSIX files, or folders to package, relative to the project. */
  extensions?: string[];
  /** Adds the commands `servers.start` and `servers.stop`, which run real language servers. */
  servers?: boolean;
  theme?: keyof typeof themes;
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
  userAgent?: string;
}

interface Inside {
  vscode: typeof vscode;
  api: MarkersApi;
  require: NodeJS.Require;
  uriOf: (relativePath: string) => vscode.Uri;
}

type EmbeddedWindow = Awaited<ReturnType<typeof launchEmbedded>>['window'];
export type Workbench = Awaited<ReturnType<typeof launch>>;

const running = new Set<Workbench>();

export async function launch({ theme = 'dark', settings, ...scenario }: LaunchOptions = {}) {
  const embedded = await launchEmbedded({
    ...scenario,
    settings: { 'workbench.colorTheme': themes[theme].name, ...settings },
  });
  const workbench = Object.assign(
    controlsOf(() => embedded.window, embedded.folder),
    {
      folder: embedded.folder as string,
      /** VS Code's user data folder, which holds the extension's storage. */
      userData: embedded.profile.userData as string,
      /** Shuts everything down in order and starts it again. `page` is a new one afterwards. */
      restart: (whileStopped?: () => unknown): Promise<void> => embedded.restart(whileStopped),
      async newWindow() {
        const window = await embedded.newWindow();
        return Object.assign(
          controlsOf(() => window, embedded.folder),
          { close: (): Promise<void> => window.close() },
        );
      },
      async close(): Promise<void> {
        if (running.delete(workbench)) await embedded.close();
      },
    },
  );
  running.add(workbench);
  return workbench;
}

function controlsOf(window: () => EmbeddedWindow, folder: string) {
  const page = (): Page => window().page;

  /** Calls a function in the extension host. It travels as text: it sees only its arguments, and returns JSON. */
  function run<Result, Arg = undefined>(
    action: (inside: Inside, arg: Arg) => Result,
    arg?: Arg,
  ): Promise<Awaited<Result>> {
    const withApi = `async ({ vscode, require }, { arg, folder }) => {
      const api = await vscode.extensions.getExtension('marker-workbench.marker-workbench').activate();
      const uriOf = (path) => vscode.Uri.joinPath(vscode.Uri.file(folder), path);
      return (${String(action)})({ vscode, api, require, uriOf }, arg);
    }`;
    return window().host.evaluate(withApi, { arg, folder: system().pathOf(folder) });
  }

  return {
    get page() {
      return page();
    },
    ...widgetsOf(page),
    run,

    /** Like `run`, but without `api`, and so without activating the extension. The state is the test driver's. */
    runBare: <Result, Arg = undefined>(
      action: (inside: Pick<Inside, 'vscode'> & { workspaceState: vscode.Memento }, arg: Arg) => Result,
      arg?: Arg,
    ): Promise<Awaited<Result>> => window().host.evaluate(String(action), arg),

    /** Resolves when the command does. Do not await one that asks a question until the test has answered it. */
    command: (id: string, ...args: unknown[]) =>
      run(({ vscode }, { id, args }) => vscode.commands.executeCommand(id, ...args), { id, args }),

    /** Closes the side bar, and waits until extensions know. VS Code tells them later, through a posted message. */
    async closeSideBar() {
      await run(({ vscode }) => vscode.commands.executeCommand('workbench.action.closeSidebar'));
      // Messages keep their order, both within the page and from there to the extension host.
      await page().evaluate(`new Promise((resolve) => {
        addEventListener('message', ({ data }) => data === 'side bar closed' && resolve());
        postMessage('side bar closed', '*');
      })`);
      await run(({ vscode }) => vscode.commands.getCommands(true).then(() => undefined));
    },

    /** Shows a file with the cursor at a line and column, counted from 0. */
    open: (path: string, line = 0, column = 0) =>
      run(
        async ({ vscode, uriOf }, { path, line, column }) => {
          const selection = new vscode.Range(line, column, line, column);
          await vscode.window.showTextDocument(uriOf(path), { preview: false, selection });
        },
        { path, line, column },
      ),

    async setTheme(theme: keyof typeof themes) {
      const { name, selector } = themes[theme];
      await run(
        ({ vscode }, name) => vscode.workspace.getConfiguration().update('workbench.colorTheme', name, true),
        name,
      );
      await page().locator(selector).waitFor();
    },

    /** Saves out/screenshots/NAME.png and returns its path. */
    async screenshot(name: string) {
      const path = join(out, 'screenshots', `${name}.png`);
      await page().screenshot({ path });
      return path;
    },

    /** VS Code starts its last parts when it is idle, for some seconds. Each may redraw the title bars and close a menu. */
    whenStarted: () =>
      until(
        () => page().evaluate(() => performance.getEntriesByName('code/didCreateWorkbenchContributions/4').length),
        'the workbench to finish starting',
        120_000,
      ),

    /** Kills the extension host with no warning, and waits for the one that replaces it. */
    async killExtensionHost() {
      const { host } = window();
      process.kill(host.pid, 'SIGKILL');
      await host.ended;
      await page().reload({ waitUntil: 'commit' });
      await window().reconnect();
    },
  };
}

/** The runner calls this in every UI test file. */
export function registerHooks() {
  afterEach('save a screenshot of a failure', async function () {
    if (this.currentTest?.state === 'failed') await photograph(this.currentTest.fullTitle());
  });
  after('close what the file left open', () => Promise.all([...running].map((workbench) => workbench.close())));
}

async function photograph(title: string) {
  for (const [index, workbench] of [...running].entries()) {
    const name = `failed-${title.replace(/\W+/g, '-').slice(0, 150)}-${index + 1}`;
    console.log(`    Screenshot: ${await workbench.screenshot(name).catch(String)}`);
  }
}
