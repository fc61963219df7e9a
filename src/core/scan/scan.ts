import { contentTypeOf } from '../content/contentTypes';
import { compileSelector, firstLineOf, type FileTest } from '../content/selector';
import { syntaxOf } from '../content/syntaxOf';
import { commentsIn, type Comment } from '../languages/lexer';
import type { Finding } from '../markers/finding';
import { compileRule, type CompiledRule, type Subject } from '../rules/matching';
import { findTasks, seeksTasksIn } from '../tasks/findTasks';
import { LineIndex } from '../text/lines';
import type { ScanPlan } from './plan';

export interface ScanOptions {
  readonly withFixes?: boolean;
  /** Called with a rule's index before it runs. The rule is left out unless this returns true. */
  readonly beforeRule?: (index: number) => boolean;
}

/** Everything that a plan finds in a file. `path` is relative to the folder and uses `/`. */
export function scan(plan: ScanPlan, path: string, text: string, options: ScanOptions = {}): Finding[] {
  const { withFixes = false, beforeRule = () => true } = options;
  // Lines and columns stay the same, and patterns need to know only one line end.
  const plain = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  const firstLine = (): string => firstLineOf(plain);
  let lines: LineIndex | undefined;
  let comments: Comment[] | undefined;
  const subject: Subject = {
    text: plain,
    rangeAt: (start, end) => (lines ??= new LineIndex(plain)).rangeAt(start, end),
    comments: () =>
      (comments ??= commentsIn(plain, syntaxOf(contentTypeOf(path, firstLine, plan.contentTypes ?? []), plan))),
  };

  const tasks = findTasks(plan, path, plain);
  const rules = compile(plan).rules.map((rule) => (rule.appliesTo(path, firstLine) ? rule : undefined));
  return [
    ...tasks,
    ...rules.flatMap((rule, index) => (rule && beforeRule(index) ? rule.find(subject, withFixes) : [])),
  ];
}

/** Whether a file is worth reading. */
export function concerns(plan: ScanPlan, path: string): boolean {
  return seeksTasksIn(plan, path) || rulesConcern(plan, path) || lists(plan, path);
}

export function rulesConcern(plan: ScanPlan, path: string): boolean {
  return compile(plan).rules.some((rule) => rule.appliesTo(path));
}

/** Whether a plan that only lists files lists this one. */
export function lists(plan: ScanPlan, path: string, firstLine?: () => string): boolean {
  return compile(plan).lists?.(path, firstLine) ?? false;
}

interface Compiled {
  readonly rules: readonly CompiledRule[];
  readonly lists: FileTest | undefined;
}

const compiled = new WeakMap<ScanPlan, Compiled>();

function compile(plan: ScanPlan): Compiled {
  const known = compiled.get(plan);
  if (known) return known;
  const { rules, onlyLists, contentTypes = [] } = plan;
  const result = {
    rules: rules.map((rule) => compileRule(rule, contentTypes)),
    lists: onlyLists && compileSelector(onlyLists, contentTypes),
  };
  compiled.set(plan, result);
  return result;
}
