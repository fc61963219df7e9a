import { groupBy } from '../../../core/collections';
import type { FileEdit } from '../../../core/fixes/changes';
import { shapeOf } from '../../../core/fixes/likeness';
import type { Marker } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import { splitLines } from '../../../core/text/lines';
import type { TextEdit } from '../../../core/text/range';
import { carryEdits } from '../../../core/tools/fixMapping';
import type { Workbench } from '../../config/workbench';
import type { TextSnapshot } from '../../host/texts';
import type { Findings, SeenFile } from '../../sources/tools/findings';
import type { Fixes } from '../fixes';
import { NOT_THIS_FIX, skip, type Prepared } from '../resolution';
import { LabelledResolutions } from './labelledResolutions';

const CHANGED = 'The text is no longer what the tool saw.';

/** The fixes that come with reports: SARIF's `fixes`, and ESLint's `fix` and `suggestions`. */
export class ReportResolutions extends LabelledResolutions {
  protected readonly relevance = 50;

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: Findings,
    fixes: Fixes,
  ) {
    super(fixes);
  }

  protected labelsOf(marker: Marker): string[] {
    return this.findings.originOf(marker)?.finding.fixes?.map(({ label }) => label) ?? [];
  }

  protected override shapeOf(label: string): string {
    return shapeOf(label, '');
  }

  protected async prepareFile(_: Resource, labels: ReadonlyMap<Marker, string>): Promise<Prepared[]> {
    const wanted = [...labels].map(([marker, label]) => {
      const origin = this.findings.originOf(marker);
      const fix = origin?.finding.fixes?.find((candidate) => candidate.label === label);
      return { marker, fix, edits: (fix?.edits ?? []).map((edit) => ({ edit, file: origin?.files.get(edit.path) })) };
    });

    // All the edits of a file at once, since comparing its two texts is the costly part.
    const carried = new Map<TextEdit, { edit: FileEdit; snapshot: TextSnapshot }>();
    for (const [file, inFile] of groupBy(
      wanted.flatMap(({ edits }) => edits),
      (item) => item.file,
    )) {
      if (file)
        await this.carry(
          file,
          inFile.map(({ edit }) => edit),
          carried,
        );
    }

    return wanted.map(({ marker, fix, edits }): Prepared => {
      if (!fix || edits.length === 0) return skip(marker, fix?.refusal ?? NOT_THIS_FIX);
      const found = edits.flatMap(({ edit }) => carried.get(edit) ?? []);
      if (found.length < edits.length) return skip(marker, CHANGED);
      return {
        kind: 'edit',
        markers: [marker],
        edits: found.map(({ edit }) => edit),
        basis: found.map(({ snapshot }) => snapshot),
      };
    });
  }

  private async carry(
    { resource, lines, isAsSeen }: SeenFile,
    edits: readonly TextEdit[],
    carried: Map<TextEdit, { edit: FileEdit; snapshot: TextSnapshot }>,
  ): Promise<void> {
    const snapshot = await this.workbench.texts.read(resource);
    if (!lines || !isAsSeen || typeof snapshot === 'string') return;
    carryEdits(lines, splitLines(snapshot.text), edits).forEach((now, index) => {
      const original = edits[index];
      if (now && original) carried.set(original, { edit: { resource, range: now.range, text: now.text }, snapshot });
    });
  }
}
