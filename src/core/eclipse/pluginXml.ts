import { oneLine } from '../text/wording';
import { childrenOf, parseXml } from '../tools/reading/xmlSyntax';
import { POINTS, type PluginXml } from './bundle';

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
