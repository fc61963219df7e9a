import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { browserCaches, createOnce, installedBrowser } from './cache.mjs';

/** The browser files its caches and the workbench's state by origin, so every server goes by this one. */
export const origin = 'http://workbench.localhost';

/** Without a graphics card, one spinner keeps a core busy. */
const still = '*, ::before, ::after { animation: none !important; }';
/** Layout and focus work as ever, and no pixel is drawn. */
const transparent = 'html { opacity: 0; }';

const cacheFolders = ['Cache', 'Code Cache'];
const cachesOf = (profile) => join(profile.path, 'browser/Default');

/** A headless browser that can reach only the server on `port`. It holds the workbench's own state, so it lives in the profile. */
export async function launchBrowser(profile, port, options = {}) {
  const { viewport = { width: 1400, height: 900 }, deviceScaleFactor, isUnseen = false } = options;
  const { executable, libraries } = installedBrowser();
  if (existsSync(browserCaches) && !existsSync(cachesOf(profile))) copyCaches(browserCaches, cachesOf(profile));
  const context = await chromium.launchPersistentContext(join(profile.path, 'browser'), {
    executablePath: executable,
    env: { ...process.env, LD_LIBRARY_PATH: libraries, TMPDIR: profile.path },
    args: [
      // Keep compiled scripts from their first load on, however large.
      '--blink-settings=v8CacheOptions=3',
      '--disk-cache-size=1000000000',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-gpu',
      '--disable-quic',
      '--disable-sync',
      `--host-resolver-rules=MAP ${new URL(origin).host} 127.0.0.1:${port}, MAP * ~NOTFOUND`,
    ],
    // Compressing the workbench takes the server seconds.
    extraHTTPHeaders: { 'Accept-Encoding': 'identity' },
    viewport,
    deviceScaleFactor,
    permissions: ['clipboard-read', 'clipboard-write'],
    reducedMotion: 'reduce',
    // Signals end in process.exit (see lifetime.mjs), and Playwright kills the browser then.
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  await context.addInitScript(addStyle, isUnseen ? `${still} ${transparent}` : still);
  context.setDefaultTimeout(30_000);
  context.setDefaultNavigationTimeout(120_000);
  return context;
}

/** The first browser that has shown the workbench leaves its caches to all later ones. Call it once that has closed. */
export function keepCaches(profile) {
  createOnce(browserCaches, (staging) => copyCaches(cachesOf(profile), staging));
}

/** Runs in the page, whose policy forbids a style element. */
function addStyle(css) {
  const sheet = new globalThis.CSSStyleSheet();
  sheet.replaceSync(css);
  globalThis.document.adoptedStyleSheets.push(sheet);
}

function copyCaches(from, to) {
  for (const name of cacheFolders) cpSync(join(from, name), join(to, name), { recursive: true });
}
