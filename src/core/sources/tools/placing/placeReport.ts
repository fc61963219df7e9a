import { getOrCreate, memoize } from '../../../collections';
import type { Attributes, Flow } from '../../../model/markers/marker';
import { cellsOf } from '../../../model/notebooks/ipynb';
import { compareEndToStart, compareRanges, type Range } from '../../../model/text/range';
import { oneLine } from '../../../model/text/wording';
import {
  UNNAMED_PLACE,
  type Doubts,
  type ImportedReport,
  type ReportedFinding,
  type ReportedFix,
  type ReportedPlace,
} from '../importedReport';
import type { RawFinding, RawFix, RawNote, RawPath, RawPlace, RawReport } from '../reading/rawReport';
import { quoted } from '../reading/reportErrors';
import { withoutEscapes } from '../reading/terminalEscapes';
import { resolvePaths, type Mapping } from './resolvePaths';
import { SourceText, type ByteLayout } from './sourceText';
import type { FileEvidence } from './staleReports';
import type { ReportWorkspace } from './suffixMatch';

const MAX_MESSAGE_LENGTH = 10_000;
const MAX_QUOTED_LINES = 5;

/** The text that a report's places in a file refer to. */
export interface SeenText {
  readonly text: string;
  readonly storage: ByteLayout;
  readonly isAsSeen: boolean;
}

export interface PlacingContext {
  readonly workspace: ReportWorkspace;
  readonly mappings: readonly Mapping[];
  /** Called once for each file. Undefined if the file is not text. */
  textOf(file: string, evidence: FileEvidence): SeenText | undefined;
  /** False for a file that only a link makes part of the workspace. */
  mayChange(file: string): boolean;
  /** The path as the platform writes it. */
  nameOf(file: string): string;
}

/** Puts a report's findings on the workspace's files. */
export function placeReport(report: RawReport, context: PlacingContext): ImportedReport {
  const placer = new Placer(report, context);
  const byFile = new Map<string, Map<number | undefined, ReportedFinding[]>>();
  const findingsIn = (file: string, cell?: number): ReportedFinding[] =>
    getOrCreate(
      getOrCreate(byFile, file, () => new Map<number | undefined, ReportedFinding[]>()),
      cell,
      () => [],
    );
  const unresolved: ReportedFinding[] = [];
  const identities = new Set<string>();
  for (const finding of report.findings) {
    if (finding.identity !== undefined && identities.has(finding.identity)) continue;
    if (finding.identity !== undefined) identities.add(finding.identity);
    const { file, cell, placed } = placer.place(finding);
    (file === undefined ? unresolved : findingsIn(file, cell)).push(placed);
  }
  for (const file of placer.changedFiles) findingsIn(file);
  const files = [...byFile].flatMap(([file, byCell]) => {
    const seen = placer.seenIn(file);
    const whole = { path: context.nameOf(file), text: seen?.text, isAsSeen: seen?.isAsSeen ?? false };
    return [...byCell].map(([cell, findings]) =>
      cell === undefined
        ? { ...whole, findings }
        : { ...whole, cell, text: placer.cellsIn(file)[cell - 1]?.source, findings },
    );
  });
  const doubts = doubtsOf(report);
  const { format, checkedEndings } = report;
  return { format, files, unresolved, ...(checkedEndings && { checkedEndings }), ...(doubts && { doubts }) };
}

function doubtsOf({ failures = [], unread = [] }: RawReport): Doubts | undefined {
  if (failures.length === 0 && unread.length === 0) return undefined;
  return {
    failures: [...new Set(failures)].slice(0, MAX_QUOTED_LINES).map(quoted),
    unreadCount: unread.length,
    unread: unread.slice(0, MAX_QUOTED_LINES).map(quoted),
  };
}

class Placer {
  private readonly resolve: (path: RawPath | undefined) => string | undefined;
  private readonly evidenceOn = memoize((_file: string | undefined): FileEvidence => ({
    artifacts: [],
    places: [],
    edits: [],
  }));
  private readonly sourceOf = memoize((file: string) => {
    const seen = this.seenIn(file);
    return seen && new SourceText(seen.text, seen.storage);
  });

  readonly seenIn = memoize((file: string) => this.context.textOf(file, this.evidenceOn(file)));
  readonly cellsIn = memoize((file: string) => cellsOf(this.seenIn(file)?.text ?? '') ?? []);
  readonly changedFiles = new Set<string>();

  constructor(
    { findings, artifacts = [] }: RawReport,
    private readonly context: PlacingContext,
  ) {
    const places = findings.flatMap(({ place, betterPlaces = [], related = [], flows = [] }) => [
      place,
      ...betterPlaces,
      ...related,
      ...flows.flatMap(({ steps }) => steps),
    ]);
    const edits = findings.flatMap(({ fixes = [] }) => fixes.flatMap((fix) => fix.edits));
    const paths = [...places, ...edits, ...artifacts].flatMap(({ file }) => file ?? []);
    this.resolve = resolvePaths(paths, context.workspace, context.mappings);
    for (const place of places) this.evidenceOn(this.resolve(place.file)).places.push(place);
    for (const edit of edits) this.evidenceOn(this.resolve(edit.file)).edits.push(edit);
    for (const artifact of artifacts) this.evidenceOn(this.resolve(artifact.file)).artifacts.push(artifact);
  }

  place(finding: RawFinding): { file: string | undefined; cell: number | undefined; placed: ReportedFinding } {
    const { betterPlaces = [], fixes = [] } = finding;
    const place = betterPlaces.find((better) => this.resolve(better.file)) ?? finding.place;
    const file = this.resolve(place.file);
    const inCell = file === undefined ? undefined : this.inCell(file, place);
    const range = inCell ? inCell.range : this.rangeOf(file, place);
    const placed = {
      ...(range && { range }),
      attributes: { ...attributesOf(finding), ...(file === undefined && asWritten(place)) },
      ...this.relatedOf(finding),
      ...(finding.rule && { rule: finding.rule }),
      ...(finding.formerly && { formerly: { ...finding.formerly, message: tidy(finding.formerly.message) } }),
      ...(fixes.length > 0 && { fixes: withDistinctLabels(fixes.map((fix) => this.fixOf(fix))) }),
    };
    return { file, cell: inCell?.cell, placed };
  }

  /** Undefined if the notebook has no such cell, which leaves the finding on the whole file. */
  private inCell(file: string, { cell, span }: RawPlace): { cell: number; range: Range | undefined } | undefined {
    const seen = this.seenIn(file);
    const source = cell === undefined ? undefined : this.cellsIn(file)[cell - 1]?.source;
    if (!seen || cell === undefined || source === undefined) return undefined;
    return { cell, range: span && new SourceText(source, seen.storage).rangeOf(span) };
  }

  private rangeOf(file: string | undefined, { cell, span }: RawPlace): Range | undefined {
    return file === undefined || cell !== undefined ? undefined : span && this.sourceOf(file)?.rangeOf(span);
  }

  private relatedOf(finding: RawFinding): Pick<ReportedFinding, 'related' | 'flows'> {
    const related = (finding.related ?? []).flatMap((note) => this.noteOf(note));
    const flows: Flow[] = [];
    for (const { title, steps } of finding.flows ?? []) {
      const start = related.length;
      for (const step of steps) related.push(...this.noteOf(step));
      if (related.length > start) flows.push({ title: oneLine(tidy(title)), start, end: related.length });
    }
    return { ...(related.length > 0 && { related }), ...(flows.length > 0 && { flows }) };
  }

  private noteOf(note: RawNote): ReportedPlace[] {
    const file = this.resolve(note.file);
    const said = tidy(note.message);
    if (file !== undefined) {
      return [{ path: this.context.nameOf(file), range: this.rangeOf(file, note), message: said || UNNAMED_PLACE }];
    }
    const message = [locationOf(note), said].filter(Boolean).join(': ');
    return message ? [{ path: undefined, message }] : [];
  }

  private fixOf(fix: RawFix): ReportedFix {
    const label = oneLine(fix.label);
    const own = fix.safety && { safety: fix.safety };
    const refuse = (refusal: string): ReportedFix => ({ label, edits: [], refusal });
    const edits: { file: string; range: Range; text: string }[] = [];
    for (const { file: path, span, text } of fix.edits) {
      const file = this.resolve(path);
      const name = oneLine(path?.written ?? 'an unnamed file');
      if (file === undefined || !this.context.mayChange(file))
        return refuse(`It changes ${name}, which is not in the workspace.`);
      if (text === undefined) return refuse('What it inserts is not text.');
      const range = span && this.sourceOf(file)?.exactRangeOf(span);
      if (!range) return refuse(`It changes a place that ${name} does not have.`);
      edits.push({ file, range, text });
    }
    if (edits.length === 0 && !own) return refuse('It changes nothing.');

    edits.sort((a, b) => (a.file === b.file ? compareRanges(a.range, b.range) : a.file < b.file ? -1 : 1));
    const overlaps = edits.some(({ file, range }, index) => {
      const next = edits[index + 1];
      return next?.file === file && compareEndToStart(range, next.range) > 0;
    });
    if (overlaps) return refuse('Its edits overlap.');
    for (const { file } of edits) this.changedFiles.add(file);
    const named = edits.map(({ file, ...edit }) => ({ path: this.context.nameOf(file), ...edit }));
    return { label, ...own, edits: named };
  }
}

function attributesOf(finding: RawFinding): Attributes {
  const { message, severity, source, code, helpUrl, tags = [], securitySeverity } = finding;
  return {
    message: tidy(message) || (code ?? 'No message'),
    severity,
    source,
    ...(code !== undefined && { code }),
    // Any other scheme could run a command when it is clicked.
    ...(helpUrl !== undefined && /^https?:\/\//i.test(helpUrl) && { helpUrl }),
    ...(tags.length > 0 && { tags: tags.join(', ') }),
    ...(securitySeverity !== undefined && { securitySeverity }),
  };
}

function asWritten(place: RawPlace): Attributes {
  return {
    ...(place.file && { path: place.file.written, location: locationOf(place) }),
    ...(place.line !== undefined && { line: place.line }),
  };
}

function locationOf({ file, line }: RawPlace): string {
  if (!file) return '';
  return line === undefined ? file.written : `${file.written}:${line}`;
}

function tidy(message: string): string {
  const text = withoutEscapes(message).trim().replace(/\r\n?/g, '\n');
  return text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
}

/** Numbers repeated labels, because a fix is chosen by its label. */
function withDistinctLabels(fixes: readonly ReportedFix[]): ReportedFix[] {
  const counts = new Map<string, number>();
  return fixes.map((fix) => {
    const count = (counts.get(fix.label) ?? 0) + 1;
    counts.set(fix.label, count);
    return count === 1 ? fix : { ...fix, label: `${fix.label} (${count})` };
  });
}
