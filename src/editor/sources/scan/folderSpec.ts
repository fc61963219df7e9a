import * as vscode from 'vscode';
import { relativePath, type Resource } from '../../../core/markers/resource';
import { planOf } from '../../../core/scan/plan';
import { excludeGlobsOf, maxFileBytesOf } from '../../../core/scan/settings';
import type { FolderSpec } from '../../../node/scan/protocol';
import type { Host, Workbench } from '../../config/workbench';

/** The settings that `specOf` reads. */
export const SCAN_SETTINGS = [
  'files.exclude',
  'search.exclude',
  'files.encoding',
  'files.autoGuessEncoding',
  'markers.build',
];

export function specOf({ configuration: { registry }, resources }: Workbench, folder: Resource): FolderSpec {
  const settings = vscode.workspace.getConfiguration(undefined, resources.uriOf(folder));
  const rootOf = (resource: Resource): string | undefined => {
    const { scheme, fsPath } = resources.uriOf(resource);
    return scheme === 'file' ? fsPath : undefined;
  };
  return {
    root: rootOf(folder),
    otherRoots: registry.folders.all.flatMap(({ resource }) => (resource === folder ? [] : (rootOf(resource) ?? []))),
    plan: planOf(registry, folder),
    exclude: excludeGlobsOf((key) => settings.get(key)),
    maxFileBytes: maxFileBytesOf((key) => settings.get(key)),
    encoding: encodingOf(settings),
  };
}

/** Undefined where it depends on the file: on its language, or on VS Code's guess. */
export function encodingOf(settings: vscode.WorkspaceConfiguration): string | undefined {
  const isPerLanguage = (key: string): boolean => (settings.inspect(key)?.languageIds?.length ?? 0) > 0;
  if (settings.get('files.autoGuessEncoding') || ['files.encoding', 'files.autoGuessEncoding'].some(isPerLanguage)) {
    return undefined;
  }
  return String(settings.get<unknown>('files.encoding', 'utf8'));
}


/** The path of a resource whose innermost workspace folder is `folder`. */
export function pathIn({ resources }: Host, folder: Resource, resource: Resource): string | undefined {
  return resources.folders.folderOf(resource)?.resource === folder ? relativePath(resource, folder) : undefined;
}

/** A file behind a link may already be known by another name. */
export function resourceAt({ resources }: Host, folder: Resource, path: string): Resource {
  const literal = resources.within(folder, path);
  const known = resources.of(resources.uriOf(literal));
  return resources.folders.folderOf(known) ? known : literal;
}
