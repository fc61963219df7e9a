import { splitLines } from './lines';

/** The source of a regular expression that matches just this text. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** Like `escapePattern`, but matches any letter case inside a case-sensitive pattern. */
export function anyCasePattern(text: string): string {
  return escapePattern(text).replace(/\p{L}/gu, (letter) => {
    const cases = new Set([letter, letter.toLowerCase(), letter.toUpperCase()]);
    return `(?:${[...cases].join('|')})`;
  });
}

/** Makes any text show as itself, on one line, in Markdown: no markup, link, HTML, icon or table cell border. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*_[\]<>|~&$#!]|:(?=\/\/)|(?<=www)\.|@/gi, '\\$&')
    .replace(/^(\s*\d*)([-+=.)])/, '$1\\$2')
    .replace(/\s*[\r\n]\s*/g, ' ');
}

/** Like `escapeMarkdown`, but keeps line breaks and indentation. */
export function escapeMarkdownLines(text: string): string {
  // Ordinary spaces would vanish, or start a block of code in which the escapes show.
  const unbreakable = (indent: string): string => indent.replaceAll('\t', '    ').replaceAll(' ', '\u00a0');
  return splitLines(text)
    .map((line) => escapeMarkdown(line).replace(/^[ \t]+/, unbreakable))
    .join('  \n');
}
