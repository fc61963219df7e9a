// Finds the workbench's widgets. This is the one place that knows VS Code's markup.
//
// Lists hold only the rows on screen. A click is made once, when its target has stopped moving. VS Code loses a click
// on a row or title bar that it is redrawing, so wait for the last step's result to show first. If a click is lost
// although nothing has changed, look for a needless redraw in the product.
//
// To act on another extension's problem, wait for its row, not its squiggle: VS Code tells extensions 50 ms later.
import type { Locator, Page } from 'playwright-core';
import { until } from './wait';

/** A string matches a whole label. A regular expression can match a part. */
type Label = string | RegExp;

const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const whole = (label: Label, flags = '') =>
  typeof label === 'string' ? new RegExp(`^\\s*${escaped(label)}\\s*$`, flags) : label;

/** `12: `, `a.ts:12 ` or `a.ts `. */
const PLACE = /^(?:(?:cell \d+:)?\d+: |\S+\.\w+(?::cell \d+)?(?::\d+)? )/;

/** A virtual list keeps its rows in the DOM in any order. */
async function textsInOrder(rows: Locator, part: string): Promise<string[]> {
  return rows.evaluateAll(
    (elements, part) =>
      elements
        .sort((a, b) => Number(a.getAttribute('data-index')) - Number(b.getAttribute('data-index')))
        .map((row) => row.querySelector(part)?.textContent?.trim() ?? ''),
    part,
  );
}

/** Whether the element stays where and what it is, with the pointer on it, from one animation frame to the next. */
function isAtRestUnderPointer(target: Locator): Promise<boolean> {
  return target.evaluate(async (element) => {
    const looks = new Set<string>();
    for (let frame = 0; frame < 3; frame++) {
      if (frame > 0) await new Promise(requestAnimationFrame);
      if (!element.matches(':hover')) return false;
      looks.add(JSON.stringify([element.getBoundingClientRect(), element.textContent]));
    }
    return looks.size === 1;
  });
}

/** A list whose content changes gives its elements to other rows, and Playwright would follow the element, not the label. */
async function clickWhereItIs(
  target: Locator,
  { button, modifiers = [] }: Pick<NonNullable<Parameters<Locator['click']>[0]>, 'button' | 'modifiers'> = {},
): Promise<void> {
  const { mouse, keyboard } = target.page();
  await until(async () => {
    await target.hover();
    return isAtRestUnderPointer(target);
  }, 'the target to be at rest under the pointer');
  for (const key of modifiers) await keyboard.down(key);
  await Promise.all([mouse.down({ button }), mouse.up({ button })]);
  for (const key of modifiers) await keyboard.up(key);
}

export function widgetsOf(page: () => Page) {
  const find = (selector: string, text?: Label) => page().locator(selector, { hasText: text && whole(text) });

  /** A side bar view, by the title of its pane. */
  function view(title: Label) {
    const pane = find('.pane').filter({ has: find('.pane-header .title').filter({ hasText: whole(title, 'i') }) });
    const header = pane.locator('.pane-header');
    const rows = pane.locator('.monaco-list-row');
    const row = (label: Label) => {
      const text = typeof label === 'string' ? new RegExp(`${PLACE.source}?${escaped(label)}\\s*$`) : label;
      const found = rows.filter({ has: find('.label-name', text) });
      return Object.assign(found, { click: (options?) => clickWhereItIs(found, options) });
    };
    return {
      pane,
      header,
      rows,
      row,
      /** The dimmed text after the title: the count, and what narrows the view. */
      summary: () => header.locator('.description').textContent(),
      welcome: pane.locator('.welcome-view-content'),
      /** The labels of the rows on screen, from the top. */
      texts: () => textsInOrder(rows, '.label-name'),
      /** The same, without the headings of files and the place that leads a marker's row. */
      labels: async () =>
        (await textsInOrder(rows.filter({ hasNot: find('.ext-file-icon') }), '.label-name')).map((text) =>
          text.replace(PLACE, ''),
        ),
      /** The dimmed text after each of those labels. */
      descriptions: () => textsInOrder(rows, '.label-description'),
      async setExpanded(expanded: boolean) {
        if ((await header.getAttribute('aria-expanded')) !== String(expanded)) await header.locator('.title').click();
      },
      /** Clicks a button in the title bar, by the start of its tooltip. */
      async clickAction(name: string) {
        await header.hover();
        await clickWhereItIs(header.locator(`.actions .action-label[aria-label^=${JSON.stringify(name)}]`).first());
      },
      /** Clicks an inline button of a row, by the start of its tooltip. */
      async clickRowAction(label: Label, name: string) {
        await row(label).hover();
        await clickWhereItIs(row(label).locator(`.action-label[aria-label^=${JSON.stringify(name)}]`));
      },
    };
  }

  const quickPickRows = () => find('.quick-input-widget:visible .quick-input-list .monaco-list-row:visible');
  const quickPick = {
    input: () => find('.quick-input-widget:visible .quick-input-box input'),
    items: () => textsInOrder(quickPickRows(), '.label-name'),
    /** Replaces the text, in a quick pick or an input box. */
    type: (text: string) => quickPick.input().fill(text),
    accept: () => quickPick.input().press('Enter'),
    /** Picks an item, or ticks it where many can be picked. */
    pick: (label: Label) =>
      quickPickRows()
        .filter({ has: find('.label-name', label) })
        .first()
        .locator('.label-name')
        .first()
        .click(),
  };

  const menuLabels = '.monaco-menu .action-menu-item .action-label';
  const contextMenu = {
    async open(target: Locator) {
      await clickWhereItIs(target, { button: 'right' });
      await find(menuLabels).first().waitFor();
    },
    items: () => find(menuLabels).allTextContents(),
    /** Picks an item of the open menu; several labels lead through submenus. */
    async pick(...labels: Label[]) {
      for (const label of labels) {
        // A menu ignores the mouse button for its first moments, but never the keyboard.
        await find(menuLabels, label).last().hover();
        await find('.monaco-menu .action-item.focused .action-label', label).last().waitFor();
        await page().keyboard.press('Enter');
      }
    },
  };

  const notifications = {
    messages: () => find('.notification-list-item-message:visible').allTextContents(),
    click: (button: Label) => find('.notification-list-item .monaco-button:visible', button).click(),
  };

  const dialog = {
    message: () => find('.monaco-dialog-box .dialog-message-container').innerText(),
    click: (button: Label) => find('.monaco-dialog-box .monaco-button', button).click(),
  };

  const actionRows = () => find('.action-widget .monaco-list-row.action');
  const lightBulb = {
    /** Clicks the bulb of the cursor's line, which is either in the text or in the gutter. */
    async open() {
      await find('.lightBulbWidget:visible, .glyph-margin-widgets [class*="codicon-gutter-lightbulb"]:visible')
        .first()
        .click();
      await actionRows().first().waitFor();
    },
    items: () => textsInOrder(actionRows(), '.title'),
    async pick(label: Label) {
      // An invisible layer covers the list until the pointer moves.
      await page().mouse.move(1, 1);
      await page().mouse.move(2, 2);
      await actionRows()
        .filter({ has: find('.title', label) })
        .click();
    },
  };

  return { view, quickPick, contextMenu, notifications, dialog, lightBulb };
}
