// Joins the manual into one page, because VS Code's Extensions view follows only links to the web or within the page.
// That view shows no picture from the VSIX, and since 1.103 no `data:` picture either.
import { readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import Slugger from 'github-slugger';
import MarkdownIt from 'markdown-it';

const parser = new MarkdownIt({ html: true });
const { escapeHtml } = parser.utils;

const ABOUT_PICTURES =
  'VS Code shows no offline pictures on this page, so they are given as text. ' +
  'To see them, run <strong>Markers: Open Manual</strong>.';

/**
 * Joins a Markdown file and the pages that it leads to into one text, whose links point within itself. Unless it is for the
 * Markdown preview, a picture is replaced by its transcript, which is the .md file of the same name, or else by its
 * description. `mistakes` names the links and pictures that lead nowhere.
 */
export function onePage(folder, path, { isForPreview = false } = {}) {
  const pages = pagesReachedFrom(folder, path);
  const book = { folder, pages, isForPreview, hasExplainedPictures: false, mistakes: [] };
  const [front, ...manual] = pages.values();
  const parts = [render(front, book)];
  if (manual.length > 0) {
    const contents = manual.map(({ id, title }) => `<a href="#${id}">${escapeHtml(title)}</a>`);
    parts.push(`<h1 id="the-manual">The manual</h1>\n<p>${contents.join(' · ')}</p>\n`);
    for (const page of manual) {
      // The Extensions view stays blank until it has loaded the grammar of every language on the page.
      if (!isForPreview) for (const token of page.tokens) if (token.type === 'fence') token.info = '';
      parts.push(render(page, book), '<p><a href="#the-manual">All pages</a></p>\n');
    }
  }
  return { text: parts.join('\n'), mistakes: book.mistakes };
}

/** The result is HTML, which Markdown passes through. */
function render(page, book) {
  const markdown = new MarkdownIt({ html: true });
  const complain = (what) => void book.mistakes.push(`${page.path}: ${what}`);
  let closing = '';
  const html = (tokens, index) => {
    const { content } = tokens[index];
    if (/\s(?:href|src)\s*=/i.test(content))
      complain(`write ${content.trim()} as Markdown, so that it can be packaged`);
    return content;
  };
  Object.assign(markdown.renderer.rules, {
    fence,
    code_block: fence,
    html_block: html,
    html_inline: html,
    link_open(tokens, index) {
      const href = hrefFor(tokens[index].attrGet('href'), page, book, complain);
      closing = href ? '</a>' : '';
      return href ? `<a href="${escapeHtml(href)}">` : '';
    },
    link_close: () => closing,
    image: (tokens, index) => picture(tokens[index], page, book, complain),
  });
  return `<div id="${page.id}"></div>\n${markdown.renderer.render(page.tokens, markdown.options, {})}`;
}

/** Code stays Markdown, so that VS Code colours it. The blank lines end the HTML around it. */
function fence(tokens, index) {
  const { content, info, markup } = tokens[index];
  const marks = markup || '`'.repeat(Math.max(2, ...(content.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `<div>\n\n${marks}${info}\n${content}${marks}\n\n</div>\n`;
}

/** Returns undefined for a file that is not a page, such as source code. Its link becomes plain text. */
function hrefFor(href, page, { folder, pages }, complain) {
  const target = targetOf(href, page.path);
  if (!target) return /^(?:https?|mailto):/i.test(href) ? href : complain(`VS Code does not follow the link ${href}`);
  if (!statInProject(folder, target.path)) return complain(`the link ${href} leads to no file of the project`);
  const linked = pages.get(target.path);
  if (!linked) return undefined;
  const heading = linked.headings.find(({ slug }) => slug === target.fragment.toLowerCase());
  if (target.fragment && !heading) complain(`the link ${href} leads to no heading`);
  return `#${(heading ?? linked).id}`;
}

function picture(token, page, book, complain) {
  const source = token.attrGet('src');
  const description = escapeHtml(textOf(token));
  const path = targetOf(source, page.path)?.path;
  if (path && !statInProject(book.folder, path)) {
    complain(`the picture ${source} is no file of the project`);
    return description;
  }
  if (path && !path.startsWith('media/')) complain(`the picture ${source} is not in media, so it is not packaged`);
  if (book.isForPreview) return `<img src="${escapeHtml(path ? encodeURI(path) : source)}" alt="${description}">`;

  const transcript = path && posix.format({ ...posix.parse(path), base: undefined, ext: '.md' });
  if (!transcript || !statInProject(book.folder, transcript)) return description;
  const note = book.hasExplainedPictures ? '' : `<p><small>${ABOUT_PICTURES}</small></p>\n`;
  book.hasExplainedPictures = true;
  return `<blockquote>\n${render(readPage(book.folder, transcript), book)}${note}</blockquote>`;
}

/** Reads a Markdown file, and gives its headings ids that stay unique among other pages. */
function readPage(folder, path) {
  const tokens = parser.parse(readFileSync(join(folder, path), 'utf8').replace(/^\uFEFF/, ''), {});
  const slugger = new Slugger();
  // The prefix also keeps out ids such as "links", which VS Code removes because `document` has a member of that name.
  const id = `page-${path.replace(/\.md$/, '').replace(/\W/g, '-')}`;
  const headings = tokens.flatMap((token, index) => {
    if (token.type !== 'heading_open') return [];
    const title = textOf(tokens[index + 1]);
    const slug = slugger.slug(title);
    token.attrSet('id', `${id}--${slug}`);
    return { title, slug, id: token.attrGet('id') };
  });
  return { path, id, title: headings[0]?.title ?? path, headings, tokens };
}

/** A page and all pages that its links lead to. Links are ordered by last mention, so the README's closing index decides. */
function pagesReachedFrom(folder, path) {
  const pages = new Map([[path, readPage(folder, path)]]);
  for (const page of pages.values()) {
    const linked = inlineTokensOf(page.tokens)
      .filter(({ type }) => type === 'link_open')
      .map((link) => targetOf(link.attrGet('href'), page.path)?.path)
      .filter((target) => target?.endsWith('.md') && statInProject(folder, target)?.isFile());
    for (const target of linked.filter((target, index) => linked.lastIndexOf(target) === index)) {
      if (!pages.has(target)) pages.set(target, readPage(folder, target));
    }
  }
  return pages;
}

/** Resolves a link to a fragment and a path from the project's root. Returns undefined for a URL. */
function targetOf(href, from) {
  if (/^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(href)) return undefined;
  const [path, fragment = ''] = href.split('#').map((part) => parser.normalizeLinkText(part));
  if (path === '') return { path: from, fragment };
  return { path: posix.join(path.startsWith('/') ? '.' : posix.dirname(from), path), fragment };
}

/** A path outside the project counts as missing, so that no link can pull its file into the VSIX. */
const statInProject = (folder, path) =>
  path.split('/')[0] === '..' ? undefined : statSync(join(folder, path), { throwIfNoEntry: false });

const inlineTokensOf = (tokens) => tokens.flatMap(({ children }) => children ?? []);

const textOf = (token) =>
  inlineTokensOf([token])
    .filter(({ type }) => type === 'text' || type === 'code_inline')
    .map(({ content }) => content)
    .join('');
