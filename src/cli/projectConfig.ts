import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseConfigFile } from '../core/declarations/configFile';
import type { Contribution, Mistake } from '../core/declarations/contribution';
import type { History } from '../core/model/history/history';
import { Folders } from '../core/model/markers/folders';
import { buildRegistry } from '../core/registry/registry';
import { diskSpellingOf } from '../node/pathSpellings';
import { scanSpecOf, type FolderSetup } from '../node/pipeline';
import type { FolderSpec } from '../node/scan/protocol';
import type { RevisionCopy } from '../node/tools/revisionCopy';
import { configFilesIn, failureAt, readConfigText } from './configFile';
import { pluginsOf } from './eclipsePlugins';
import { readSettings, settingsFailure, taskSettingsIn } from './settings';
import { shownPath, tell } from './terminal';

/** What a folder's markers.json and settings say. It has no mistakes. */
export interface ProjectConfig extends FolderSetup {
  /** The folder's absolute path. */
  readonly root: string;
  /** With `--staged`, the copy of the index that holds `root`. */
  readonly copy?: RevisionCopy;
  readonly spec: FolderSpec;
  /** Where markers.json is, if there is one. */
  readonly file: string | undefined;
  /** The error for mistakes found later. It points into markers.json, unless `source` is the settings. */
  failure(mistakes: readonly Mistake[], source?: Contribution): Error;
}

/** A path or a text, with the project's own paths for those of its copy. */
export function ownPathOf({ copy }: ProjectConfig, path: string): string {
  return copy?.restore(path) ?? path;
}

/** The absolute path of a folder that the user named. */
export function folderAt(given: string): string {
  const root = diskSpellingOf(given);
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${given} is not a folder.`);
  return root;
}

/** Unlike the editor, this gives up at any mistake: CI must not pass because a rule was left out. */
export async function readProjectConfig(given = '.', history?: History): Promise<ProjectConfig> {
  const root = folderAt(given);
  const folder = pathToFileURL(root).href.replace(/\/$/, '');
  const setting = readSettings(root);
  const encoding = String(setting('files.encoding'));

  const [file, shadowed] = configFilesIn(root);
  if (shadowed) tell(`${shownPath(shadowed)}: warning: Ignored, because the folder has a markers.json at its top.`);
  const parsed = parseConfigFile((file && readConfigText(file, encoding)) ?? '');
  const contribution = { origin: file ?? root, folder, declarations: parsed.declarations ?? {} };
  const plugins = await pluginsOf(root, contribution);
  const settings = taskSettingsIn(root, folder, setting);
  const registry = buildRegistry(
    [...plugins, contribution, settings, { origin: 'Git', declarations: {}, history }],
    new Folders([{ resource: folder, name: basename(root) }]),
  );

  const failure = (mistakes: readonly Mistake[], source?: Contribution): Error =>
    source === settings
      ? settingsFailure(root, mistakes)
      : failureAt(contribution.origin, [...parsed.mistakes, ...mistakes.map((mistake) => parsed.place(mistake))]);
  const dangling = registry.mistakes.get(contribution) ?? [];
  if (parsed.mistakes.length + dangling.length > 0) throw failure(dangling);
  const inSettings = registry.mistakes.get(settings);
  if (inSettings) throw failure(inSettings, settings);

  const setup = { root, otherRoots: [], folder, registry, setting, encoding };
  return { ...setup, spec: scanSpecOf(setup), file, failure };
}
