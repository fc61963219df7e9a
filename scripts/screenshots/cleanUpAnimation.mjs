import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { structuredPatch } from 'diff';
import { until } from '../../test/support/wait.ts';
import { root } from '../project.mjs';
import { fenced, inDemo, linesOf, save } from './demoWindow.mjs';
import { createGifRecorder } from './gifRecorder.mjs';

const SHOWN = 'src/basket.js';
const RULES = { curly: 'warn', 'prefer-const': 'warn', 'prefer-template': 'warn', eqeqeq: 'warn' };

/** The demo needs nothing installed, so its tools are added here. */
const FILES = {
  'eslint.config.mjs': `export default [{ files: ['src/*.js'], rules: ${JSON.stringify(RULES)} }];\n`,
  '.prettierrc': '{ "singleQuote": true }\n',
  '.prettierignore': '*.json\n*.md\n*.mjs\n*.ts\n',
  [SHOWN]: `export function summary(items) {
  let count = 0;
  let unit = "items"
  for (const item of items) if (item) count++;
  if (count == 1) return 'One item';
  return count + ' ' + unit;
}
`,
};
const STEPS = [
  'Check Project has run your own tools. Click Clean Up',
  'Safe fixes are ticked, unsafe ones are not',
  'Preview what ESLint, your rules and Prettier change',
  'One edit, confirmed by the tools, with one Undo',
];

/** The viewport has the width at which a README is shown, so that the picture is not scaled. */
const WINDOW = {
  viewport: { width: 880, height: 560 },
  sideBarEdge: 400,
  files: FILES,
  settings: {
    'workbench.activityBar.location': 'hidden',
    'workbench.layoutControl.enabled': false,
    'editor.glyphMargin': false,
    'editor.folding': false,
    'editor.lineNumbersMinChars': 3,
    'editor.lightbulb.enabled': 'off',
  },
};

export const recordCleanUp = () =>
  inDemo(WINDOW, async (code) => {
    const { page } = code;
    const choices = page.locator('.quick-input-widget:visible .monaco-list-row:visible');
    const button = (name) => page.locator('.notification-list-item').getByRole('button', { name });
    const recorder = createGifRecorder(page);
    const step = (number) => recorder.setCaption(`${number}. ${STEPS[number - 1]}`);

    symlinkSync(join(root, 'node_modules'), join(code.folder, 'node_modules'), 'junction');
    for (const title of ['Tasks', 'Bookmarks']) await code.view(title).setExpanded(false);
    await code.open(SHOWN);
    await code.command('notifications.clearAll');
    await code.command('markers.checkProject', { detected: 'all' });
    await page.locator('.squiggly-warning').first().waitFor();
    await button(/^Clean Up/).waitFor();
    await page.mouse.move(100, 5);

    step(1);
    await recorder.hold(1500);
    await recorder.click(button(/^Clean Up/), 1200);

    step(2);
    await choices.getByText('eqeqeq').waitFor();
    const checklist = await linesOf(choices);
    await recorder.hold(2200);
    await recorder.click(page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }), 900);

    step(3);
    await page
      .locator('.multiDiffEntry .view-line', { hasText: /const\sunit/ })
      .first()
      .waitFor();
    await recorder.hold(2000);
    await recorder.click(button('Apply'), 900);

    step(4);
    const summary = await until(
      async () => (await code.notifications.messages()).find((message) => message.startsWith('Fixed')),
      'the summary',
    );
    recorder.hidePointer();
    await recorder.hold(3000);

    const { hunks } = structuredPatch('', '', FILES[SHOWN], readFileSync(join(code.folder, SHOWN), 'utf8'));
    const transcript = [
      '**Clean Up…** lists the rules that have a fix:',
      fenced(
        'text',
        checklist.map((line) => `[${line.includes('unsafe') ? ' ' : 'x'}] ${line}`),
      ),
      `It previews the changes, such as these to ${SHOWN}:`,
      fenced(
        'diff',
        hunks.flatMap(({ lines }) => lines),
      ),
      `Then it applies them, and offers one Undo: "${summary}"`,
    ];
    await save('clean-up.gif', recorder.toGif(), transcript.join('\n\n'));
  });
