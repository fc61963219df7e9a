import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import type { Mistake } from '../../core/declarations/contribution';
import type { Severity } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import type { Range } from '../../core/model/text/range';
import { placeInSettings } from '../../core/sources/tasks/editorSettings';
import type { Workbench } from './workbench';

export interface ConfigError {
  readonly range?: Range | undefined;
  readonly message: string;
  /** An error unless given. */
  readonly severity?: Severity;
}

/** Replaces all markers of `owner` with these configuration errors. */
export function markErrors(
  { store }: Workbench,
  owner: string,
  errors: ReadonlyMap<Resource, readonly ConfigError[]>,
): void {
  for (const resource of new Set([...store.resourcesOf(owner), ...errors.keys()])) {
    const drafts = (errors.get(resource) ?? []).map(({ range, message, severity = 'error' }) => ({
      type: 'problem',
      range,
      attributes: { message, severity, source: 'markers' },
    }));
    store.replace(owner, resource, drafts);
  }
}

export interface PlacedError extends ConfigError {
  readonly resource: Resource;
}

/**
 * Locates a mistake in the folder's or the workspace's settings file. One in the user settings is put on the folder.
 */
export async function errorInSettings(
  { resources, texts }: Workbench,
  folder: Resource,
  mistake: Mistake,
): Promise<PlacedError> {
  const { workspaceFile } = vscode.workspace;
  const files = [resources.within(folder, '.vscode/settings.json')];
  if (workspaceFile && workspaceFile.scheme !== 'untitled') files.push(resources.of(workspaceFile));
  for (const resource of files) {
    const snapshot = await texts.read(resource);
    const placed = typeof snapshot === 'string' ? undefined : placeInSettings(snapshot.text, mistake);
    if (placed) return { resource, ...placed };
  }
  return { resource: folder, message: `In the setting markers.${mistake.path.join('.')}: ${mistake.message}` };
}

/** Like `markErrors`, but drops the duplicates that arise when folders share a setting. */
export function replaceErrors(workbench: Workbench, owner: string, errors: readonly PlacedError[]): void {
  const distinct = new Map(errors.map((error) => [JSON.stringify(error), error]));
  const byResource = groupBy([...distinct.values()], ({ resource }) => resource);
  markErrors(workbench, owner, byResource);
}
