import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CONFIG_PATHS, parseConfigFile } from '../core/declarations/configFile';
import type { Mistake } from '../core/declarations/contribution';
import { Folders } from '../core/markers/folders';
import { buildRegistry } from '../core/registry/registry';
import { scanSpecOf, type FolderSetup } from '../node/pipeline';
import type { FolderSpec } from '../node/scan/protocol';
import { failureAt, readConfigText, shownPath } from './configText';
import { pluginsOf } from './plugins';
import { readSettings } from './settings';
import { tell } from './terminal';

/** What a folder's markers.json and settings say. It has no mistakes. */
export interface ProjectConfig extends FolderSetup {
  /** The folder's absolute path. */
  readonly root: string;
  readonly spec: FolderSpec;
  /** Where markers.json is, if there is one. */
  readonly file: string | undefined;
  /** For mistakes in markers.json that show only later. */
  failure(mistakes: readonly Mistake[]): Error;
}

/** Unlike the editor, this gives up at any mistake: CI must not pass because a rule was left out. */
export async function readProjectConfig(given = '.'): Promise<ProjectConfig> {
  const root = resolve(given);
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${given} is not a folder.`);
  const folder = pathToFileURL(root).href.replace(/\/$/, '');
  const setting = readSettings(root);
  const encoding = String(setting('files.encoding'));

  const [file, shadowed] = CONFIG_PATHS.map((path) => join(root, path)).filter((path) => existsSync(path));
  if (shadowed) tell(`${shownPath(shadowed)}: warning: Ignored, because the folder has a markers.json at its top.`);
  const parsed = parseConfigFile((file && readConfigText(file, encoding)) ?? '');
  const contribution = { origin: file ?? root, folder, declarations: parsed.declarations ?? {} };
  const plugins = await pluginsOf(root, contribution);
  const registry = buildRegistry([...plugins, contribution], new Folders([{ resource: folder, name: basename(root) }]));

  const failure = (mistakes: readonly Mistake[]): Error =>
    failureAt(contribution.origin, [...parsed.mistakes, ...mistakes.map((mistake) => parsed.place(mistake))]);
  const dangling = registry.mistakes.get(contribution) ?? [];
  if (parsed.mistakes.length + dangling.length > 0) throw failure(dangling);

  const setup = { root, otherRoots: [], folder, registry, setting, encoding };
  return { ...setup, spec: scanSpecOf(setup), file, failure };
}
