import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { cache, createOnce } from '../install/cache.mjs';
import { requireProgram } from '../install/programs.mjs';
import { versions } from '../install/vscode.mjs';

/** The browser keys its caches and the workbench's state by origin, so all servers are reached under one name. */
export const origin = 'http://workbench.localhost';

/** Without a graphics card, one spinner keeps a core busy. */
const NO_ANIMATIONS = '*, ::before, ::after { animation: none !important; }';
/** Layout and focus still work. */
const NO_DRAWING = 'html { opacity: 0; }';

/** VS Code drops the fourth toast within 800 ms, and tests follow each other that quickly. The limit is a static field. */
const showEveryToast = `Object.defineProperty(Function.prototype, 'SPAM_PROTECTION', {
  get: () => ({ interval: 0, limit: Infinity }),
  set() {},
})`;

let browserVersion;

function sharedCaches() {
  browserVersion ??= /\d[\d.]+/.exec(execFileSync(requireProgram('chromium'), ['--version'], { encoding: 'utf8' }))[0];
  return join(cache, `browser-caches-${browserVersion}-${versions().server}`);
}

const cacheFolders = ['Cache', 'Code Cache'];
const cachesOf = (profile) => join(profile.path, 'browser/Default');

/** Starts a headless browser that reaches only the server on `port`. Its data, the workbench's state, is in the profile. */
export async function launchBrowser(profile, port, options = {}) {
  const { viewport = { width: 1400, height: 900 }, deviceScaleFactor, userAgent, isUnseen = false } = options;
  if (existsSync(sharedCaches()) && !existsSync(cachesOf(profile))) copyCaches(sharedCaches(), cachesOf(profile));
  const context = await chromium.launchPersistentContext(join(profile.path, 'browser'), {
    executablePath: requireProgram('chromium'),
    env: { ...process.env, TMPDIR: profile.path },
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
    userAgent,
    permissions: ['clipboard-read', 'clipboard-write'],
    reducedMotion: 'reduce',
    // Signals end in process.exit (see cleanUpAtExit.mjs), and Playwright kills the browser then.
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  await context.addInitScript(addStyle, isUnseen ? `${NO_ANIMATIONS} ${NO_DRAWING}` : NO_ANIMATIONS);
  await context.addInitScript(showEveryToast);
  context.setDefaultTimeout(30_000);
  context.setDefaultNavigationTimeout(120_000);
  return context;
}

/** Saves a closed browser's caches of the compiled workbench, unless some are saved already. Later browsers start with them. */
export function keepCaches(profile) {
  createOnce(sharedCaches(), (staging) => copyCaches(cachesOf(profile), staging));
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
