import { appendItem } from '../declarations/configEdit';
import { parseConfigFile } from '../declarations/configFile';
import type { ListKey } from '../declarations/schema';
import { EMPTY_CONFIG } from '../declarations/starter';
import type { Bundle } from './bundle';
import { translate, type Translation } from './translate';

interface Conversion extends Translation {
  /** The new markers.json. */
  readonly text: string;
  /** How many declarations were added. */
  readonly added: number;
}

/** Appends the bundles' declarations to a markers.json, and leaves its existing text unchanged. */
export function convert(bundles: readonly Bundle[], existing = EMPTY_CONFIG): Conversion {
  const present = parseConfigFile(existing).declarations;
  if (!present) throw new Error('It has a syntax error; fix that first.');
  const translation = translate(bundles.map(withoutOutsideImages), [present]);
  const lists = Object.entries(translation.declarations) as [ListKey, object[]][];
  const items = lists.flatMap(([key, list]) => list.map((item) => ({ key, item })));
  const text = items.reduce((result, { key, item }) => appendItem(result, key, item), existing);
  return { ...translation, text, added: items.length };
}

/** A markers.json can name only the images in its own folder. */
function withoutOutsideImages(bundle: Bundle): Bundle {
  const inside = Object.entries(bundle.images).filter(([, path]) => !/^(\.\.\/|\/|\w+:)/.test(path));
  return { ...bundle, images: Object.fromEntries(inside) };
}
