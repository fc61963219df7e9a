import { join, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { listOf } from '../../core/collections';
import { isUnder } from '../../core/paths';
import { BASELINE_PATH } from '../../core/sources/baseline/baseline';
import { endingOf } from '../../core/sources/tools/detection/project';
import {
  stampOf,
  UNSEEN,
  versionAt,
  type Inputs,
  type Reach,
  type VersionRecord,
} from '../../core/sources/tools/inputs';
import type { ProjectCheck } from '../../core/sources/tools/projectCheck';
import { builtInToolOf, checksOneFile, commandOnFiles } from '../../core/sources/tools/resolveCheck';
import type { Run, TextsByPath } from '../../core/sources/tools/run';
import { forEachSliced } from '../forEachSliced';
import { pathFrom } from '../paths';
import { configFilesOf } from './configFiles';
import { FolderSnapshot, hashOf } from './folderSnapshot';
import { reportFileOf } from './runCheck';

/** The version of a file that matters only by being there, since the tool has not read it. */
const UNREAD = 'unread|unread';
/** Among the files that Git ignores, these are built from the sources, and no compiler reads them back. */
const BUNDLE = /\.(?:[cm]?js|json|sh)$/i;
/** Stands for the stamp of a text that is not on the disk. */
const UNSAVED = 'unsaved';
const TOOL_VARIABLE = /^(?:NODE_(?:ENV|OPTIONS|PATH)$|PYTHONPATH|MYPY|PYLINT|PYRIGHT|RUFF|ESLINT|BIOME|SHELLCHECK)/;

export interface InputsRequest {
  readonly snapshot: FolderSnapshot;
  readonly interpreter?: string | undefined;
  /** What is checked in place of some files. */
  readonly texts?: TextsByPath | undefined;
  /** The files that the folder's checks write as their `report`. */
  readonly reports?: readonly string[];
  /** Anything else that the result depends on, such as settings. */
  readonly context?: unknown;
}

/**
 * What a check depends on now.
 * @param earlier from its last run, which has shown its reach
 * @param isAfterRun see `FolderSnapshot.versionOf`
 */
export async function inputsOf(
  check: ProjectCheck,
  { snapshot, interpreter, texts, reports = [], context }: InputsRequest,
  earlier: Inputs | undefined,
  isAfterRun = false,
): Promise<Inputs & { readonly configText: string }> {
  const { declaration } = check;
  const { root } = snapshot;
  // A monorepo has many checks, which must not stall the thread together.
  await nextTurn();
  const reach = earlier?.reach ?? assumedReachOf(check);
  const folder = pathFrom(root, resolve(root, declaration.cwd ?? ''));
  const config = await configFilesOf(declaration, snapshot);
  const neverInputs = new Set([join(root, BASELINE_PATH), ...listOf(reportFileOf(declaration, root)), ...reports]);
  const versionsOf = async (files: readonly string[]): Promise<VersionRecord> => {
    const versions: Record<string, string> = {};
    await forEachSliced(files, (file) => {
      const text = texts?.get(file);
      const known = earlier && versionAt(earlier, file);
      const version = text === undefined ? snapshot.versionOf(file, known, isAfterRun) : versionOfText(text);
      if (version !== undefined && !neverInputs.has(file)) versions[file] = version;
    });
    return versions;
  };

  const covered = new Set(await snapshot.matching(listOf(declaration.files ?? '**')));
  const reported = new Set(reach.reported.map((file) => pathFrom(root, file)));
  const isSource = (path: string): boolean =>
    reported.has(path) ||
    ((covered.has(path) || reach.endings.includes(endingOf(path))) &&
      (isUnder(path, folder) || folder.startsWith('..')));
  const sources = await versionsOf(snapshot.paths.filter(isSource).map((path) => snapshot.fileAt(path)));
  const isOther = (file: string): boolean => !(file in sources) && !neverInputs.has(file);
  const { found, read } = await reachableFrom(check, snapshot, reach);
  const others = {
    ...Object.fromEntries(found.filter(isOther).map((file) => [file, UNREAD])),
    ...(await versionsOf([...config.files, ...read.filter(isOther)])),
  };

  const variables = Object.entries(process.env).filter(
    ([name]) => TOOL_VARIABLE.test(name) || config.text.includes(`env.${name}`),
  );
  const installed = snapshot.installedFor(declaration, interpreter);
  const setup = hashOf(
    JSON.stringify([Object.entries(declaration).sort(), check.missing, installed, variables.sort(), context]),
  );
  return { sources, others, setup, reach, configText: config.text };
}

/** The inputs after a run on some files alone. Unchanged if their findings depend on more than these files. */
export async function withCheckedFiles(inputs: Inputs, root: string, run: Run, texts: TextsByPath = new Map()) {
  if (inputs.reach.dependsOn === 'project' || !run.report) return inputs;
  const disk = FolderSnapshot.withoutListing(root);
  const sources = { ...inputs.sources };
  await forEachSliced(run.versions, ([file, stamp]) => {
    const text = texts.get(file);
    const version = text === undefined ? disk.versionOf(file, undefined) : versionOfText(text);
    if (file in sources)
      sources[file] = version && (text !== undefined || stampOf(version) === stamp) ? version : UNSEEN;
  });
  return { ...inputs, sources };
}

/** The files that a run has seen with unsaved edits. */
export function unsavedIn({ sources, others }: Inputs): string[] {
  return Object.entries({ ...sources, ...others }).flatMap(([file, version]) =>
    stampOf(version) === UNSAVED ? file : [],
  );
}

function versionOfText(text: string): string {
  return `${UNSAVED}|${hashOf(text)}`;
}

/** What a check's declaration says, until it has run. */
export function assumedReachOf({ declaration }: ProjectCheck): Reach {
  const isByFile =
    commandOnFiles(declaration) !== undefined ||
    checksOneFile(declaration) ||
    (builtInToolOf(declaration)?.declaration.dependsOn === 'file' && declaration.dependsOn !== 'project');
  return { dependsOn: isByFile ? 'file' : 'project', endings: [], reported: [], outputs: [] };
}

/**
 * The files that a check may look for besides its sources, and those that it may read. A compiler follows imports into
 * other packages and generated code.
 */
async function reachableFrom({ declaration }: ProjectCheck, snapshot: FolderSnapshot, { dependsOn, read }: Reach) {
  const tool = builtInToolOf(declaration);
  const filesAt = (paths: readonly string[]): string[] => paths.map((path) => snapshot.fileAt(path));
  if (!tool) return { found: [], read: filesAt(await snapshot.matching(listOf(declaration.files))) };
  if (dependsOn === 'file') return { found: [], read: [] };
  const globs = [...listOf(tool.declaration.files), ...(tool.alsoReads ?? [])];
  const generated = (await snapshot.matching(globs, 'ignored')).filter((path) => !BUNDLE.test(path));
  const importable = filesAt([...(await snapshot.matching(globs)), ...generated]);
  const found = [...importable, ...filesAt(await snapshot.matching(tool.alsoFinds ?? []))];
  return { found, read: dependsOn === 'names' ? [] : (read ?? importable) };
}
