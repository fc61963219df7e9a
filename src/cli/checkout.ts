import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { decode } from '../core/content/charset';
import type { Checkout } from '../core/export/checkout';
import type { Folders } from '../core/markers/folders';
import { parentOf, type Resource } from '../core/markers/resource';
import { splitLines, type Lines } from '../core/text/lines';
import { upFrom } from '../core/text/paths';
import { readContent } from '../node/scan/fileReader';

const MAX_SOURCE_BYTES = 50 * 2 ** 20;

export function checkoutOf({ all }: Folders): Checkout {
  const tops = new Map<Resource, Resource>();
  for (const { resource } of all) {
    // In a linked work tree or a submodule, `.git` is a file.
    const top = upFrom(resource, parentOf).find((folder) => existsSync(new URL(`${folder}/.git`)));
    if (top !== undefined) tops.set(resource, top);
  }
  return { tops, linesOf };
}

function linesOf(file: Resource): Lines | undefined {
  try {
    const content = readContent(fileURLToPath(file), MAX_SOURCE_BYTES);
    return typeof content === 'string' ? undefined : splitLines(decode(content.bytes));
  } catch {
    return undefined;
  }
}
