import { getOrCreate, memoize } from '../../collections';
import type { Attributes } from '../../markers/marker';
import { compareEndToStart, compareRanges, type Range } from '../../text/range';
import { oneLine } from '../../text/wording';
import type { ImportedReport, ReportedFinding, ReportedFix, ReportedPlace } from '../importedReport';
import { withoutEscapes } from '../reading/terminalEscapes';
import type {
  WrittenFinding,
  WrittenFix,
  WrittenNote,
  WrittenPath,
  WrittenPlace,
  WrittenReport,
} from '../reading/writtenReport';
import type { Evidence } from './evidence';
import { resolvePaths, type Mapping } from './resolvePaths';
import { SourceText, type Storage } from './sourceText';
import type { Workspace } from './suffixMatch';

const MAX_MESSAGE_LENGTH = 10_000;

/** The text that a report's places in a file refer to. */
export interface SeenText {
  readonly text: string;
  readonly storage: Storage;
  readonly isAsSeen: boolean;
}

export interface Surroundings {
  readonly workspace: Workspace;
  readonly mappings: readonly Mapping[];
  /** Asked once for each file. Nothing if it is not text. */
  textOf(file: string, evidence: Evidence): SeenText | undefined;
  /** False for a file that only a link makes part of the workspace. */
  mayChange(file: string): boolean;
  /** The path as the platform writes it. */
  nameOf(file: string): string;
}

/** Puts a report's findings on the workspace's files. */
export function placeReport(report: WrittenReport, surroundings: Surroundings): ImportedReport {
  const placer = new Placer(report, surroundings);
  const byFile = new Map<string, ReportedFinding[]>();
  const unresolved: ReportedFinding[] = [];
  for (const finding of report.findings) {
    const { file, placed } = placer.place(finding);
    (file === undefined ? unresolved : getOrCreate(byFile, file, () => [])).push(placed);
  }
  for (const file of placer.changedFiles) getOrCreate(byFile, file, () => []);
  const files = [...byFile].map(([file, findings]) => {
    const seen = placer.seenIn(file);
    return { path: surroundings.nameOf(file), text: seen?.text, isAsSeen: seen?.isAsSeen ?? false, findings };
  });
  return { format: report.format, files, unresolved };
}

class Placer {
  private readonly resolve: (path: WrittenPath | undefined) => string | undefined;
  private readonly evidenceOn = memoize((_file: string | undefined): Evidence => ({
    artifacts: [],
    places: [],
    edits: [],
  }));
  private readonly sourceOf = memoize((file: string) => {
    const seen = this.seenIn(file);
    return seen && new SourceText(seen.text, seen.storage);
  });

  readonly seenIn = memoize((file: string) => this.surroundings.textOf(file, this.evidenceOn(file)));
  readonly changedFiles = new Set<string>();

  constructor(
    { findings, artifacts = [] }: WrittenReport,
    private readonly surroundings: Surroundings,
  ) {
    const places = findings.flatMap(({ place, betterPlaces = [], related = [] }) => [
      place,
      ...betterPlaces,
      ...related,
    ]);
    const edits = findings.flatMap(({ fixes = [] }) => fixes.flatMap((fix) => fix.edits));
    const paths = [...places, ...edits, ...artifacts].flatMap(({ file }) => file ?? []);
    this.resolve = resolvePaths(paths, surroundings.workspace, surroundings.mappings);
    for (const place of places) this.evidenceOn(this.resolve(place.file)).places.push(place);
    for (const edit of edits) this.evidenceOn(this.resolve(edit.file)).edits.push(edit);
    for (const artifact of artifacts) this.evidenceOn(this.resolve(artifact.file)).artifacts.push(artifact);
  }

  place(finding: WrittenFinding): { file: string | undefined; placed: ReportedFinding } {
    const { betterPlaces = [], related = [], fixes = [] } = finding;
    const place = betterPlaces.find((better) => this.resolve(better.file)) ?? finding.place;
    const file = this.resolve(place.file);
    const range = this.rangeOf(file, place);
    const placed = {
      ...(range && { range }),
      attributes: { ...attributesOf(finding), ...(file === undefined && asWritten(place)) },
      ...(related.length > 0 && { related: related.flatMap((note) => this.noteOf(note)) }),
      ...(fixes.length > 0 && { fixes: withDistinctLabels(fixes.map((fix) => this.fixOf(fix))) }),
    };
    return { file, placed };
  }

  private rangeOf(file: string | undefined, { span }: WrittenPlace): Range | undefined {
    return file === undefined ? undefined : span && this.sourceOf(file)?.rangeOf(span);
  }

  private noteOf(note: WrittenNote): ReportedPlace[] {
    const file = this.resolve(note.file);
    const said = tidy(note.message);
    if (file !== undefined) {
      return [
        { path: this.surroundings.nameOf(file), range: this.rangeOf(file, note), message: said || 'Related location' },
      ];
    }
    const message = [locationOf(note), said].filter(Boolean).join(': ');
    return message ? [{ path: undefined, message }] : [];
  }

  private fixOf(fix: WrittenFix): ReportedFix {
    const label = oneLine(fix.label);
    const refuse = (refusal: string): ReportedFix => ({ label, edits: [], refusal });
    const edits: { file: string; range: Range; text: string }[] = [];
    for (const { file: path, span, text } of fix.edits) {
      const file = this.resolve(path);
      const name = oneLine(path?.written ?? 'an unnamed file');
      if (file === undefined || !this.surroundings.mayChange(file))
        return refuse(`It changes ${name}, which is not in the workspace.`);
      if (text === undefined) return refuse('What it inserts is not text.');
      const range = span && this.sourceOf(file)?.exactRangeOf(span);
      if (!range) return refuse(`It changes a place that ${name} does not have.`);
      edits.push({ file, range, text });
    }
    if (edits.length === 0) return refuse('It changes nothing.');

    edits.sort((a, b) => (a.file === b.file ? compareRanges(a.range, b.range) : a.file < b.file ? -1 : 1));
    const overlaps = edits.some(({ file, range }, index) => {
      const next = edits[index + 1];
      return next?.file === file && compareEndToStart(range, next.range) > 0;
    });
    if (overlaps) return refuse('Its edits overlap.');
    for (const { file } of edits) this.changedFiles.add(file);
    return { label, edits: edits.map(({ file, ...edit }) => ({ path: this.surroundings.nameOf(file), ...edit })) };
  }
}

function attributesOf({ message, severity, source, code, helpUrl }: WrittenFinding): Attributes {
  return {
    message: tidy(message) || (code ?? 'No message'),
    severity,
    source,
    ...(code !== undefined && { code }),
    // Any other scheme could run a command when it is clicked.
    ...(helpUrl !== undefined && /^https?:\/\//i.test(helpUrl) && { helpUrl }),
  };
}

function asWritten(place: WrittenPlace): Attributes {
  return {
    ...(place.file && { path: place.file.written, location: locationOf(place) }),
    ...(place.line !== undefined && { line: place.line }),
  };
}

function locationOf({ file, line }: WrittenPlace): string {
  if (!file) return '';
  return line === undefined ? file.written : `${file.written}:${line}`;
}

function tidy(message: string): string {
  const text = withoutEscapes(message).trim().replace(/\r\n?/g, '\n');
  return text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
}

/** A fix is chosen by its label. */
function withDistinctLabels(fixes: readonly ReportedFix[]): ReportedFix[] {
  const counts = new Map<string, number>();
  return fixes.map((fix) => {
    const count = (counts.get(fix.label) ?? 0) + 1;
    counts.set(fix.label, count);
    return count === 1 ? fix : { ...fix, label: `${fix.label} (${count})` };
  });
}
