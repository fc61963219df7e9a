import { resolve } from 'node:path';
import { listOf } from '../core/collections';
import type { Contribution } from '../core/declarations/contribution';
import { FOREIGN_NOTE, type Bundle } from '../core/eclipse/bundle';
import { translate } from '../core/eclipse/translate';
import { describeOmissions } from '../core/eclipse/translationNotes';
import { filesUnder, findPlugins, readBundle } from '../node/eclipse/readBundle';
import { MultilineError } from './command';
import { failureAt } from './configFile';
import { shownPath, tell } from './terminal';

/** The command line does not follow the machine's language, so that everyone gets one result. */
export const DEFAULT_LOCALE = 'en';

/** What the `eclipsePlugins` of a markers.json declare. A dangling reference in them is only a warning. */
export async function pluginsOf(root: string, config: Contribution): Promise<Contribution[]> {
  // A glob that could not be read leaves a hole.
  const globs = listOf(config.declarations.eclipsePlugins).filter(Boolean);
  if (globs.length === 0) return [];
  const paths = await findPlugins(root, globs);
  if (paths.length === 0) tell(`${shownPath(config.origin)}: warning: "eclipsePlugins" matches no plugin.xml.`);
  const { declarations, notes } = translate(await readBundles(root, paths), [config.declarations]);
  for (const note of notes) {
    for (const line of describeOmissions(note, true)) tell(`${shownPath(resolve(root, note.file))}: warning: ${line}`);
  }
  return [{ origin: 'the Eclipse plug-ins', base: config.folder, declarations }];
}

/** Throws if a file cannot be read, unless it is no Eclipse plug-in and `mayBeForeign` allows that. */
export async function readBundles(
  root: string,
  paths: readonly string[],
  locale = DEFAULT_LOCALE,
  mayBeForeign: (path: string) => boolean = () => false,
): Promise<Bundle[]> {
  const readings = [];
  for (const path of new Set(paths)) {
    const reading = await readBundle(filesUnder(root), path, locale);
    if (reading.fault?.isForeign && mayBeForeign(path))
      tell(`${shownPath(resolve(root, path))}: note: ${FOREIGN_NOTE}`);
    else readings.push(reading);
  }
  const lines = readings.flatMap(({ fault }) => (fault ? failureAt(resolve(root, fault.file), [fault]).lines : []));
  if (lines.length > 0) throw new MultilineError(lines);
  return readings.flatMap(({ bundle }) => bundle ?? []);
}
