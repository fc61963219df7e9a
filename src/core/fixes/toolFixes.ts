import { connected, groupBy } from '../collections';
import { isInNotebook } from '../model/markers/notebookCells';
import { applyEdits } from '../model/text/applyEdits';
import { bomOf, withoutBom } from '../model/text/byteOrderMark';
import { editsBetween } from '../model/text/difference';
import type { Range } from '../model/text/range';
import type { ReportedFinding } from '../sources/tools/importedReport';
import type { TextsByPath } from '../sources/tools/run';
import { messageOf } from '../unknownValues';
import { fixInEditRounds, TAKES_ANOTHER } from './editRounds';
import { FileBeingFixed, textsOf } from './fileBeingFixed';
import {
  choiceOf,
  chosenFixOf,
  fixerRunsOf,
  levelOf,
  type FixChoice,
  type RequestedFixes,
  type ToolProblem,
} from './fixChoice';
import { findingsByFile, followFindings, hasOwnFixer, ruleCodeOf, type ToolSandbox } from './toolSandbox';

/** A tool, and all its problems in the files that are to be fixed: the wanted ones and the others. */
interface ToolWork {
  readonly tool: ToolSandbox;
  readonly problems: readonly ToolProblem[];
}

interface FixedTexts {
  readonly texts: TextsByPath;
  /** By the marker's id, why a wanted problem was left alone. */
  readonly refused: ReadonlyMap<string, string>;
  /** A sentence for each tool that broke, and so changed nothing. */
  readonly failures: readonly string[];
}

/**
 * Runs the tools in turn, each on the previous one's output, formatters last. One fix may give another tool work, so a
 * formatter, or any tool if `others` is set, also gets the changed files in which it had nothing to fix.
 * @param listed the texts that the problems' ranges refer to
 */
export async function fixWithTools(
  work: readonly ToolWork[],
  wish: RequestedFixes,
  listed: TextsByPath,
  start: TextsByPath = listed,
): Promise<FixedTexts> {
  const texts = new Map(start);
  const refused = new Map<string, string>();
  const failures: string[] = [];
  const isFormatter = ({ tool }: ToolWork): boolean => tool.check.unformatted !== undefined;
  for (const one of work.toSorted((a, b) => Number(isFormatter(a)) - Number(isFormatter(b)))) {
    const { tool, problems } = one;
    const choice = choiceOf(problems, isFormatter(one) ? { ...wish, others: 'safe' } : wish);
    const byPath = groupBy(problems, ({ path }) => path);
    const everyRule: FixChoice = { rules: new Map(), others: choice.others };
    const hadNothingToFix = (path: string): boolean =>
      !byPath.get(path)?.some(({ finding }) => isFormatter(one) || chosenFixOf(finding, everyRule));
    const isDue = ({ path, text, wanted }: FileBeingFixed): boolean =>
      wanted.length > 0 ||
      (choice.others !== undefined && text !== listed.get(path) && hadNothingToFix(path) && tool.covers(path));
    const files = [...texts]
      .map(
        ([path, text]) => new FileBeingFixed(path, text, listed.get(path) ?? '', byPath.get(path) ?? [], wish, choice),
      )
      .filter(isDue);
    try {
      await fixFiles(tool, files, choice);
      for (const file of files) {
        texts.set(file.path, file.text);
        for (const [{ marker }, reason] of file.refused) refused.set(marker.id, reason);
      }
    } catch (error) {
      failures.push(`${tool.title} failed while fixing. ${messageOf(error)}`);
      for (const { marker } of files.flatMap(({ wanted }) => wanted))
        refused.set(marker.id, `${tool.title} could not fix it. ${messageOf(error)}`);
    }
  }
  return { texts, refused, failures };
}

async function fixFiles(tool: ToolSandbox, files: readonly FileBeingFixed[], choice: FixChoice): Promise<void> {
  const routes = groupBy(files, (file) => routeOf(tool, file, choice));
  const { whole = [], rounds, trimmed, byRule = [] } = Object.fromEntries(routes);
  const fixed = await runOwnFixer(tool, whole, choice);
  for (const file of whole) file.text = fixed.get(file.path) ?? file.text;
  if (rounds) await fixInEditRounds(tool, rounds, choice);
  if (trimmed) await fixAndTrim(tool, trimmed, choice);
  for (const file of byRule) await fixWholeRules(tool, file, choice);
}

/** Fixes only those rules whose problems in the file are all wanted. */
async function fixWholeRules(tool: ToolSandbox, file: FileBeingFixed, choice: FixChoice): Promise<void> {
  const staying = file.findings.filter((finding) => file.isKept(finding) && chosenFixOf(finding, choice));
  const codes = new Set(staying.map(ruleCodeOf));
  const canChoose = tool.check.fix?.only !== undefined && tool.check.fix.except !== undefined;
  for (const { finding } of file.wanted)
    if (!canChoose || codes.has(ruleCodeOf(finding))) file.refuse(finding, TAKES_ANOTHER);
  if (file.refused.size === file.wanted.length) return;
  const rules = new Map([...choice.rules, ...[...codes].map((code) => [code, undefined] as const)]);
  file.text = (await runOwnFixer(tool, [file], { ...choice, rules })).get(file.path) ?? file.text;
}

function routeOf({ check }: ToolSandbox, file: FileBeingFixed, choice: FixChoice): string {
  const fixes = file.wanted.map(({ finding }) => chosenFixOf(finding, choice));
  const isSuggested = choice.suggestion !== undefined || fixes.some((fix) => fix && !fix.safety);
  if (!hasOwnFixer(check) || isSuggested) return 'rounds';
  // A notebook's ranges are relative to its cells, so a fix there cannot be partly reverted.
  if (file.wanted.some(({ marker }) => isInNotebook(marker.resource))) return file.isPartial ? 'byRule' : 'whole';
  if (file.isPartial) return fixes.every((fix) => fix?.edits.length) ? 'rounds' : 'trimmed';
  const { only, except } = check.fix ?? {};
  const leavesRulesOut = [...choice.rules.values()].includes(undefined);
  const canChoose = choice.others === undefined ? only : !leavesRulesOut || (only && except);
  return canChoose || check.unformatted !== undefined ? 'whole' : 'trimmed';
}

async function runOwnFixer(
  tool: ToolSandbox,
  files: readonly FileBeingFixed[],
  choice: FixChoice,
): Promise<TextsByPath> {
  const texts = textsOf(files);
  const codesIn = ({ findings }: FileBeingFixed): string[] => findings.map(ruleCodeOf);
  for (const { options, code } of fixerRunsOf(tool.check, choice, files.flatMap(codesIn))) {
    const due = files.filter((file) => code === undefined || codesIn(file).includes(code));
    if (due.length === 0) continue;
    const fixed = await tool.fix(new Map(due.map(({ path, text }) => [path, texts.get(path) ?? text])), options);
    for (const [path, text] of fixed) texts.set(path, text);
  }
  return texts;
}

/** For a fixer that cannot be limited to the wanted problems: reverts its edits on the lines of other problems. */
async function fixAndTrim(tool: ToolSandbox, files: readonly FileBeingFixed[], choice: FixChoice): Promise<void> {
  const found = findingsByFile(await tool.ask(textsOf(files)));
  for (const file of files) file.update(file.text, found.get(file.path) ?? []);
  const fixed = await runOwnFixer(tool, files, choice);
  const left = findingsByFile(await tool.ask(fixed));

  for (const file of files) {
    const { path, text, findings } = file;
    const result = fixed.get(path) ?? text;
    const successors = followFindings([text, findings], [result, left.get(path) ?? []]);
    const isChosen = (finding: ReportedFinding): boolean => levelOf(choice, ruleCodeOf(finding)) !== undefined;
    const isWanted = (finding: ReportedFinding): boolean => isChosen(finding) && !file.isKept(finding);
    const gone = findings.filter((finding) => !successors.has(finding));
    const edits = editsBetween(withoutBom(text), withoutBom(result));
    const dropped = connected([...edits, ...gone], ({ range }) => linesOf(range)).filter((parts) => {
      const cured = parts.filter((part) => 'attributes' in part);
      // A wanted fix may cure another rule's problem on its lines.
      const isUnwanted = cured.some((one) => !isWanted(one) && file.isPartial && isChosen(one));
      if (isUnwanted) for (const finding of cured.filter(isWanted)) file.refuse(finding, TAKES_ANOTHER);
      return isUnwanted || (cured.length > 0 && !cured.some(isWanted));
    });
    const undone = new Set(dropped.flat());
    const rest = edits.filter((edit) => !undone.has(edit));
    file.text = rest.length === edits.length ? result : bomOf(text) + applyEdits(withoutBom(text), rest);
  }
}

function linesOf(range: Range | undefined): number[] {
  if (!range) return [];
  const { startLine, endLine, endColumn } = range;
  const last = endColumn === 0 && endLine > startLine ? endLine - 1 : endLine;
  return Array.from({ length: last - startLine + 1 }, (_, index) => startLine + index);
}
