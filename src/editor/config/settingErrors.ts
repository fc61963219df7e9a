import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import type { Mistake } from '../../core/declarations/contribution';
import type { Resource } from '../../core/markers/resource';
import { placeInSettings } from '../../core/tasks/settingsFile';
import { markErrors, type ConfigError } from './errorMarkers';
import type { Workbench } from './workbench';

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
