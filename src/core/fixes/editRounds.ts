import { applyEdits } from '../model/text/applyEdits';
import { bomOf, withoutBom } from '../model/text/byteOrderMark';
import { isEmptyRange } from '../model/text/range';
import { toolWithId } from '../sources/tools/catalog';
import type { ReportedFinding } from '../sources/tools/importedReport';
import type { Run, TextsByPath } from '../sources/tools/run';
import { textsOf, type FileBeingFixed } from './fileBeingFixed';
import { chosenFixOf, type FixChoice } from './fixChoice';
import { mergeEdits } from './mergeEdits';
import { findingsByFile, type ToolSandbox } from './toolSandbox';
import { withTriedFixes } from './triedFixes';

/** As in ESLint. Two rules may undo each other's fixes. */
const MAX_PASSES = 10;
/** Looking for the fix that breaks a file takes further runs. */
const MAX_RUNS = 40;

export const TAKES_ANOTHER = 'Its fix also changes a problem that is to stay.';
export const WOULD_BREAK = 'With its fix, the code would no longer parse or compile.';

/** Files that a tool checks together, so a round of edits is kept or reverted for all of them. */
interface Unit {
  readonly files: readonly FileBeingFixed[];
  /** How many fixes to try next. Halved until the fix that breaks the code is found. */
  limit: number;
  passes: number;
  stops: readonly string[];
}

type RoundFix = ReturnType<typeof fixesIn>[number];

/**
 * Applies the edits in a tool's output: those that do not overlap, then those that it gives for the result, and so on.
 * Edits that are apart may still depend on each other, so the tool judges each round.
 */
export async function fixInEditRounds(
  tool: ToolSandbox,
  files: readonly FileBeingFixed[],
  choice: FixChoice,
): Promise<void> {
  const isByFile = tool.check.dependsOn === 'file';
  const ask = async (texts: TextsByPath) => {
    const run = await withTriedFixes(await tool.ask(texts), tool);
    const findings = findingsByFile(run);
    const stops = stopsIn(run);
    return {
      stopsOf: (unit: readonly FileBeingFixed[]): string[] =>
        stops.flatMap(({ path, text }) => (isByFile && path !== undefined && path !== unit[0]?.path ? [] : text)),
      update: (file: FileBeingFixed): void => file.update(texts.get(file.path) ?? '', findings.get(file.path) ?? []),
    };
  };
  const first = await ask(textsOf(files));
  files.forEach(first.update);
  const units = (isByFile ? files.map((file) => [file]) : [files]).map((together): Unit => ({
    files: together,
    limit: Infinity,
    passes: 0,
    stops: first.stopsOf(together),
  }));

  for (let runs = 0; runs < MAX_RUNS; runs++) {
    const due = units
      .filter(({ passes }) => passes < MAX_PASSES)
      .map((unit) => ({ unit, fixes: nextFixesOf(unit, tool, choice) }))
      .filter(({ fixes }) => fixes.length > 0);
    if (due.length === 0) return;
    const { edits } = mergeEdits(due.flatMap(({ fixes }) => fixes));
    const edited = ({ path, text }: FileBeingFixed): [string, string] => [
      path,
      bomOf(text) + applyEdits(withoutBom(text), edits.get(path) ?? []),
    ];
    const answer = await ask(new Map(due.flatMap(({ unit }) => unit.files.map(edited))));

    for (const { unit, fixes } of due) {
      const stops = answer.stopsOf(unit.files);
      if (stops.some((stop) => !unit.stops.includes(stop))) {
        if (fixes.length === 1) for (const { file, finding } of fixes) file.refuse(finding, WOULD_BREAK);
        unit.limit = fixes.length === 1 ? Infinity : Math.ceil(fixes.length / 2);
        continue;
      }
      // A suggestion need not cure its problem, and must not be made twice.
      for (const { file, finding, isSuggestion } of fixes) if (isSuggestion) file.keep(finding);
      unit.files.forEach(answer.update);
      unit.stops = stops;
      if (fixes.length < unit.limit) unit.passes++;
      // One fix alone may have cured what it broke together with another.
      if (fixes.length === 1) unit.limit = Infinity;
    }
  }
}

function nextFixesOf({ files, limit }: Unit, { check }: ToolSandbox, choice: FixChoice): RoundFix[] {
  const all = files.flatMap((file) => fixesIn(file, choice));
  if (toolWithId(check.tool)?.fixesLastFirst) all.reverse();
  return mergeEdits(withoutRivalInsertions(all)).accepted.slice(0, limit);
}

/** Two insertions at one place, such as `"` and ` || exit`, have no known order, so the later waits a round. */
function withoutRivalInsertions(fixes: readonly RoundFix[]): RoundFix[] {
  const inserted = new Map<string, string>();
  return fixes.filter(({ edits }) => {
    const own = edits
      .filter(({ range }) => isEmptyRange(range))
      .map(({ resource, range, text }) => [`${range.startLine}:${range.startColumn}:${resource}`, text] as const);
    if (own.some(([place, text]) => (inserted.get(place) ?? text) !== text)) return false;
    for (const [place, text] of own) inserted.set(place, text);
    return true;
  });
}

function fixesIn(file: FileBeingFixed, choice: FixChoice) {
  const identityOf = (finding: ReportedFinding): string => JSON.stringify(chosenFixOf(finding, choice)?.edits);
  const forbidden = new Set(file.findings.filter((finding) => file.mustStay(finding)).map(identityOf));
  return file.findings.flatMap((finding) => {
    const fix = file.isKept(finding) ? undefined : chosenFixOf(finding, choice);
    if (!fix?.edits.length) return [];
    const refusal =
      (fix.edits.some(({ path }) => path !== file.path) && 'Its fix changes another file.') ||
      (forbidden.has(identityOf(finding)) && TAKES_ANOTHER);
    if (refusal) file.refuse(finding, refusal);
    const edits = fix.edits.map(({ range, text }) => ({ resource: file.path, range, text }));
    return refusal ? [] : { file, finding, edits, isSuggestion: choice.suggestion !== undefined || !fix.safety };
  });
}

/** The run's caveats, each with the absolute path of its file if it names one. */
function stopsIn({ caveats, report }: Run): { readonly path: string | undefined; readonly text: string }[] {
  // A caveat's path is relative to the workspace folder, so take the shortest absolute path that ends with it.
  const paths = (report?.files ?? []).map(({ path }) => path).sort((a, b) => a.length - b.length);
  return caveats.flatMap(({ message, files = [''] }) =>
    files.map((file) => ({
      path: paths.find((path) => path.replaceAll('\\', '/').endsWith(`/${file}`)),
      text: `${file} ${message}`,
    })),
  );
}
