import { applyEdits } from '../text/applyEdits';
import { markOf, withoutMark } from '../text/byteOrderMark';
import type { ReportedFinding } from '../tools/importedReport';
import type { Run, Texts } from '../tools/run';
import { textsOf, type FileInRepair } from './fileInRepair';
import { chosenFixOf, type FixChoice } from './fixChoice';
import { mergeEdits } from './mergeEdits';
import { findingsByFile, type ToolAccess } from './toolAccess';
import { withTriedFixes } from './triedFixes';

/** As in ESLint. Two rules may undo each other's fixes. */
const MAX_PASSES = 10;
/** Looking for the fix that breaks a file takes further runs. */
const MAX_RUNS = 40;

export const TAKES_ANOTHER = 'Its fix also changes a problem that is to stay.';
export const WOULD_BREAK = 'With its fix, the code would no longer parse or compile.';

/**
 * Applies the edits in a tool's output: those that do not overlap, then those that it gives for the result, and so on.
 * Edits that are apart may still depend on each other, so the tool judges each round.
 */
export async function fixInEditRounds(
  tool: ToolAccess,
  files: readonly FileInRepair[],
  choice: FixChoice,
): Promise<void> {
  const ask = async (texts: Texts): Promise<Run> => withTriedFixes(await tool.ask(texts), tool);
  const accept = (texts: Texts, run: Run): Run => {
    const findings = findingsByFile(run);
    for (const file of files) file.update(texts.get(file.path) ?? '', findings.get(file.path) ?? []);
    return run;
  };
  let last = accept(textsOf(files), await ask(textsOf(files)));
  let limit = Infinity;
  for (let [passes, runs] = [0, 0]; passes < MAX_PASSES && runs < MAX_RUNS; runs++) {
    const fixes = mergeEdits(files.flatMap((file) => fixesIn(file, choice))).accepted.slice(0, limit);
    const [first] = fixes;
    if (!first) return;
    const { edits } = mergeEdits(fixes);
    const texts = new Map(
      files.map(({ path, text }) => [path, markOf(text) + applyEdits(withoutMark(text), edits.get(path) ?? [])]),
    );
    const run = await ask(texts);
    if (run.report && stopsIn(run).some((stop) => !stopsIn(last).includes(stop))) {
      if (fixes.length === 1) first.file.refuse(first.finding, WOULD_BREAK);
      limit = fixes.length === 1 ? Infinity : Math.ceil(fixes.length / 2);
      continue;
    }
    // A suggestion need not cure its problem, and must not be made twice.
    for (const { file, finding, isSuggestion } of fixes) if (isSuggestion) file.keep(finding);
    last = accept(texts, run);
    if (fixes.length < limit) passes++;
  }
}

function fixesIn(file: FileInRepair, choice: FixChoice) {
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

function stopsIn({ caveats }: Run): string[] {
  return caveats.flatMap(({ message, files = [''] }) => files.map((file) => `${file} ${message}`));
}
