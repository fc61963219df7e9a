import type { Resource } from '../../../core/markers/resource';
import type { Batch } from '../../../core/scan/batch';
import type { Scanner } from '../../../node/scan/scanner';
import type { KnownStamps } from '../../../node/scan/stamps';
import type { Host } from '../../host/host';
import { walkVirtual } from './virtualWalk';

/** Walks a folder on the disk in the workers, and any other through `workspace.fs`. */
export function walkFolder(
  host: Host,
  folder: Resource,
  scanner: Scanner,
  paths: readonly string[],
  known?: KnownStamps,
): AsyncGenerator<Batch> {
  return scanner.spec.root === undefined ? walkVirtual(host, folder, scanner.spec, paths) : scanner.walk(paths, known);
}

/** Adds the findings of the files that only VS Code can read or decode to their batch. */
export async function scanUndecoded(host: Host, folder: Resource, scanner: Scanner, batch: Batch): Promise<void> {
  const scan = async (path: string): Promise<void> => {
    const text = await host.texts.readFile(host.resources.within(folder, path));
    if (typeof text === 'string') {
      const findings = await scanner.scanText(path, text);
      batch.scanned++;
      if (findings.length > 0) batch.found.push({ path, findings });
    } else if (text.reason === 'opaque') {
      batch.skipped.push({ path, reason: 'unreadable', cause: 'VS Code cannot read it as text' });
    }
  };
  await Promise.all(batch.undecoded.map(scan));
}
