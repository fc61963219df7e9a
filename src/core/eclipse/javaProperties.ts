import { splitLines } from '../model/text/lines';

const ESCAPES = new Map(Object.entries({ t: '\t', n: '\n', r: '\r', f: '\f' }));

/** Reads a Java .properties file. Never throws: a malformed `\u` is kept as written. */
export function parseProperties(text: string): Map<string, string> {
  const properties = new Map<string, string>();
  for (const line of logicalLines(text)) {
    let end = 0;
    while (end < line.length && !'=: \t\f'.includes(line.charAt(end))) end += line[end] === '\\' ? 2 : 1;
    properties.set(unescaped(line.slice(0, end)), unescaped(line.slice(end).replace(/^[ \t\f]*[=:]?[ \t\f]*/, '')));
  }
  return properties;
}

/** The endings of the files to look in for a locale such as `de-ch`, the most general first. */
export function localeSuffixes(locale: string): string[] {
  const [language, country] = /^([a-z]{2,3})(?:[-_]([a-z]{2}|\d{3}))?(?![a-z\d])/i.exec(locale)?.slice(1) ?? [];
  if (!language) return [''];
  const general = `_${language.toLowerCase()}`;
  return country ? ['', general, `${general}_${country.toUpperCase()}`] : ['', general];
}

/** Resolves the `%key` and `%key fallback` of a plugin.xml. */
export function localize(value: string, lookUp: (key: string) => string | undefined): string {
  if (!value.startsWith('%')) return value;
  if (value.startsWith('%%')) return value.slice(1);
  const space = value.indexOf(' ');
  return space < 0 ? (lookUp(value.slice(1)) ?? value) : (lookUp(value.slice(1, space)) ?? value.slice(space + 1));
}

/** Without comments and empty lines, and with continued lines joined. */
function* logicalLines(text: string): Generator<string> {
  let pending = '';
  for (const written of splitLines(text)) {
    const line = written.replace(/^[ \t\f]+/, '');
    if (pending === '' && /^([#!]|$)/.test(line)) continue;
    let backslashes = 0;
    while (line[line.length - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 1) {
      pending += line.slice(0, -1);
    } else {
      yield pending + line;
      pending = '';
    }
  }
  if (pending !== '') yield pending;
}

function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|([^u]))/g, (_, code: string | undefined, character: string) =>
    code === undefined ? (ESCAPES.get(character) ?? character) : String.fromCharCode(parseInt(code, 16)),
  );
}
