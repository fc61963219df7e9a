import type * as vscode from 'vscode';
import { successorsOf } from '../../../core/fixes/problemMatching';
import type { Marker } from '../../../core/model/markers/marker';
import { compareStarts, rangeKey } from '../../../core/model/text/range';
import type { Workbench } from '../../config/workbench';
import { ownDiagnostics } from '../../host/diagnostics';
import { after, answerTimeout, waitUntil } from '../../host/waiting';
import { liveProblemsIn, liveProblemsOf, type LiveProblem } from '../codeActions/liveProblems';

/** Some servers publish an empty list a moment before the right one. */
const EMPTY_LIST_MILLISECONDS = 1000;

/** Not every server looks at a file again after an edit in another. */
const OTHER_FILE_MILLISECONDS = 4000;

export interface Target {
  readonly marker: Marker;
  readonly problem: LiveProblem;
}

/** The ticked problems of one document that are still to be fixed, top to bottom, tracked across edits. */
export class ProblemQueue {
  readonly targets: Target[] = [];
  /** The markers that have no diagnostic. */
  readonly unknown: Marker[] = [];
  private readonly kinds: ReadonlySet<string>;
  private readonly initial: readonly LiveProblem[];
  private readonly handled = new Set<LiveProblem>();
  /** The last known problems of the queue's kinds, ticked or not, and the text that they refer to. */
  private seen: { readonly text: string; readonly version: number; readonly problems: readonly LiveProblem[] };
  private published: ReadonlySet<LiveProblem>;

  constructor(
    private readonly workbench: Workbench,
    private readonly document: vscode.TextDocument,
    markers: readonly Marker[],
  ) {
    const taken = new Set<LiveProblem>();
    for (const marker of markers) {
      const all = liveProblemsOf(workbench, marker, document);
      const problem = all.find((one) => !taken.has(one)) ?? all[0];
      if (problem) taken.add(problem);
      if (problem) this.targets.push({ marker, problem });
      else this.unknown.push(marker);
    }
    this.targets.sort(byPlace);
    this.kinds = new Set([...taken].map(({ kind }) => kind));
    this.seen = this.currentProblems();
    this.published = new Set(this.seen.problems);
    this.initial = this.seen.problems;
  }

  get isForThisText(): boolean {
    return this.seen.version === this.document.version;
  }

  /** Whether the text and its diagnostics are unchanged since the queue last read them. */
  get isCurrent(): boolean {
    return this.isForThisText && describe(this.currentProblems().problems) === describe(this.seen.problems);
  }

  /** Whether the tool has published since `noteBeforeEdit`. */
  get isRepublished(): boolean {
    return this.currentProblems().problems.every((problem) => !this.published.has(problem));
  }

  /** Whether the diagnostics are the same as before any fix. */
  get isAsAtFirst(): boolean {
    return describe(this.currentProblems().problems) === describe(this.initial);
  }

  get hasAsManyAsAtFirst(): boolean {
    return this.currentProblems().problems.length >= this.initial.length;
  }

  noteBeforeEdit(): void {
    this.published = new Set(this.currentProblems().problems);
  }

  take(count: number): Target[] {
    const taken = this.targets.splice(0, count);
    for (const { problem } of taken) this.handled.add(problem);
    return taken;
  }

  /** Waits for fresh diagnostics. Resolves to the markers whose problems are gone, or to undefined on a timeout. */
  async catchUp(signal: AbortSignal): Promise<Marker[] | undefined> {
    const { seen, targets } = this;
    // Our own scans and validators do not run on a rehearsed text.
    if (targets.some(({ problem }) => ownDiagnostics.has(problem.diagnostic))) return undefined;
    const isOver = after(this.isForThisText ? OTHER_FILE_MILLISECONDS : answerTimeout());
    const hasUpdate = (): boolean => this.isRepublished || (this.isForThisText && !this.isCurrent);
    if (!(await waitUntil(hasUpdate, isOver, signal))) return this.isForThisText ? [] : undefined;

    // Diagnostics that have not moved with the text may be a late answer about the previous text.
    const isMoved = (): boolean =>
      this.isForThisText || startsOf(this.currentProblems().problems) !== startsOf(seen.problems);
    await waitUntil(isMoved, after(answerTimeout()), signal);

    const before = { ...seen, problems: seen.problems.filter((problem) => !this.handled.has(problem)) };
    let now = this.currentProblems();
    let successors = successorsOf(before, now);
    const isComplete = (): boolean => {
      const latest = this.currentProblems();
      if (latest.problems[0] !== now.problems[0]) successors = successorsOf(before, (now = latest));
      return targets.every(({ problem }) => successors.has(problem));
    };
    await waitUntil(isComplete, after(EMPTY_LIST_MILLISECONDS), signal);

    this.seen = now;
    this.published = new Set(now.problems);
    this.handled.clear();
    const gone: Marker[] = [];
    for (const { marker, problem: old } of targets.splice(0)) {
      const problem = successors.get(old);
      if (problem) targets.push({ marker, problem });
      else gone.push(marker);
    }
    targets.sort(byPlace);
    return gone;
  }

  private currentProblems(): ProblemQueue['seen'] {
    const { document } = this;
    // Our own diagnostics for a tool's findings have the same kind, but are frozen during a rehearsal.
    const problems = liveProblemsIn(this.workbench, document).filter(
      ({ kind, diagnostic }) => this.kinds.has(kind) && !ownDiagnostics.has(diagnostic),
    );
    return { text: document.getText(), version: document.version, problems };
  }
}

function byPlace(a: Target, b: Target): number {
  return compareStarts(a.problem.range, b.problem.range);
}

function describe(problems: readonly LiveProblem[]): string {
  return problems
    .map(({ range, message }) => `${rangeKey(range)} ${message}`)
    .sort()
    .join('\n');
}

/** markdownlint takes the ends of its ranges from the present text, even in an answer about an older one. */
function startsOf(problems: readonly LiveProblem[]): string {
  return problems.map(({ range }) => `${range.startLine}:${range.startColumn}`).join();
}
