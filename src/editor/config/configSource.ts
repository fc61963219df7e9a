import * as vscode from 'vscode';
import {
  CONFIG_PATHS,
  MAX_CONFIG_BYTES,
  parseConfigFile,
  unreadableConfig,
  type ConfigFile,
} from '../../core/declarations/configFile';
import type { Contribution } from '../../core/declarations/contribution';
import { isForeignConfig } from '../../core/declarations/foreignConfig';
import type { Resource } from '../../core/model/markers/resource';
import { messageOf } from '../../core/unknownValues';
import { startsAsForeignConfig } from '../../node/content/largeConfigFile';
import { readBytes, TooLargeError } from '../host/fileBytes';
import { isMissing } from '../host/fileTexts';
import type { Host } from '../host/host';

/** The markers.json of one workspace folder, as last read. */
export interface ConfigSource {
  readonly resource: Resource;
  readonly text: string | undefined;
  readonly file: ConfigFile;
  /** From the last text that had no syntax error. */
  readonly contribution: Contribution | undefined;
  /** A second markers.json in the folder, which does not count. */
  readonly shadowed: Resource | undefined;
}

export function configResourcesOf({ resources }: Host, folder: Resource): Resource[] {
  return CONFIG_PATHS.map((path) => resources.of(vscode.Uri.joinPath(resources.uriOf(folder), path)));
}

/** Returns `previous` itself when nothing has changed. */
export async function readConfigSource(
  host: Host,
  folder: Resource,
  previous: ConfigSource | undefined,
): Promise<ConfigSource | undefined> {
  const found = await Promise.all(configResourcesOf(host, folder).map((resource) => readConfigText(host, resource)));
  const [first, second] = found.filter((candidate) => candidate !== undefined);
  if (!first) return undefined;

  const { resource, text } = first;
  const shadowed = second?.resource;
  if (previous?.resource === resource && previous.text === text && previous.shadowed === shadowed) return previous;

  const file = text === undefined ? unreadableConfig(first.fault) : parseConfigFile(text);
  const goodText = await rememberGoodText(host, folder, file.declarations ? text : undefined);
  const declarations =
    file.declarations ?? (goodText === undefined ? undefined : parseConfigFile(goodText).declarations);
  return { resource, text, file, shadowed, contribution: declarations && { origin: resource, folder, declarations } };
}

/** The last text that parsed is kept across restarts, so that a saved typo does not remove the declarations. */
async function rememberGoodText({ context }: Host, folder: Resource, text?: string): Promise<string | undefined> {
  const key = `config.v1:${folder}`;
  if (text !== undefined && text !== context.workspaceState.get(key)) await context.workspaceState.update(key, text);
  return context.workspaceState.get<string>(key);
}

interface ConfigText {
  readonly resource: Resource;
  readonly text: string | undefined;
  readonly fault: string;
}

/** Undefined if the file is missing or another program's. Unsaved text counts, so that mistakes show while typing. */
async function readConfigText({ texts, resources }: Host, resource: Resource): Promise<ConfigText | undefined> {
  const uri = resources.uriOf(resource);
  try {
    const bytes = await readBytes(uri, MAX_CONFIG_BYTES);
    const document = texts.documentOf(resource);
    const text = document?.isDirty ? document.getText() : await vscode.workspace.decode(bytes, { uri });
    return isForeignConfig(text) ? undefined : { resource, text, fault: '' };
  } catch (error) {
    // VS Code's file system cannot read just the start of a file, so only a local file is examined.
    if (error instanceof TooLargeError && (uri.scheme !== 'file' || startsAsForeignConfig(uri.fsPath)))
      return undefined;
    return isMissing(error) ? undefined : { resource, text: undefined, fault: messageOf(error) };
  }
}
