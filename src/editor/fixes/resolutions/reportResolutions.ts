import { groupBy } from '../../../core/collections';
import { shapeOf } from '../../../core/fixes/actionTitles';
import { ReportFixes } from '../../../core/fixes/independentFixes';
import type { FileEdit } from '../../../core/fixes/mergeEdits';
import { comparePositions, type Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { sameLines, splitLines } from '../../../core/model/text/lines';
import { rangeOf, type TextEdit } from '../../../core/model/text/range';
import type { ReportedFix } from '../../../core/sources/tools/importedReport';
import { rebaseEdits } from '../../../core/sources/tools/rebaseEdits';
import { canFix } from '../../../core/sources/tools/resolveCheck';
import type { Workbench } from '../../config/workbench';
import type { TextSnapshot } from '../../host/fileTexts';
import type { CheckResults } from '../../sources/tools/checkResults';
import { staysInFile, type FindingMarkers, type SeenFile } from '../../sources/tools/findingMarkers';
import type { Fixes } from '../fixes';
import { NOT_THIS_FIX, skip, type PreparedFix } from '../resolution';
import { LabelledResolutions } from './labelledResolutions';

const CHANGED = 'The text is no longer what the tool saw.';
const DEPENDS = 'Its fix depends on another one. Have the tool write its report again.';

/** The fixes in a report whose tool cannot be run again, and reported fixes that change other files. */
export class ReportResolutions extends LabelledResolutions {
  protected readonly relevance = 50;

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: FindingMarkers,
    private readonly results: CheckResults,
    fixes: Fixes,
  ) {
    super(fixes);
  }

  protected labelsOf(marker: Marker): string[] {
    const { own, origin } = this.findings.behind(marker) ?? {};
    if (!own || !origin) return [];
    const check = this.results.checkOf(own);
    const isTools = (fix: ReportedFix): boolean =>
      check !== undefined && canFix(check.declaration) && staysInFile(fix, origin, own.resource);
    return (origin.finding.fixes ?? []).flatMap((fix) => (isTools(fix) ? [] : fix.label));
  }

  protected override shapeOf(label: string): string {
    return shapeOf(label, '');
  }

  protected async prepareFile(resource: Resource, labels: ReadonlyMap<Marker, string>): Promise<PreparedFix[]> {
    const inOrder = [...labels].sort(([a], [b]) => comparePositions(a, b));
    const wanted = inOrder.map(([marker, label]) => {
      const origin = this.findings.behind(marker)?.origin;
      const fix = origin?.finding.fixes?.find((candidate) => candidate.label === label);
      return { marker, fix, edits: (fix?.edits ?? []).map((edit) => ({ edit, file: origin?.files.get(edit.path) })) };
    });

    // Map all the edits of a file at once, since comparing its two texts is the costly part.
    const carried = new Map<TextEdit, { edit: FileEdit; snapshot: TextSnapshot }>();
    const allEdits = wanted.flatMap(({ edits }) => edits);
    for (const [file, inFile] of groupBy(allEdits, (item) => item.file)) {
      const edits = inFile.map(({ edit }) => edit);
      if (file) await this.carry(file, edits, carried);
    }

    const snapshot = await this.workbench.texts.read(resource);
    const lines = splitLines(typeof snapshot === 'string' ? '' : snapshot.text);
    const seen = allEdits.find(({ file }) => file?.resource === resource)?.file?.lines;
    const together = new ReportFixes(lines, sameLines(seen ?? lines, lines));
    return wanted.map(({ marker, fix, edits }): PreparedFix => {
      if (!fix || edits.length === 0) return skip(marker, fix?.refusal ?? NOT_THIS_FIX);
      const found = edits.flatMap(({ edit }) => carried.get(edit) ?? []);
      if (found.length < edits.length) return skip(marker, CHANGED);
      const now = found.map(({ edit }) => edit);
      if (!together.add({ resource, range: marker.range ?? rangeOf(0, 0, 0, 0), edits: now }))
        return skip(marker, DEPENDS);
      return { kind: 'edit', markers: [marker], edits: now, basis: found.map((one) => one.snapshot) };
    });
  }

  private async carry(
    { resource, lines, isAsSeen }: SeenFile,
    edits: readonly TextEdit[],
    carried: Map<TextEdit, { edit: FileEdit; snapshot: TextSnapshot }>,
  ): Promise<void> {
    const snapshot = await this.workbench.texts.read(resource);
    if (!lines || !isAsSeen || typeof snapshot === 'string') return;
    rebaseEdits(lines, splitLines(snapshot.text), edits).forEach((now, index) => {
      const original = edits[index];
      if (now && original) carried.set(original, { edit: { resource, range: now.range, text: now.text }, snapshot });
    });
  }
}
