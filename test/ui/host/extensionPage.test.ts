import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { addressesOf } from '../../../scripts/packaging/writePages.mjs';
import { eventually, launch, until } from '../../support/workbench';

const isHosted = addressesOf(JSON.parse(readFileSync('package.json', 'utf8'))) !== undefined;
const titleOf = (path) => /^# (.*)/.exec(readFileSync(path, 'utf8'))[1].replaceAll('`', '');
const PICTURES = readFileSync('README.md', 'utf8').match(/!\[/g).length;

describe("The extension's page, with no network", () => {
  let code;
  before(async () => {
    code = await launch({ viewport: { width: 1300, height: 1000 } });
    await code.command('workbench.action.closeSidebar');
  });

  /** A webview that is hidden keeps its frame, so each is found by its first heading. */
  const frameTitled = (title) =>
    until(async () => {
      for (const frame of code.page.frames()) {
        const heading = await frame.evaluate(() => document.querySelector('h1')?.textContent).catch(() => undefined);
        if (heading === title && (await (await frame.frameElement()).getAttribute('id')) === 'active-frame')
          return frame;
      }
    }, `the page "${title}"`);

  const picturesShown = (frame) =>
    frame.evaluate(() => [...document.images].map((image) => image.naturalWidth > 0 || image.alt));

  /** VS Code removes the `href` of a link that it will not follow. */
  async function assertLinksWork(frame) {
    const dead = await frame.evaluate(() =>
      [...document.querySelectorAll('a:not(#scroll-to-top)')]
        .filter((link) => {
          const href = link.getAttribute('href') ?? '';
          return !href.startsWith('https://') && !document.getElementById(decodeURIComponent(href.slice(1)));
        })
        .map((link) => link.outerHTML),
    );
    assert.deepEqual(dead, []);
  }

  async function follow(frame, link, heading) {
    await frame.locator(`a:text-is("${link}")`).first().click();
    const atTop = () =>
      frame.evaluate(
        () =>
          [...document.querySelectorAll('h1, h2, h3')].find((heading) => {
            const { top } = heading.getBoundingClientRect();
            return top > -2 && top < 100;
          })?.textContent,
      );
    await eventually(async () => assert.equal(await atTop(), heading));
  }

  async function assertHoldsManual(frame) {
    const titles = await frame.locator('h1').allTextContents();
    const pages = readdirSync('docs').map((name) => titleOf(`docs/${name}`));
    assert.deepEqual(
      pages.filter((title) => !titles.includes(title)),
      [],
    );
    await assertLinksWork(frame);
    await follow(frame, 'accuracy', 'Accuracy');
    await follow(frame, 'All pages', 'The manual');
    await follow(frame, 'API', titleOf('docs/api.md'));
  }

  it('has no broken picture and no dead link, and leads to the whole manual', async function () {
    // With a repository, the page's links and pictures are on the web.
    if (isHosted) this.skip();
    await code.command('extension.open', 'marker-workbench.marker-workbench');
    let frame = await frameTitled('Marker Workbench');
    assert.deepEqual(await picturesShown(frame), []);
    await eventually(async () => assert.equal(await frame.locator('blockquote:has(pre, table)').count(), PICTURES));
    await code.screenshot('extension-page-dark');
    await assertHoldsManual(frame);
    await code.screenshot('extension-page-manual');

    await frame.locator('#scroll-to-top').click();
    await code.setTheme('light');
    await eventually(async () => {
      frame = await frameTitled('Marker Workbench');
      assert.equal(await frame.locator('body.vscode-light').count(), 1);
    });
    await code.screenshot('extension-page-light');
  });

  it('has no dead link in the changelog', async function () {
    if (isHosted) this.skip();
    await code.command('extension.open', 'marker-workbench.marker-workbench', 'changelog');
    await assertLinksWork(await frameTitled(titleOf('CHANGELOG.md')));
  });

  it('has a command that shows the manual with every picture', async () => {
    await code.command('workbench.action.closeAllEditors');
    await until(async () => (await code.page.locator('iframe.webview').count()) === 0, 'the page to close');
    await code.command('markers.openManual');
    const frame = await frameTitled('Marker Workbench');
    await eventually(async () => assert.deepEqual(await picturesShown(frame), Array(PICTURES).fill(true)));
    await code.screenshot('manual');
    await assertHoldsManual(frame);
  });
});
