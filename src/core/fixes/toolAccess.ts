import type { CheckDeclaration } from '../declarations/checkSchema';
import type { Safety } from '../model/markers/marker';
import { withoutMark } from '../model/text/byteOrderMark';
import { rangeOf } from '../model/text/range';
import { textOfCaveat } from '../sources/tools/caveats';
import type { ImportedReport, ReportedFinding } from '../sources/tools/importedReport';
import { fixLabel, unsafeLabel } from '../sources/tools/reading/readerShorthands';
import type { Run, TextsByPath } from '../sources/tools/run';
import { successorsOf } from './problemMatching';

/** Runs a check or its fixer on given texts, without touching the user's files. */
export interface ToolAccess {
  readonly title: string;
  /** Resolved, so it includes the catalog's defaults. */
  readonly check: CheckDeclaration;
  covers(file: string): boolean;
  ask(texts: TextsByPath): Promise<Run>;
  /** Runs the tool's own fixer with extra options. Rejects with the reason if it fails. */
  fix(texts: TextsByPath, options: readonly string[]): Promise<TextsByPath>;
}

type Placed = Pick<ReportedFinding, 'range' | 'attributes'>;

export function hasOwnFixer({ fix }: CheckDeclaration): boolean {
  return (fix?.options ?? fix?.command) !== undefined;
}

export function ruleCodeOf({ attributes }: Placed): string {
  return String(attributes.code ?? '');
}

/** A run's findings by file. Throws the run's caveats if it has no report. */
export function findingsByFile({ report, caveats }: Run): Map<string, readonly ReportedFinding[]> {
  if (!report) throw new Error(caveats.map(textOfCaveat).join(' '));
  return new Map(wholeFilesOf(report).map(({ path, findings }) => [path, findings]));
}

function wholeFilesOf({ files }: ImportedReport): ImportedReport['files'] {
  return files.filter(({ cell }) => cell === undefined);
}

/** Maps each finding of the old text to the same finding in the new text. The earlier finding wins a tie. */
export function followFindings<Old extends Placed, New extends Placed>(
  [oldText, before]: readonly [string, readonly Old[]],
  [newText, after]: readonly [string, readonly New[]],
): Map<Old, New> {
  if (before.length === 0 || after.length === 0) return new Map();
  const problemOf = <T extends Placed>(finding: T) => ({
    finding,
    kind: ruleCodeOf(finding),
    message: String(finding.attributes.message),
    range: finding.range ?? rangeOf(0, 0, 0, 0),
  });
  const successors = successorsOf(
    { text: withoutMark(oldText), problems: before.map(problemOf) },
    { text: withoutMark(newText), problems: after.map(problemOf) },
  );
  return new Map([...successors].map(([old, now]) => [old.finding, now.finding]));
}

/** For a tool that does not say what it can fix: runs its fixer on a copy, and marks what disappears as fixable. */
export async function withTriedFixes(run: Run, tool: ToolAccess): Promise<Run> {
  const { report } = run;
  const { fix } = tool.check;
  if (!report || !fix?.unstated) return run;
  const files = wholeFilesOf(report).filter(({ text, findings }) => text !== undefined && findings.length > 0);
  const texts = new Map(files.map(({ path, text = '' }) => [path, text]));
  const safeties = new Map<ReportedFinding, Safety>();

  const tryOut = async (safety: Safety, options: readonly string[]): Promise<void> => {
    // A fixer that makes one pass leaves the inner of two nested problems.
    const once = changedAmong(await tool.fix(texts, options), texts);
    if (once.size === 0) return;
    const fixed = await tool.fix(once, options);
    const left = findingsByFile(await tool.ask(fixed));
    for (const { path, text = '', findings } of files.filter((file) => fixed.has(file.path))) {
      const successors = followFindings([text, findings], [fixed.get(path) ?? '', left.get(path) ?? []]);
      for (const finding of findings)
        if (!successors.has(finding) && !safeties.has(finding)) safeties.set(finding, safety);
    }
  };
  try {
    if (texts.size > 0) await tryOut('safe', []);
    if (fix.unsafe && files.some(({ findings }) => findings.some((one) => !safeties.has(one))))
      await tryOut('unsafe', fix.unsafe);
  } catch {
    // The findings are still valid. The user sees the fixer's error when trying to fix them.
  }
  const marked = report.files.map((file) => ({
    ...file,
    findings: file.findings.map((finding) => withFix(finding, safeties.get(finding))),
  }));
  return { ...run, report: { ...report, files: marked } };
}

function changedAmong(now: TextsByPath, before: TextsByPath): TextsByPath {
  return new Map([...now].filter(([path, text]) => text !== before.get(path)));
}

function withFix(finding: ReportedFinding, safety: Safety | undefined): ReportedFinding {
  if (!safety || finding.fixes?.some((fix) => fix.safety)) return finding;
  const [own = { label: fixLabel(ruleCodeOf(finding)), edits: [] }, ...others] = finding.fixes ?? [];
  const label = safety === 'safe' ? own.label : unsafeLabel(own.label);
  return { ...finding, fixes: [{ label, safety, edits: own.edits }, ...others] };
}
