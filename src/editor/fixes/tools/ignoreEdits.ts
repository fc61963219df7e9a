import { groupBy } from '../../../core/collections';
import { ignoreEdits } from '../../../core/fixes/ignoreComments';
import { ruleCodeOf } from '../../../core/fixes/toolAccess';
import { isInNotebook } from '../../../core/markers/cells';
import { rangeOf } from '../../../core/text/range';
import { resolveCheck } from '../../../core/tools/resolveCheck';
import { forEachParallel } from '../../../core/turns';
import type { Workbench } from '../../config/workbench';
import type { CheckedProblem } from '../../sources/tools/toolProblems';
import { skip, type Prepared } from '../resolution';

const PARALLEL_FILES = 32;

/** Prepares the comments that make a tool ignore some problems. */
export async function prepareIgnoring({ texts }: Workbench, problems: readonly CheckedProblem[]): Promise<Prepared[]> {
  const prepared: Prepared[] = [];
  const byResource = groupBy(problems, ({ marker }) => marker.resource);
  await forEachParallel(byResource, PARALLEL_FILES, async ([resource, inFile]) => {
    const [snapshot, [first]] = [await texts.read(resource), inFile];
    if (typeof snapshot === 'string' || !first)
      return void prepared.push(...inFile.map(({ marker }) => skip(marker, 'The file cannot be read.')));
    // The tools that read notebooks read their Python cells.
    const path = isInNotebook(resource) ? 'cell.py' : first.path;
    const places = inFile.map(({ finding }) => ({
      code: ruleCodeOf(finding),
      range: finding.range ?? rangeOf(0, 0, 0, 0),
    }));
    const results = ignoreEdits(resolveCheck(first.check.declaration), path, snapshot.text, places);
    inFile.forEach(({ marker }, index) => {
      const found = results[index] ?? [];
      if (typeof found === 'string') return void prepared.push(skip(marker, found));
      const edits = found.map((edit) => ({ ...edit, resource }));
      prepared.push({ kind: 'edit', markers: [marker], edits, basis: [snapshot] });
    });
  });
  return prepared;
}
