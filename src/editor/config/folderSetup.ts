import * as vscode from 'vscode';
import type { Resource } from '../../core/model/markers/resource';
import type { FolderSetup } from '../../node/pipeline';
import { encodingOf } from '../host/fileContent';
import type { Workbench } from './workbench';

/** What the pipeline needs to know about a workspace folder, or about the window if `folder` is undefined. */
export function setupOf(
  { configuration: { registry }, resources }: Workbench,
  folder: Resource | undefined,
): FolderSetup {
  const settings = vscode.workspace.getConfiguration(
    undefined,
    folder === undefined ? undefined : resources.uriOf(folder),
  );
  const rootOf = (resource: Resource): string | undefined => {
    const { scheme, fsPath } = resources.uriOf(resource);
    return scheme === 'file' ? fsPath : undefined;
  };
  return {
    registry,
    folder: folder ?? '',
    root: folder === undefined ? undefined : rootOf(folder),
    otherRoots: registry.folders.all.flatMap(({ resource }) => (resource === folder ? [] : (rootOf(resource) ?? []))),
    setting: (key) => settings.get(key),
    encoding: encodingOf(settings),
  };
}
