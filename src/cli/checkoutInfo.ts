import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Folders } from '../core/model/markers/folders';
import { parentOf, type Resource } from '../core/model/markers/resource';
import { decode } from '../core/model/text/charset';
import { splitLines, type Lines } from '../core/model/text/lines';
import { upFrom } from '../core/paths';
import type { CheckoutInfo } from '../core/presentation/export/checkoutInfo';
import { readContent } from '../node/scan/fileReader';

const MAX_SOURCE_BYTES = 50 * 2 ** 20;

export function checkoutOf({ all }: Folders): CheckoutInfo {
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
