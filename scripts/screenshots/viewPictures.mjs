import { tableOf } from '../../test/support/table.ts';
import { fenced, inDemo, linesOf, pictureAtRest, save } from './demoWindow.mjs';

const viewport = { width: 1380, height: 860 };

export const photographViews = () =>
  inDemo({ viewport, sideBarEdge: 620 }, async (code) => {
    await overview(code);
    await table(code);
  });

async function overview(code) {
  await code.open('src/prices.ts');
  await code.command('markers.addBookmark', { label: 'Tax rate' });
  await code.open('src/cart.ts', 17);
  await code.command('markers.addBookmark', { label: 'Where the total is worked out' });
  await code.view('Bookmarks').row('Where the total is worked out').waitFor();
  await code.page.locator('.squiggly-error').first().waitFor();
  const picture = await photograph(code);

  // A tree has only the rows that fit.
  await code.page.setViewportSize({ ...viewport, height: 2 * viewport.height });
  await code.view('Problems').row('Logging left in product code').waitFor();
  const lines = [];
  for (const title of ['Problems', 'Tasks', 'Bookmarks']) {
    const rows = await linesOf(code.view(title).rows);
    lines.push(title.toUpperCase(), ...rows.map((row) => `  ${row}`));
  }
  await code.page.setViewportSize(viewport);
  await save('overview.png', picture, fenced('text', lines));
}

async function table(code) {
  await code.setTheme('light');
  await code.command('workbench.action.closeSidebar');
  await code.command('markers.showTable');
  await code.command('workbench.action.toggleMaximizedPanel');
  await code.command('markers.table.groupBy', 'area');
  const { row, rows, columns } = tableOf(code.page);
  await row('Security').waitFor();
  const picture = await photograph(code, { ...(await code.page.locator('.part.panel').boundingBox()), height: 380 });

  // The first column has only the severity's icon.
  const [, ...names] = await columns();
  const cells = await rows.evaluateAll((elements) =>
    elements.map((row) =>
      row.querySelector('[aria-expanded]')
        ? [`**${row.querySelector('.text').textContent}**`]
        : [...row.querySelectorAll('[data-field]')].slice(1).map((cell) => cell.textContent),
    ),
  );
  const lines = [names, names.map(() => '-'), ...cells].map(
    (line) => `| ${names.map((_, column) => line[column] ?? '').join(' | ')} |`,
  );
  await save('table.png', picture, lines.join('\n'));
}

async function photograph(code, clip) {
  await code.page.mouse.move(200, 5);
  await code.command('notifications.clearAll');
  return pictureAtRest(code.page, clip);
}
