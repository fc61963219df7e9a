import assert from 'node:assert/strict';
import { join } from 'node:path';
import { onePage } from '../../../scripts/packaging/onePage.mjs';
import { folderWith } from '../../support/disk';

const pageOf = (files, options?) => onePage(folderWith(files), 'README.md', options);
const valuesOf = (name, text) => [...text.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g'))].map(([, value]) => value);
/** The text of the first heading at or after each link's target. */
const destinationsIn = (text) =>
  valuesOf('href', text).map(
    (href) => new RegExp(` id="${href.slice(1)}">(?:</div>\n<h1[^>]*>)?([^<]*)`).exec(text)?.[1],
  );

describe('The one page for the Extensions view', () => {
  const files = {
    'README.md':
      '# Front\n\n[a](docs/a.md), [b](./docs/b%20c.md#undo-1 "title") and [here][own]\n\n## Undo\n\n[own]: #undo',
    'docs/a.md': '# A\n\n| [x](/docs/deep/d.md#größe--x) |\n|-|\n\n## Undo',
    'docs/b c.md': '# B\n\n## Undo\n\n## Undo!\n\n[back](../README.md)',
    'docs/deep/d.md': '# D\n\n## Größe & `x`',
    'docs/unlinked.md': '# Unlinked',
  };

  it('holds every page that a link reaches, and points each link at its own heading', () => {
    const { text, mistakes } = pageOf(files);
    assert.deepEqual(mistakes, []);
    assert.deepEqual(
      destinationsIn(text).filter((title) => title !== 'The manual'),
      ['A', 'Undo!', 'Undo', 'A', 'B', 'D', 'Größe &amp; ', 'Front'],
    );
    const ids = valuesOf('id', text);
    assert.equal(new Set(ids).size, ids.length);
  });

  it('is the same from files with a byte-order mark and CRLF', () => {
    const windows = Object.entries(files).map(([path, text]) => [path, `\uFEFF${text.replaceAll('\n', '\r\n')}`]);
    assert.deepEqual(pageOf(Object.fromEntries(windows)), pageOf(files));
  });

  it('orders the pages as the index at the end does', () => {
    const { text } = pageOf({ 'README.md': '[b](b.md)\n\n[a](a.md) [b](b.md)', 'a.md': '# A', 'b.md': '# B' });
    assert.match(text, /A<\/h1>.*B<\/h1>/s);
  });

  it('leaves code as it is', () => {
    const { text, mistakes } = pageOf({
      'README.md': '`[a](b)`\n\n- ````md\n  ```\n\n  [a](b)\n  ````\n\nx\n\n    ```y',
    });
    assert.deepEqual(mistakes, []);
    for (const part of ['<code>[a](b)</code>', '\n\n````md\n```\n\n[a](b)\n````\n\n', '\n\n````\n```y\n````\n\n']) {
      assert.ok(text.includes(part), `${part} in ${text}`);
    }
  });

  it("colours the manual's code only for the preview", () => {
    const files = { 'README.md': '[a](a.md)', 'a.md': '```ts\nx\n```' };
    assert.match(pageOf(files).text, /```\nx/);
    assert.match(pageOf(files, { isForPreview: true }).text, /```ts\nx/);
  });

  it('keeps links to the web, and makes plain text of those to source code', () => {
    const { text, mistakes } = pageOf({
      'README.md': '[a](src/a.ts) [b](src) [c](https://example.com/c.md)',
      'src/a.ts': '',
    });
    assert.deepEqual(mistakes, []);
    assert.match(text, /<p>a b <a href="https:\/\/example.com\/c.md">c<\/a><\/p>/);
  });

  it('names what leads nowhere, and leaves no dead link for it', () => {
    const folder = folderWith({
      'project/README.md': '# Front\n\n[a](a.md) [b](#b) [c](../c.md) [d](command:d) ![e](e.png)',
      'c.md': '# Outside',
    });
    const { text, mistakes } = onePage(join(folder, 'project'), 'README.md');
    assert.deepEqual(mistakes, [
      'README.md: the link a.md leads to no file of the project',
      'README.md: the link #b leads to no heading',
      'README.md: the link ../c.md leads to no file of the project',
      'README.md: VS Code does not follow the link command:d',
      'README.md: the picture e.png is no file of the project',
    ]);
    assert.deepEqual(destinationsIn(text), ['Front']);
    assert.match(pageOf({ 'README.md': '![a](a.png)', 'a.png': '' }).mistakes[0], /a.png is not in media/);
    assert.match(pageOf({ 'README.md': '<img src="a.png">' }).mistakes[0], /^README.md: write <img.* as Markdown/);
  });

  const illustrated = {
    'README.md': '![One](media/1.gif)\n\n[more](docs/a.md)',
    'docs/a.md': '![Two](../media/2.png)',
    'media/1.gif': '',
    'media/1.md': 'What *one* shows',
    'media/2.png': '',
  };

  it('has a transcript or else the description in place of a picture', () => {
    const { text } = pageOf(illustrated);
    assert.deepEqual(valuesOf('src', text), []);
    assert.match(text, /What <em>one<\/em> shows.*Markers: Open Manual.*<p>Two<\/p>/s);
  });

  it('has the pictures where they can be shown', () =>
    assert.deepEqual(valuesOf('src', pageOf(illustrated, { isForPreview: true }).text), [
      'media/1.gif',
      'media/2.png',
    ]));

  for (const name of ['README.md', 'CHANGELOG.md']) {
    it(`has no link that leads nowhere, from our ${name}`, () => assert.deepEqual(onePage('.', name).mistakes, []));
  }
});
