import namesByCodePoint from '@vscode/codicons/src/template/mapping.json';
import type { Resource } from '../model/markers/resource';

export type Icon =
  | { readonly kind: 'codicon'; readonly name: string }
  | { readonly kind: 'digit'; readonly digit: number }
  | { readonly kind: 'file'; readonly folder: Resource | undefined; readonly path: string };

/** Maps each codicon name to all the names of the same picture. */
export const CODICONS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.values(namesByCodePoint).flatMap((names) => names.map((name) => [name, names] as const)),
);

const MEDIA_TYPES = new Map([
  ['svg', 'image/svg+xml'],
  ['png', 'image/png'],
  ['gif', 'image/gif'],
  ['jpg', 'image/jpeg'],
  ['jpeg', 'image/jpeg'],
  ['webp', 'image/webp'],
]);

/** Undefined unless the path is that of an image. */
export function mediaTypeOf(path: string): string | undefined {
  return MEDIA_TYPES.get(/\.(\w+)$/.exec(path.toLowerCase())?.[1] ?? '');
}

/** No codicon has a dot or a slash in its name. */
export function iconOf(declared: string, folder: Resource | undefined): Exclude<Icon, { kind: 'digit' }> {
  if (!/[./\\]/.test(declared)) return { kind: 'codicon', name: declared };
  return { kind: 'file', folder, path: declared.replaceAll('\\', '/') };
}

/** A filled bookmark. The digit is cut out, so that the image also works as a CSS mask. */
export function digitSvg(digit: number, color: string): string {
  const text = `<text x="8" y="11" font-family="sans-serif" font-size="13" font-weight="bold" text-anchor="middle">${digit}</text>`;
  const mask = `<mask id="m"><rect width="16" height="16" fill="white"/>${text}</mask>`;
  const shape = `<path d="M2 0h12v16l-6-3-6 3z" fill="${color}" mask="url(#m)"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16" viewBox="0 0 16 16">${mask}${shape}</svg>`;
}

/** The SVG of each codicon, under one of its names. */
export type CodiconPictures = Readonly<Record<string, string>>;

export function codiconSvg(pictures: CodiconPictures, name: string, color: string): string | undefined {
  const known = [name, ...(CODICONS.get(name) ?? [])].find((alias) => Object.hasOwn(pictures, alias));
  return known && pictures[known]?.replaceAll('currentColor', color);
}
