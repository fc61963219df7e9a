import { splitLines } from '../model/text/lines';
import { oneLine } from '../model/text/wording';
import { childrenOf, parseXml, type XmlElement } from '../sources/tools/reading/xmlSyntax';

/** The extension points that have to do with markers. */
export const POINTS = {
  markers: 'org.eclipse.core.resources.markers',
  markerSupport: 'org.eclipse.ui.ide.markerSupport',
  markerResolution: 'org.eclipse.ui.ide.markerResolution',
  markerImageProviders: 'org.eclipse.ui.ide.markerImageProviders',
  markerHelp: 'org.eclipse.ui.ide.markerHelp',
  annotationTypes: 'org.eclipse.ui.editors.annotationTypes',
  specifications: 'org.eclipse.ui.editors.markerAnnotationSpecification',
  markerUpdaters: 'org.eclipse.ui.editors.markerUpdaters',
  decorators: 'org.eclipse.ui.decorators',
} as const;

export interface PluginXml {
  /** From `<?eclipse version="3.2"?>` on, an extension's id with a dot in it is a full id. */
  readonly hasFullIds: boolean;
  readonly extensions: readonly XmlElement[];
}

/** A plug-in or fragment, as read from its files. */
export interface Bundle extends PluginXml {
  /** For a fragment, the id of its host. */
  readonly id: string;
  /** Its plugin.xml or fragment.xml. */
  readonly file: string;
  /** Its translations, for one locale. */
  readonly strings: Readonly<Record<string, string>>;
  /** Maps each `icon` attribute whose file exists to the path of that file. */
  readonly images: Readonly<Record<string, string>>;
}

/** Whether a file, given by its path or URI, holds the extensions of a bundle. */
export function isPluginFile(path: string): boolean {
  return /(^|[/\\])(plugin|fragment)\.xml$/i.test(path);
}

/** Where a conversion looks if nothing names the plug-ins. Builds copy them into `bin` and `target`. */
export const PLUGINS_ANYWHERE = ['**/{plugin,fragment}.xml', '!**/{bin,target}/**'];

/** The message for a plugin.xml that belongs to another tool. */
export const FOREIGN_NOTE = 'Skipped: no META-INF/MANIFEST.MF beside it makes it an Eclipse plug-in.';

/** Keeps only the extensions that may have to do with markers. Throws if the text is no plugin.xml. */
export function parsePluginXml(text: string): PluginXml {
  const root = parseXml(text, 0).value;
  if (root.name !== 'plugin' && root.name !== 'fragment') {
    throw new Error(`Its root element is <${oneLine(root.name, 50)}>, not <plugin> or <fragment>.`);
  }
  const minor = /<\?eclipse\s+version\s*=\s*["']3\.(\d+)/.exec(text.replace(/<!--.*?(-->|$)/gs, ''))?.[1];
  // A bundle may name its own extension points by their last word.
  const isWanted = (point = ''): boolean =>
    Object.values(POINTS).some((known) => known === point || known.endsWith(`.${point}`));
  return {
    hasFullIds: Number(minor) >= 2,
    extensions: childrenOf(root, 'extension').filter(({ attributes }) => isWanted(attributes.point?.trim())),
  };
}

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
