import type { CheckDeclaration } from '../declarations/checkSchema';
import { withoutBom } from '../model/text/byteOrderMark';
import { rangeOf } from '../model/text/range';
import { textOfCaveat } from '../sources/tools/caveats';
import type { ImportedReport, ReportedFinding } from '../sources/tools/importedReport';
import type { Run, TextsByPath } from '../sources/tools/run';
import { successorsOf } from './problemMatching';

/** Runs a check or its fixer on given texts, without touching the user's files. */
export interface ToolSandbox {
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

export function wholeFilesOf({ files }: ImportedReport): ImportedReport['files'] {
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
    { text: withoutBom(oldText), problems: before.map(problemOf) },
    { text: withoutBom(newText), problems: after.map(problemOf) },
  );
  return new Map([...successors].map(([old, now]) => [old.finding, now.finding]));
}
