import * as vscode from 'vscode';
import type { Resource } from '../../../core/model/markers/resource';
import { childPath, parentPath } from '../../../core/paths';
import { emptyBatch, type ScanBatch } from '../../../core/sources/scan/batch';
import { Exclusions } from '../../../core/sources/scan/exclusions';
import { isWorthReading } from '../../../core/sources/scan/scan';
import { messageOf } from '../../../core/unknownValues';
import type { KnownStamps } from '../../../node/scan/fileStamps';
import type { FolderSpec } from '../../../node/scan/protocol';
import type { Scanner } from '../../../node/scan/scanner';
import { exists, isMissing } from '../../host/fileTexts';
import type { Host } from '../../host/host';

/** Walks a folder on the disk in the workers, and any other through `workspace.fs`. */
export function walkFolder(
  host: Host,
  folder: Resource,
  scanner: Scanner,
  paths: readonly string[],
  known?: KnownStamps,
): AsyncGenerator<ScanBatch> {
  return scanner.spec.root === undefined ? walkVirtual(host, folder, scanner.spec, paths) : scanner.walk(paths, known);
}

/** Adds the findings of the files that only VS Code can read or decode to their batch. */
export async function scanUndecoded(host: Host, folder: Resource, scanner: Scanner, batch: ScanBatch): Promise<void> {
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

const PARALLEL_REQUESTS = 16;

/**
 * Lists the files to scan in a folder that is not on the disk, as `undecoded`. Links to folders are not followed:
 * `workspace.fs` cannot tell where they lead.
 */
async function* walkVirtual(
  { resources }: Host,
  folder: Resource,
  spec: FolderSpec,
  paths: readonly string[],
): AsyncGenerator<ScanBatch> {
  const { fs } = vscode.workspace;
  const exclusions = new Exclusions(spec.exclude);
  const pending = [...paths];
  const uriOf = (path: string): vscode.Uri => resources.uriOf(resources.within(folder, path));

  const list = async (parent: string, { skipped }: ScanBatch): Promise<void> => {
    for (const [name, type] of await fs.readDirectory(uriOf(parent))) {
      const path = childPath(parent, name);
      if (!(type & vscode.FileType.Directory) && !isWorthReading(spec.plan, path)) continue;
      if (exclusions.has(path)) skipped.push({ path, reason: 'excluded' });
      else if (resources.folders.folderOf(resources.within(folder, path))?.resource === folder) pending.push(path);
    }
  };

  const visit = async (path: string, batch: ScanBatch): Promise<void> => {
    const { type, size } = await fs.stat(uriOf(path));
    if (exclusions.covers(path)) {
      if (!exclusions.covers(parentPath(path))) batch.skipped.push({ path, reason: 'excluded' });
    } else if (type & vscode.FileType.Directory) {
      if (type & vscode.FileType.SymbolicLink && path !== '') batch.skipped.push({ path, reason: 'linkedTwice' });
      else await list(path, batch);
    } else if (size > spec.maxFileBytes) {
      batch.skipped.push({ path, reason: 'tooLarge' });
    } else if ((await Promise.all(exclusions.siblingsHiding(path).map(uriOf).map(exists))).includes(true)) {
      batch.skipped.push({ path, reason: 'excluded' });
    } else if (isWorthReading(spec.plan, path)) {
      batch.undecoded.push(path);
    }
  };

  while (pending.length > 0) {
    const batch = emptyBatch();
    const tryToVisit = (path: string): Promise<void> =>
      visit(path, batch).catch((error: unknown) => {
        if (!isMissing(error)) batch.skipped.push({ path, reason: 'unreadable', cause: messageOf(error) });
      });
    await Promise.all(pending.splice(-PARALLEL_REQUESTS).map(tryToVisit));
    yield batch;
  }
}
