import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { launch, until } from '../../test/support/workbench.ts';
import { root } from '../project.mjs';

const SETTINGS = {
  'window.title': 'demo',
  'breadcrumbs.enabled': false,
  'editor.fontSize': 13,
  'editor.cursorBlinking': 'solid',
  'editor.occurrencesHighlight': 'off',
  'editor.stickyScroll.enabled': false,
  'remote.autoForwardPorts': false,
  'workbench.hover.delay': 600_000,
};

/** Runs `action` on the demo, with the Markers side bar open and the problems of all files in it. */
export async function inDemo({ viewport, sideBarEdge, settings, files }, action) {
  const code = await launch({ fixture: 'examples/demo', files, viewport, settings: { ...SETTINGS, ...settings } });
  try {
    await code.command('workbench.view.extension.markers');
    const { mouse } = code.page;
    const sideBar = await code.page.locator('.part.sidebar').boundingBox();
    await mouse.move(sideBar.x + sideBar.width + 1, 400);
    await mouse.down();
    await mouse.move(sideBarEdge, 400, { steps: 4 });
    await mouse.up();
    await code.command('markers.checkFiles');
    await action(code);
  } finally {
    await code.close();
  }
}

/** Waits until two pictures in a row are the same, so that nothing is caught half drawn. */
export async function pictureAtRest(page, clip) {
  let picture;
  await until(async () => {
    const before = picture;
    picture = await page.screenshot({ clip });
    return before?.equals(picture);
  }, 'the window to come to rest');
  return picture;
}

/** The transcript is the Markdown that stands in for the picture where VS Code will not show it. */
export async function save(name, picture, transcript) {
  const path = join(root, 'media/screenshots', name);
  const filepath = path.replace(/\.\w+$/, '.md');
  writeFileSync(path, picture);
  writeFileSync(filepath, await format(transcript, { ...(await resolveConfig(filepath)), filepath }));
}

export const fenced = (language, lines) => ['```' + language, ...lines, '```'].join('\n');

/** The rows of a tree or a quick pick from the top, indented by their level, each with the dimmed text after it. */
export const linesOf = (rows) =>
  rows.evaluateAll((elements) =>
    elements
      .sort((a, b) => a.dataset.index - b.dataset.index)
      .map((row) => {
        const parts = ['.label-name', '.label-description'].map((part) => row.querySelector(part)?.textContent.trim());
        return '  '.repeat((row.ariaLevel ?? 1) - 1) + parts.filter(Boolean).join('  ');
      }),
  );
