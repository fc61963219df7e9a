import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch, type Workbench } from '../../support/workbench';

const TEXT_STYLES = ['squiggles', 'problemUnderline', 'underline', 'box', 'dashedBox', 'ibeam'];
const HOSTILE = `**b** <img src=x> [run](command:workbench.action.quit) $(bug) "q" '; color: red; } \\`;
const ORANGE = 'rgb(255, 136, 0)';
const dot = (color: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle cx="4" cy="4" r="3" fill="${color}"/></svg>`;

const config = {
  markerTypes: [
    ...[...TEXT_STYLES, 'highlight', 'picture', 'note'].map((id) => ({ id })),
    { id: 'review', name: 'Review note', super: ['problem'] },
  ],
  annotations: [
    { type: 'picture', icon: 'icons/dot.svg' },
    ...TEXT_STYLES.map((textStyle) => ({ type: textStyle, textStyle, color: '#ff8800' })),
    { type: 'highlight', highlight: true, color: 'markers.task' },
    { type: 'note', color: '#ff8800', icon: 'comment', inlineMessage: true, overviewRuler: true, layer: 9 },
    { type: 'review', icon: 'eye', color: 'markers.bookmark' },
    { type: 'problem', severity: 'error', inlineMessage: true },
  ],
  decorators: [{ type: 'review', badge: 'R', color: 'markers.bookmark' }],
  suppressions: [{ code: 'quiet' }],
};

let bench: Workbench;
let files = 0;

const find = (selector: string) => bench.page.locator(selector);
const ICONS = '.glyph-margin-widgets [class*=TextEditorDecorationType]';
const OVERLAYS = '.view-overlays [class*=TextEditorDecorationType]';
const SPANS = '.view-line [class*=TextEditorDecorationType]';

const css = (selector: string, property: string, pseudo?: string) =>
  find(selector).evaluateAll(
    (all, { property, pseudo }) => all.map((one) => getComputedStyle(one, pseudo).getPropertyValue(property)),
    { property, pseudo },
  );

/** The number of each line that has a gutter icon. */
const iconLines = () =>
  find(ICONS).evaluateAll((icons) =>
    icons
      .map((icon) => {
        const { top } = icon.getBoundingClientRect();
        const numbers = [...icon.closest('.margin')!.querySelectorAll('.line-numbers')];
        return Number(numbers.find((number) => Math.abs(number.getBoundingClientRect().top - top) < 3)?.textContent);
      })
      .sort((a, b) => a - b),
  );

const iconImage = async () =>
  atob(/base64,([^"]*)/.exec(decodeURIComponent((await css(ICONS, 'background-image'))[0]))![1]);
const messages = async () => (await css(SPANS, 'content', '::after')).filter((content) => content !== 'none');
const shows = <T>(read: () => Promise<T>, expected: T) =>
  eventually(async () => assert.deepEqual(await read(), expected));

/** Whether the overview ruler has a pixel near this colour. VS Code paints some marks slightly translucent. */
const rulerHas = (rgb: number[]) =>
  find('.editor-instance canvas.decorationsOverviewRuler').evaluate((canvas: HTMLCanvasElement, rgb) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    return data.some((_, at) => at % 4 === 0 && rgb.every((value, part) => Math.abs(data[at + part] - value) < 4));
  }, rgb);

type Mark = [type: string, line: number, attributes?: Record<string, string | boolean>];

/** Puts markers on the first five characters of lines, counted from 1. */
const mark = (path: string, ...marks: Mark[]) =>
  bench.run(
    async ({ vscode, api, uriOf }, { path, marks }) => {
      const made = marks.map(([type, line, attributes]) =>
        api.createMarker({
          type,
          resource: uriOf(path),
          range: new vscode.Range(line - 1, 0, line - 1, 5),
          attributes,
        }),
      );
      return (await Promise.all(made)).map(({ id }) => id);
    },
    { path, marks },
  );

async function openText(
  lines = 12,
  extension = 'txt',
  text = Array.from({ length: lines }, (_, n) => `words on line ${n + 1}\n`).join(''),
) {
  const path = `file${++files}.${extension}`;
  writeFileSync(join(bench.folder, path), text);
  await bench.open(path);
  return path;
}

const set = (name: string, value: unknown) =>
  bench.run(({ vscode }, { name, value }) => vscode.workspace.getConfiguration('markers').update(name, value, true), {
    name,
    value,
  });

const hover = () => find('.monaco-hover:not(.hidden)').filter({ has: find('a[data-href^="command:markers."]') });
const hoverCommands = async () =>
  (
    await hover()
      .locator('a[data-href]')
      .evaluateAll((links) => links.map((link) => link.dataset.href))
  ).map((href) => href!.split('?')[0]);

async function showHover(path: string, line: number, column = 2) {
  await bench.open(path, line - 1, column);
  await bench.command('editor.action.showHover');
  await hover().waitFor();
}

before(async () => {
  bench = await launch({
    files: {
      'markers.json': JSON.stringify(config, null, 2),
      'icons/dot.svg': dot('crimson'),
      'src/deep/a.txt': 'words',
      'src/b.txt': 'words',
    },
    settings: { 'explorer.compactFolders': false, 'explorer.autoReveal': false, 'problems.decorations.enabled': false },
  });
});

afterEach(async () => {
  await set('gutterIcons', undefined);
  await bench.run(async ({ vscode, api }) => {
    await vscode.workspace.saveAll();
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    await api.deleteMarkers({});
  });
});

describe('bookmarks and tasks', () => {
  it('get an icon and a ruler mark, in every editor, until they are deleted', async () => {
    const path = await openText();
    const ids = await mark(path, ['bookmark', 3], ['task', 5]);
    await shows(iconLines, [3, 5]);
    await shows(() => rulerHas([63, 195, 128]), true);
    await shows(() => rulerHas([77, 170, 252]), true);
    await bench.command('workbench.action.splitEditor');
    await shows(iconLines, [3, 3, 5, 5]);
    await bench.run(({ api }, ids) => api.deleteMarkers(ids), ids);
    await shows(iconLines, []);
  });

  it('keep one icon, on the line of their text, through typing and a change of tab', async () => {
    const path = await openText();
    await mark(path, ['bookmark', 1]);
    await shows(iconLines, [1]);
    await bench.command('type', { text: '\n\n' });
    await shows(iconLines, [3]);
    await openText();
    await shows(iconLines, []);
    await bench.open(path);
    await shows(iconLines, [3]);
  });

  it('leave the gutter to breakpoints when the setting says so', async () => {
    await mark(await openText(), ['bookmark', 3]);
    await shows(iconLines, [3]);
    await set('gutterIcons', false);
    await shows(iconLines, []);
    assert.ok(await rulerHas([63, 195, 128]));
    await set('gutterIcons', true);
    await shows(iconLines, [3]);
  });
});

describe('annotations', () => {
  it('draw every text style, and take their colours from each theme', async () => {
    const path = await openText(14);
    // Off the words, so that VS Code does not highlight them.
    await bench.open(path, 14);
    await mark(
      path,
      ...[...TEXT_STYLES, 'highlight', 'picture', 'bookmark', 'task'].map((type, index): Mark => [type, index + 1]),
      ['task', 11, { done: true }],
      ['note', 12, { message: 'Ask about this' }],
      ['review', 13, { message: 'Rounds twice', severity: 'error', owner: 'payments' }],
    );
    await shows(iconLines, [8, 9, 10, 11, 12, 13]);
    const lines = (await css(SPANS, 'text-decoration')).filter((value) => value.includes(ORANGE));
    assert.deepEqual(lines.map((value) => /wavy|dotted/.exec(value)?.[0] ?? 'solid').sort(), [
      'dotted',
      'solid',
      'wavy',
      'wavy',
    ]);
    const borders = (await css(OVERLAYS, 'border-left')).filter((value) => value.includes(ORANGE));
    assert.deepEqual(borders.sort(), [`1px dashed ${ORANGE}`, `1px solid ${ORANGE}`, `2px solid ${ORANGE}`]);
    assert.ok((await css(OVERLAYS, 'background-color')).some((value) => value.endsWith('/ 0.3)')));

    const greens = { light: 'rgb(26, 138, 80)', highContrast: 'rgb(94, 230, 160)', dark: 'rgb(63, 195, 128)' };
    for (const [theme, green] of Object.entries(greens)) {
      await bench.setTheme(theme);
      await shows(async () => (await css(ICONS, 'background-color')).filter((value) => value === green).length, 2);
      await bench.screenshot(`annotations-${theme}`);
    }
    assert.equal((await css(ICONS, 'mask-image')).filter((value) => value.startsWith('url("data:')).length, 4);
  });

  it('show the icon of the highest layer', async () => {
    await mark(await openText(), ['note', 2], ['bookmark', 2]);
    await eventually(async () => assert.match(await iconImage(), /fill="#ff8800"/));
  });

  it('apply to the diagnostics of other extensions', async () => {
    await openText(1, 'json', '{ "a": }');
    await shows(messages, ['"Value expected"']);
  });

  it('pass over suppressed markers', async () => {
    await mark(await openText(), ['review', 2, { severity: 'info', code: 'quiet' }], ['review', 3]);
    await shows(iconLines, [3]);
  });

  it('follow an icon file, and mark its place in markers.json while it is missing', async () => {
    const mistakes = () =>
      bench.run(({ api, uriOf }) =>
        api
          .findMarkers({ resource: uriOf('markers.json') })
          .map(({ range, attributes }) => [range!.start.line, attributes.message]),
      );
    const line = JSON.stringify(config, null, 2)
      .split('\n')
      .findIndex((text) => text.includes('dot.svg'));
    await mark(await openText(), ['picture', 2]);
    await shows(iconImage, dot('crimson'));
    rmSync(join(bench.folder, 'icons/dot.svg'));
    await shows(mistakes, [
      [line, 'Cannot use the icon "icons/dot.svg". There is no such file in the workspace folder.'],
    ]);
    await shows(iconLines, []);
    writeFileSync(join(bench.folder, 'icons/dot.svg'), dot('teal'));
    await shows(iconImage, dot('teal'));
    await shows(mistakes, []);
  });

  it('show an icon file however it was saved', async () => {
    await mark(await openText(), ['picture', 2]);
    for (const encoding of ['utf8', 'utf16le'] as const) {
      const bytes = Buffer.from(`\ufeff${dot('teal')}\r\n`, encoding);
      writeFileSync(join(bench.folder, 'icons/dot.svg'), bytes);
      await shows(iconImage, bytes.toString('latin1'));
      const url = (await css(ICONS, 'background-image'))[0].slice('url("'.length, -'")'.length);
      await bench.page.evaluate((src) => Object.assign(new Image(), { src }).decode(), url);
    }
  });

  it('are drawn wherever one scrolls among 10,000 markers', async () => {
    const path = await openText(10_000);
    await mark(
      path,
      ...Array.from({ length: 10_000 }, (_, index): Mark => ['note', index + 1, { message: `n${index + 1}` }]),
    );
    for (const line of [1, 5000, 9990]) {
      await bench.open(path, line - 1);
      await eventually(async () => assert.ok((await iconLines()).includes(line)));
      await eventually(async () => assert.ok((await messages()).includes(`"n${line}"`)));
    }
    assert.ok(await rulerHas([255, 136, 0]));
  });
});

describe('the hover', () => {
  it('has the message, the attributes and the actions of a task', async () => {
    const path = await openText();
    const [id] = await mark(path, ['task', 4, { message: 'Tidy up', priority: 'high' }]);
    await showHover(path, 4);
    await eventually(async () => assert.match(await hover().innerText(), /Tidy up[^]*priority: high/));
    assert.deepEqual(
      await hoverCommands(),
      ['editMessage', 'toggleDone', 'delete'].map((name) => `command:markers.${name}`),
    );
    const href = await hover().locator('a').last().getAttribute('data-href');
    assert.deepEqual(JSON.parse(decodeURIComponent(href!.split('?')[1])), [{ markerIds: [id] }]);
  });

  it('acts on the marker when a link is clicked', async () => {
    const path = await openText();
    await mark(path, ['task', 4, { message: 'Tidy up' }], ['task', 6, { message: 'Other' }]);
    await showHover(path, 4);
    await hover().getByText('Mark Done').click();
    const done = () =>
      bench.run(({ api }) =>
        api.findMarkers().flatMap(({ attributes }) => (attributes.done ? [attributes.message] : [])),
      );
    await shows(done, ['Tidy up']);
  });

  it('does not repeat what VS Code says of a problem', async () => {
    const path = await openText();
    await mark(path, [
      'review',
      4,
      { message: 'Rounds twice', severity: 'warning', owner: 'payments', userEditable: false },
    ]);
    await bench.run(({ api }) => api.whenIdle());
    await find('.squiggly-warning').waitFor();
    await showHover(path, 4);
    await eventually(async () => assert.equal((await hover().innerText()).split('Rounds twice').length, 2));
    await bench.screenshot('annotations-hover');
    await eventually(async () => assert.match(await hover().innerText(), /Review note[^]*owner: payments/));
    assert.deepEqual(
      (await hoverCommands()).filter((href) => href.includes('markers.')),
      ['command:markers.quickFix', 'command:markers.suppress'],
    );
  });

  it('keeps a message as text, and so does the end of the line', async () => {
    const path = await openText();
    await mark(path, ['note', 4, { message: HOSTILE }]);
    await shows(messages, [JSON.stringify(HOSTILE)]);
    await showHover(path, 4);
    await eventually(async () => assert.ok((await hover().innerText()).includes(HOSTILE)));
    assert.deepEqual(await hoverCommands(), ['command:markers.editMessage', 'command:markers.delete']);
  });
});

describe('decorators', () => {
  const label = (name: string) => bench.view('workspace').row(name).locator('.monaco-icon-label');
  const badge = (name: string) => label(name).evaluate((element) => getComputedStyle(element, '::after').content);

  before(() => bench.command('workbench.view.explorer'));

  it('put a badge, a colour and a tooltip on a file and its folders', async () => {
    const ids = await mark('src/deep/a.txt', ['review', 1]);
    await mark('src/b.txt', ['review', 1, { severity: 'info', code: 'quiet' }]);
    for (const name of ['src', 'deep', 'a.txt']) {
      await shows(() => badge(name), '"R"');
      assert.equal(await label(name).evaluate((element) => getComputedStyle(element).color), 'rgb(63, 195, 128)');
      await eventually(async () => assert.match((await label(name).getAttribute('aria-label'))!, /Review note/));
      if (name !== 'a.txt') await label(name).click();
    }
    assert.equal(await badge('b.txt'), 'none');
    await bench.run(({ api }, ids) => api.deleteMarkers(ids), ids);
    for (const name of ['src', 'deep', 'a.txt']) await shows(() => badge(name), 'none');
  });

  it('reach every file when more change at once than VS Code passes on', async () => {
    await bench.run(async ({ api, uriOf }) => {
      const paths = [...Array.from({ length: 300 }, (_, index) => `src/${index}.txt`), 'src/b.txt', 'src/deep/a.txt'];
      await Promise.all(paths.map((path) => api.createMarker({ type: 'review', resource: uriOf(path) })));
    });
    await shows(() => badge('b.txt'), '"R"');
  });
});

it('gives rows the codicon and theme colour of their type', async () => {
  await mark(await openText(), ['review', 1, { message: 'Rounds twice', severity: 'warning' }]);
  await bench.command('markers.problems.focus');
  const icon = bench.view('Problems').row('Rounds twice').locator('.codicon-eye');
  assert.equal(await icon.evaluate((element) => getComputedStyle(element).color), 'rgb(63, 195, 128)');
});

describe('inline messages', () => {
  const SETTINGS = ['enabled', 'severities', 'lines', 'delay'].map((name) => `inlineMessages.${name}`);
  const texts = async () => (await messages()).map((content) => JSON.parse(content)).sort();
  const problem = (line: number, severity: string, code = ''): Mark => [
    'problem',
    line,
    { severity, code, message: `${severity} ${line}` },
  ];

  beforeEach(() => bench.command('markers.toggleInlineMessages'));
  afterEach(async () => {
    for (const name of [...SETTINGS, 'showHints']) await set(name, undefined);
  });

  it('follow the settings, the suppressions and the cursor, and leave markers.json its own', async () => {
    const path = await openText();
    await bench.open(path, 12);
    const severities = ['error', 'warning', 'info', 'hint'];
    await mark(path, ...severities.map((one, index) => problem(index * 2 + 1, one)), problem(9, 'warning', 'quiet'));
    await shows(texts, ['error 1', 'info 5', 'warning 3']);
    await set('showHints', true);
    await shows(texts, ['error 1', 'hint 7', 'info 5', 'warning 3']);
    for (const theme of ['light', 'dark']) {
      await bench.setTheme(theme);
      await bench.screenshot(`inline-messages-${theme}`);
    }
    await set('inlineMessages.severities', ['warning']);
    await shows(texts, ['error 1', 'warning 3']);
    await set('inlineMessages.lines', 'cursor');
    await shows(texts, []);
    await bench.open(path, 2);
    await shows(texts, ['warning 3']);
    await set('inlineMessages.lines', 'all');
    await bench.command('markers.toggleInlineMessages');
    await shows(texts, ['error 1']);
  });

  it('wait on the line that is being typed, until the cursor leaves it or the typing stops', async () => {
    const path = await openText();
    await set('inlineMessages.delay', 60_000);
    await mark(path, problem(2, 'warning'), problem(4, 'warning'));
    await bench.open(path, 1, 8);
    await shows(texts, ['warning 2', 'warning 4']);
    await bench.command('type', { text: 'x' });
    await shows(texts, ['warning 4']);
    await bench.command('cursorDown');
    await shows(texts, ['warning 2', 'warning 4']);
    await bench.command('cursorDown');
    await bench.command('type', { text: 'x' });
    await shows(texts, ['warning 2']);
    await set('inlineMessages.delay', 100);
    await bench.command('type', { text: 'x' });
    await shows(texts, ['warning 2', 'warning 4']);
  });

  it('stay out of a merge conflict', async () => {
    const path = await openText(0, 'txt', 'above\n<<<<<<< HEAD\nours.\n=======\ntheirs\n>>>>>>> other\nbelow\n');
    await mark(path, ...[1, 2, 3, 5, 6, 7].map((line) => problem(line, 'warning')));
    await shows(texts, ['warning 1', 'warning 7']);
  });
});
