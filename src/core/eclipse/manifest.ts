import { splitLines } from '../text/lines';

export interface Manifest {
  /** For a fragment, the id of its host. */
  readonly id: string;
  /** The path of its translations, without locale and `.properties`. */
  readonly localization: string;
}

/** Reads a MANIFEST.MF. Throws if Eclipse would ignore the bundle's extensions. */
export function parseManifest(text: string): Manifest {
  const headers = headersOf(text);
  const clauseOf = (name: string): string[] => (headers.get(name) ?? '').split(';').map(unquoted);
  const [name, ...parameters] = clauseOf('bundle-symbolicname');
  if (!name) throw new Error('It has no Bundle-SymbolicName.');
  if (!parameters.some((parameter) => /^singleton\s*:?=\s*true$/i.test(parameter))) {
    throw new Error('Its Bundle-SymbolicName lacks ";singleton:=true", without which Eclipse ignores the plug-in too.');
  }
  const [host] = clauseOf('fragment-host');
  const [localization] = clauseOf('bundle-localization');
  return { id: host || name, localization: localization || 'OSGI-INF/l10n/bundle' };
}

const unquoted = (text: string): string => text.replaceAll('"', '').trim();

/** The main section, which ends at an empty line. Names are in lower case. */
function headersOf(text: string): Map<string, string> {
  const headers = new Map<string, string>();
  for (const line of splitLines(text.trimStart().replace(/(\r\n|\r|\n) /g, ''))) {
    if (line === '') break;
    const colon = line.indexOf(':');
    if (colon > 0) headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1));
  }
  return headers;
}
