import { readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import Slugger from 'github-slugger';
import MarkdownIt from 'markdown-it';

const markdown = new MarkdownIt({ html: true });

/** Reads a Markdown file, and gives its headings ids that stay unique among other pages. */
export function readPage(folder, path) {
  const tokens = markdown.parse(readFileSync(join(folder, path), 'utf8').replace(/^\uFEFF/, ''), {});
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

/** A page and all that its links lead to. Those that it names itself are in the order of their last mention, as in its index. */
export function pagesReachedFrom(folder, path) {
  const pages = new Map([[path, readPage(folder, path)]]);
  for (const page of pages.values()) {
    const linked = inlineTokensOf(page.tokens)
      .filter(({ type }) => type === 'link_open')
      .map((link) => targetOf(link.attrGet('href'), page.path)?.path)
      .filter((target) => target?.endsWith('.md') && entryAt(folder, target)?.isFile());
    for (const target of linked.filter((target, index) => linked.lastIndexOf(target) === index)) {
      if (!pages.has(target)) pages.set(target, readPage(folder, target));
    }
  }
  return pages;
}

/** The path from the project's root and the fragment that a link means. Nothing for an address such as https://…. */
export function targetOf(href, from) {
  if (/^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(href)) return undefined;
  const [path, fragment = ''] = href.split('#').map((part) => markdown.normalizeLinkText(part));
  if (path === '') return { path: from, fragment };
  return { path: posix.join(path.startsWith('/') ? '.' : posix.dirname(from), path), fragment };
}

/** Nothing outside the project counts, so that no link can pull it into the VSIX. */
export const entryAt = (folder, path) =>
  path.split('/')[0] === '..' ? undefined : statSync(join(folder, path), { throwIfNoEntry: false });

const inlineTokensOf = (tokens) => tokens.flatMap(({ children }) => children ?? []);

export const textOf = (token) =>
  inlineTokensOf([token])
    .filter(({ type }) => type === 'text' || type === 'code_inline')
    .map(({ content }) => content)
    .join('');
