import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { cache, createOnce, versions } from './cache.mjs';
import { canRun, installDebianPackages } from './debian.mjs';

/** The name of the Debian package and of its program. */
const BROWSER = 'chromium-headless-shell';

/** The browser files its caches and the workbench's state by origin, so every server goes by this one. */
export const origin = 'http://workbench.localhost';

/** Without a graphics card, one spinner keeps a core busy. */
const still = '*, ::before, ::after { animation: none !important; }';
/** Layout and focus work as ever, and no pixel is drawn. */
const transparent = 'html { opacity: 0; }';

/** VS Code drops the fourth toast within 800 ms, and tests follow each other that quickly. The limit is a static field. */
const showEveryToast = `Object.defineProperty(Function.prototype, 'SPAM_PROTECTION', {
  get: () => ({ interval: 0, limit: Infinity }),
  set() {},
})`;

let browser;

export function installedBrowser() {
  if (browser) return browser;
  installDebianPackages(canRun(BROWSER) ? [] : [BROWSER]);
  const executable = execFileSync('sh', ['-c', `command -v ${BROWSER}`], { encoding: 'utf8' }).trim();
  const [version] = /\d[\d.]+/.exec(execFileSync(executable, ['--version'], { encoding: 'utf8' }));
  return (browser = { executable, version });
}

const browserCaches = () => join(cache, `browser-caches-${installedBrowser().version}-${versions().server}`);
const cacheFolders = ['Cache', 'Code Cache'];
const cachesOf = (profile) => join(profile.path, 'browser/Default');

/** A headless browser that can reach only the server on `port`. It holds the workbench's own state, so it lives in the profile. */
export async function launchBrowser(profile, port, options = {}) {
  const { viewport = { width: 1400, height: 900 }, deviceScaleFactor, userAgent, isUnseen = false } = options;
  if (existsSync(browserCaches()) && !existsSync(cachesOf(profile))) copyCaches(browserCaches(), cachesOf(profile));
  const context = await chromium.launchPersistentContext(join(profile.path, 'browser'), {
    executablePath: installedBrowser().executable,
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
    // Signals end in process.exit (see lifetime.mjs), and Playwright kills the browser then.
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  await context.addInitScript(addStyle, isUnseen ? `${still} ${transparent}` : still);
  await context.addInitScript(showEveryToast);
  context.setDefaultTimeout(30_000);
  context.setDefaultNavigationTimeout(120_000);
  return context;
}

/** The first browser that has shown the workbench leaves its caches to all later ones. Call it once that has closed. */
export function keepCaches(profile) {
  createOnce(browserCaches(), (staging) => copyCaches(cachesOf(profile), staging));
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
