import { groupBy } from '../../core/collections';
import { successorsOf } from '../../core/fixes/succession';
import { isMirrored, type Marker } from '../../core/markers/marker';
import type { Resource } from '../../core/markers/resource';
import type { Workbench } from '../config/workbench';
import { foreignDiagnostics } from '../host/diagnostics';
import type { Job } from '../host/job';
import type { ClosedFiles } from '../sources/closedFiles/closedFiles';
import { compared } from './confirmation';

/** Maps the current marker of each waiting problem to its earlier marker. Problems left out are gone. */
type Follow = (waiting: readonly Marker[], fixed: readonly Marker[], job: Job) => Promise<Map<Marker, Marker>>;

/**
 * Call this before a pass of a fix, and call its result afterwards. A language extension's problem gets a new id when
 * the pass rewrites its text, and a fixed problem stays listed until the extension publishes again.
 */
export async function followMarkers(
  { store, texts, activity }: Workbench,
  closedFiles: ClosedFiles,
  markers: readonly Marker[],
): Promise<Follow> {
  const stateOf = async (file: Resource) => {
    const snapshot = await texts.read(file);
    const problems = store.at(file).filter(isMirrored).map(compared);
    return { text: typeof snapshot === 'string' ? '' : snapshot.text, problems };
  };
  const filesOf = (some: readonly Marker[]) => [...new Set(some.filter(isMirrored).map(({ resource }) => resource))];
  const before = new Map(await Promise.all(filesOf(markers).map(async (file) => [file, await stateOf(file)] as const)));

  return async (waiting, fixed, job) => {
    const answered = new Set<Resource>();
    await activity.whenQuiet();
    await closedFiles.undisturbed(() =>
      closedFiles.recheck(filesOf(waiting), job, (batch) => {
        // The problems of a file that the user has just closed are not kept.
        for (const [file, { uri }] of batch)
          if (store.at(file).some(isMirrored) || foreignDiagnostics(uri).length === 0) answered.add(file);
      }),
    );
    await activity.whenQuiet();

    const fixedIds = new Set(fixed.map(({ id }) => id));
    const earlier = new Map<Marker, Marker>();
    for (const [file, inFile] of groupBy(waiting, ({ resource }) => resource)) {
      const { text = '', problems = [] } = before.get(file) ?? {};
      const fixedLast = problems.toSorted((a, b) => Number(fixedIds.has(a.of.id)) - Number(fixedIds.has(b.of.id)));
      const successors = answered.has(file)
        ? successorsOf({ text, problems: fixedLast }, await stateOf(file))
        : undefined;
      for (const marker of inFile) {
        const known = successors && problems.find(({ of }) => of.id === marker.id);
        // Without an answer from its extension, assume that the problem is still there.
        const now = known
          ? successors.get(known)?.of
          : (store.get(marker.id) ?? (isMirrored(marker) ? marker : undefined));
        if (now) earlier.set(now, marker);
      }
    }
    return earlier;
  };
}
