import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { structuredPatch } from 'diff';
import { until } from '../../test/support/wait.ts';
import { root } from '../project.mjs';
import { filmOf } from './film.mjs';
import { fenced, inDemo, linesOf, save } from './studio.mjs';

const FILES = ['src/cart.ts', 'src/prices.ts'];
const PROBLEM = /'discount' is declared/;
const STEPS = [
  'Click Fix All Like This on one problem',
  "Pick one of TypeScript's own quick fixes",
  'Every problem like it is listed, across files',
  'Preview the changes, and apply them',
  'All are fixed in one edit, with one Undo',
];

/** As wide as a README is shown, so that the text keeps its size. */
const scene = {
  viewport: { width: 880, height: 560 },
  sideBarEdge: 440,
  settings: {
    'workbench.activityBar.location': 'hidden',
    'workbench.layoutControl.enabled': false,
    'editor.glyphMargin': false,
    'editor.folding': false,
    'editor.lineNumbersMinChars': 3,
    'editor.lightbulb.enabled': 'off',
  },
};

export const filmFixAll = () =>
  inDemo(scene, async (code) => {
    const { page } = code;
    const problems = code.view('Problems');
    const choices = page.locator('.quick-input-widget:visible .monaco-list-row:visible');
    const film = filmOf(page);
    const step = (number) => film.say(`${number}. ${STEPS[number - 1]}`);

    for (const title of ['Tasks', 'Bookmarks']) await code.view(title).setExpanded(false);
    await problems.row('Errors').click();
    await problems.row(/'currency' is declared/).waitFor();
    for (const file of FILES.toReversed()) await code.open(file);
    await page.locator('.squiggly-warning').first().waitFor();
    await code.command('notifications.clearAll');
    await page.mouse.move(100, 5);

    step(1);
    await film.hold(900);
    await problems.row(PROBLEM).hover();
    await film.click(problems.row(PROBLEM).getByLabel('Fix All Like This'), 1200);

    step(2);
    const fix = choices.getByText(/^Remove unused declaration/).first();
    await fix.waitFor();
    const title = await fix.textContent();
    await film.click(fix, 1300);

    step(3);
    await choices.getByText('currency').waitFor();
    const checklist = await linesOf(choices);
    await film.hold(900);
    await film.click(page.locator('.quick-input-widget').getByLabel('Preview the Changes'), 1000);

    step(4);
    await page.locator('.multiDiffEntry .view-line', { hasText: 'currency' }).first().waitFor();
    await film.hold(1200);
    await film.click(page.locator('.notification-list-item').getByRole('button', { name: 'Apply' }), 900);

    step(5);
    const summary = await until(
      async () => (await code.notifications.messages()).find((message) => message.startsWith('Fixed')),
      'the summary',
    );
    await problems.row(PROBLEM).waitFor({ state: 'detached' });
    film.hidePointer();
    await film.hold(2600);

    const transcript = [
      `**Fix All Like This…** with TypeScript's "${title}" lists every problem like it:`,
      fenced(
        'text',
        checklist.map((line) => `[x] ${line}`),
      ),
      'It previews the changes:',
      fenced(
        'diff',
        FILES.flatMap((file) => changesOf(file, code.folder)),
      ),
      `Then it applies them, and offers one Undo: "${summary}"`,
    ];
    await save('fix-all.gif', film.toGif(), transcript.join('\n\n'));
  });

function changesOf(file, workspace) {
  const [before, after] = [join(root, 'examples/demo'), workspace].map((folder) =>
    readFileSync(join(folder, file), 'utf8'),
  );
  const { hunks } = structuredPatch(file, file, before, after, '', '', { context: 0 });
  return [file, ...hunks.flatMap(({ lines }) => lines)];
}
