import { getOrCreate } from '../../collections';
import type { Finding } from '../../model/markers/marker';
import { isNotebookPath } from '../../model/markers/notebookCells';
import { cellsOf } from '../../model/notebooks/ipynb';
import { LineIndex } from '../../model/text/lines';
import { syntaxOf } from '../content/commentSyntax';
import { contentTypeOf } from '../content/contentTypes';
import { compileSelector, firstLineOf, type FileTest } from '../content/fileSelector';
import { commentsIn, type Comment } from '../languages/lexer';
import { compileRule, type CompiledRule, type ScannedText } from '../rules/matching';
import { findTasks, seeksTasksIn } from '../tasks/findTasks';
import { hasTaskPatternFor } from '../tasks/patternTasks';
import type { ScanPlan } from './plan';

export interface ScanOptions {
  readonly withFixes?: boolean;
  /** The language of a text whose path does not tell it, such as an untitled file. */
  readonly language?: string | undefined;
  /** Every offset where a tag may start, in order, if the caller has already searched for them. */
  readonly tagOffsets?: readonly number[] | undefined;
  /** Called before each pattern runs, with its index as in `patternNameAt`. Returning false skips the pattern. */
  readonly beforeRule?: (index: number) => boolean;
}

/** Everything that a plan finds in a file. `path` is relative to the folder and uses `/`. */
export function scan(plan: ScanPlan, path: string, text: string, options: ScanOptions = {}): Finding[] {
  if (options.language !== undefined) return scanText(inLanguage(plan, options.language), path, text, options);
  if (!isNotebookPath(path)) return scanText(plan, path, text, options);
  return (cellsOf(text) ?? []).flatMap(({ source, language }, index) =>
    scanText(inLanguage(plan, language), path, source, options).map((finding) => ({ ...finding, cell: index + 1 })),
  );
}

/** The plan for a text whose language is known, whatever its path says. Globs still see the path. */
function inLanguage(plan: ScanPlan, language: string): ScanPlan {
  return getOrCreate(compile(plan).byLanguage, language, () => ({
    ...plan,
    contentTypes: [{ id: `given ${language}`, base: language, files: '**' }, ...(plan.contentTypes ?? [])],
  }));
}

function scanText(plan: ScanPlan, path: string, text: string, options: ScanOptions): Finding[] {
  const { withFixes = false, beforeRule = () => true } = options;
  // Lines and columns stay the same, and patterns need to know only one line end.
  const plain = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  const firstLine = (): string => firstLineOf(plain);
  let lines: LineIndex | undefined;
  let comments: Comment[] | undefined;
  const subject: ScannedText = {
    text: plain,
    rangeAt: (start, end) => (lines ??= new LineIndex(plain)).rangeAt(start, end),
    comments: () =>
      (comments ??= commentsIn(plain, syntaxOf(contentTypeOf(path, firstLine, plan.contentTypes ?? []), plan))),
  };

  const tasks = findTasks(plan, path, plain, {
    beforePattern: (index) => beforeRule(plan.rules.length + index),
    tagOffsets: plain.length === text.length ? options.tagOffsets : undefined,
  });
  const rules = compile(plan).rules.map((rule) => (rule.appliesTo(path, firstLine) ? rule : undefined));
  return [
    ...tasks,
    ...rules.flatMap((rule, index) => (rule && beforeRule(index) ? rule.find(subject, withFixes) : [])),
  ];
}

/** Whether a file is worth reading. */
export function isWorthReading(plan: ScanPlan, path: string): boolean {
  return seeksTasksIn(plan, path) || needsFullSearch(plan, path) || listsFile(plan, path);
}

/** Whether a file has to be searched whatever tags it holds: for a rule, or for a pattern of tasks. */
export function needsFullSearch(plan: ScanPlan, path: string): boolean {
  if (hasTaskPatternFor(plan, path) && seeksTasksIn(plan, path)) return true;
  // Only its cells tell a notebook's languages.
  return compile(plan).rules.some((rule) => isNotebookPath(path) || rule.appliesTo(path));
}

/** Whether the plan's `onlyLists` selector includes this file. */
export function listsFile(plan: ScanPlan, path: string, firstLine?: () => string): boolean {
  return compile(plan).lists?.(path, firstLine) ?? false;
}

interface Compiled {
  readonly rules: readonly CompiledRule[];
  readonly lists: FileTest | undefined;
  readonly byLanguage: Map<string, ScanPlan>;
}

const compiled = new WeakMap<ScanPlan, Compiled>();

function compile(plan: ScanPlan): Compiled {
  const known = compiled.get(plan);
  if (known) return known;
  const { rules, onlyLists, contentTypes = [] } = plan;
  const result = {
    rules: rules.map((rule) => compileRule(rule, contentTypes)),
    byLanguage: new Map<string, ScanPlan>(),
    lists: onlyLists && compileSelector(onlyLists, contentTypes),
  };
  compiled.set(plan, result);
  return result;
}
