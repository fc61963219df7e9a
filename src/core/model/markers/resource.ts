import { lastName } from '../../paths';

/** A file or folder as a URI string with no trailing slash. Equal files have equal strings. */
export type Resource = string;

export function parentOf(resource: Resource): Resource | undefined {
  const slash = resource.lastIndexOf('/');
  const isAuthoritySlash = resource[slash - 1] === '/' && resource[slash - 2] === ':';
  return slash < 0 || isAuthoritySlash ? undefined : resource.slice(0, slash);
}

/** Where `resource`, which is at or under `from`, ends up when `from` is renamed to `to`. */
export function rebase(resource: Resource, from: Resource, to: Resource): Resource {
  return to + resource.slice(from.length);
}

/** The readable path from `folder` to a resource at or under it. */
export function relativePath(resource: Resource, folder: Resource): string {
  return decode(resource.slice(folder.length + 1));
}

/** The readable path, without scheme, authority, query and fragment. */
export function absolutePath(resource: Resource): string {
  return decode(resource.replace(/^[^:]+:(\/\/[^/]*)?|[?#].*$/g, '')).replace(/^\/(?=[a-z]:)/i, '');
}

export function nameOf(resource: Resource): string {
  return lastName(absolutePath(resource));
}

export function decode(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return encoded;
  }
}
