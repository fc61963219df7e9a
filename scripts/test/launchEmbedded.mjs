// Runs a scenario in the embedded VS Code. launchDesktop.mjs offers the same `host`, `restart` and `close`.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { withDeadline } from '../cleanUpAtExit.mjs';
import { keepCaches, launchBrowser, origin } from '../host/browser.mjs';
import { system } from '../host/serverSystem.mjs';
import { createOnce } from '../install/cache.mjs';
import { hostName } from '../install/vscode.mjs';
import { hashOfFiles } from '../packaging/vsix.mjs';
import { out } from '../project.mjs';
import { driverSource, prepareScenario, serversSource } from './scenario.mjs';

export async function launchEmbedded(options) {
  const scenario = await prepareScenario(options);
  const { profile, drivers, opens, trusted, env } = scenario;
  const { startServer, uriPathOf, userAgent } = system();
  let server;
  let browser;
  let windows = [];

  async function start() {
    server = await startServer(profile, { trusted, env });
    browser = await launchBrowser(profile, server.port, { userAgent, ...options });
    await openWindow(browser.pages()[0]);
  }

  async function openWindow(page) {
    page.on('dialog', (dialog) => dialog.accept().catch(() => {}));
    const opened = Object.entries(opens).map(([kind, path]) => [kind, uriPathOf(path)]);
    const query = new URLSearchParams(opened.length > 0 ? opened : { ew: 'true' });
    await page.goto(`${origin}/?${query}`, { waitUntil: 'commit' });
    const host = await drivers.next().catch((error) => {
      throw new Error(`${error.message} The server said:\n${server.log()}`);
    });
    const window = {
      page,
      host,
      /** Takes over the extension host that starts next, after this window's has ended. */
      async reconnect() {
        window.host = await drivers.next();
      },
      async close() {
        windows = windows.filter((other) => other !== window);
        await shutDown(window);
      },
    };
    windows.push(window);
    return window;
  }

  async function stop() {
    windows = [];
    await Promise.all([browser?.close(), server?.stop()]);
  }

  async function close() {
    const hasShownWorkbench = windows.length > 0;
    await stop();
    if (hasShownWorkbench) keepCaches(profile);
    scenario.remove();
  }

  try {
    await installFromTemplate(scenario);
    await start();
  } catch (error) {
    await close();
    throw error;
  }

  return {
    profile,
    folder: scenario.folder,
    get window() {
      return windows[0];
    },
    get host() {
      return windows[0].host;
    },
    newWindow: async () => openWindow(await browser.newPage()),
    async restart(whileStopped) {
      await Promise.all(windows.map(shutDown));
      await stop();
      await whileStopped?.();
      await start();
    },
    close,
  };
}

/** Closing a tab gives the workbench no time to save its state, so announce the closing and wait for it first. */
async function shutDown({ page, host }) {
  await page.evaluate(saveState);
  // Writes to IndexedDB are queued, and closing would cancel those that have not begun.
  await page.evaluate(pendingWrites);
  // The workbench vetoes closing until unsaved text is backed up for hot exit.
  const agreesToClose = () => globalThis.dispatchEvent(new Event('beforeunload', { cancelable: true }));
  await page.waitForFunction(agreesToClose, undefined, { polling: 100 });
  await withDeadline(host.ended, 60_000, 'the extension host to shut down');
  await page.evaluate(pendingWrites);
  await withDeadline(page.close(), 60_000, 'the window to close');
}

/** Runs in the page. In a browser, VS Code drops the state that it saves on closing, but also saves on losing focus. */
function saveState() {
  const { document, setTimeout } = globalThis;
  // VS Code writes 100 ms after the last change, so each further change would delay the write.
  const writeDelay = 100;
  globalThis.setTimeout = (action, delay, ...rest) => setTimeout(action, delay === writeDelay ? 0 : delay, ...rest);
  document.hasFocus = () => false;
  document.dispatchEvent(new Event('visibilitychange'));
  // A page's timers fire in order, so this one follows any that was set earlier.
  return new Promise((resolve) => setTimeout(resolve, writeDelay + 1));
}

/** Runs in the page. A read of each database queues behind the writes to it. */
async function pendingWrites() {
  const { indexedDB } = globalThis;
  for (const { name } of await indexedDB.databases()) {
    const { target } = await new Promise((resolve) => (indexedDB.open(name).onsuccess = resolve));
    for (const store of target.result.objectStoreNames) {
      await new Promise((resolve) => (target.result.transaction(store).objectStore(store).count().onsuccess = resolve));
    }
  }
}

/** Installing takes seconds, so the extensions folders of the usual profiles are kept until the VSIX changes. */
async function installFromTemplate({ profile, vsixFiles, servers }) {
  const { installExtensions } = system();
  if (vsixFiles.length > 1) return installExtensions(profile, vsixFiles);
  const templates = join(out, 'extensions', hostName());
  const current = join(templates, hashOfFiles([...vsixFiles, driverSource, serversSource]));
  const template = join(current, servers ? 'servers' : 'plain');
  if (existsSync(template)) return copyExtensions(template, profile.extensions);

  await installExtensions(profile, vsixFiles);
  createOnce(template, (staging) => copyExtensions(profile.extensions, staging, template));
  const outdated = readdirSync(templates).filter((name) => name !== basename(current));
  for (const name of outdated) rmSync(join(templates, name), { recursive: true, force: true });
}

/** The list of installed extensions holds absolute paths, which have to follow the copy to its final place. */
function copyExtensions(from, to, finalPlace = to) {
  cpSync(from, to, { recursive: true });
  const list = join(to, 'extensions.json');
  const moved = JSON.parse(readFileSync(list, 'utf8')).map((entry) => ({
    ...entry,
    location: { $mid: 1, scheme: 'file', path: system().uriPathOf(join(finalPlace, entry.relativeLocation)) },
  }));
  writeFileSync(list, JSON.stringify(moved));
}
