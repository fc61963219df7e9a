import * as vscode from 'vscode';
import { getOrCreate, groupBy } from '../../../core/collections';
import { forEachParallel } from '../../../core/concurrency';
import { ownActionsAmong, probeFor, subtract } from '../../../core/fixes/actionsOfProblem';
import type { ProblemFix } from '../../../core/fixes/independentFixes';
import type { FileEdit } from '../../../core/fixes/mergeEdits';
import { isMirrored, isReported, type Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines, type Lines } from '../../../core/model/text/lines';
import { sameRange, type Range } from '../../../core/model/text/range';
import { messageOf } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { ownDiagnostics } from '../../host/diagnostics';
import type { TextSnapshot } from '../../host/fileTexts';
import type { Job } from '../../host/jobs';
import { toEditorRange } from '../../host/ranges';
import { NoAnswerError } from '../../host/waiting';
import { NO_ROOM } from '../../sources/closedFiles/backgroundTabs';
import type { ClosedFiles } from '../../sources/closedFiles/closedFiles';
import { liveProblemsIn, liveProblemsOf, type LiveProblem } from './liveProblems';
import { identityOf, offeredActionOf, type OfferedAction, type RawAction } from './offeredAction';
import type { CodeActionRequest, CodeActionRequests } from './requests';

const LANES = 16;

export const CANNOT_OPEN = 'The file cannot be opened as text.';
export const NOT_REPORTED = 'No extension reports it at this place.';
const NOT_YET = 'No answer from its extension yet.';

/** The quick fixes offered for one marker, and the text that they were computed for. */
export interface CodeActionAnswer {
  readonly problem: LiveProblem;
  readonly offers: readonly OfferedAction[];
  readonly request: CodeActionRequest;
  readonly subject: string;
  readonly snapshot: TextSnapshot;
}

const linesOf = new WeakMap<TextSnapshot, Lines>();

export function problemFixOf(answer: CodeActionAnswer, resource: Resource, edits: readonly FileEdit[]): ProblemFix {
  const { problem, subject, snapshot } = answer;
  const lines = linesOf.get(snapshot) ?? splitLines(snapshot.text);
  linesOf.set(snapshot, lines);
  return { resource, range: problem.range, message: problem.message, subject, edits, lines };
}

/** Why a marker has no answer. */
interface Failure {
  readonly reason: string;
  /** No extension has answered, so the marker may still have a fix. */
  readonly isUnanswered: boolean;
}

/** The markers of a batch that cannot be worked on, each with the reason. */
export interface Obstacles {
  /** Markers whose extension has yet to report on their file. */
  readonly unanswered: ReadonlyMap<Marker, string>;
  /** Markers whose file got no tab. Editing or showing that file would close one of the user's tabs. */
  readonly tabless: ReadonlyMap<Marker, string>;
}

/** Requests code actions and caches the answers, from when a fix is offered until it is applied. */
export class CodeActionCache {
  private readonly answers = new Map<string, CodeActionAnswer>();
  /** For each kind of problem, whether it has had actions of no kind, which only an unfiltered request gives. */
  private readonly hasKindless = new Map<string, boolean>();
  /** For each kind of problem, how many requests in a row got no answer. */
  private readonly timeouts = new Map<string, number>();

  readonly failures = new Map<string, Failure>();

  constructor(
    private readonly workbench: Workbench,
    readonly closedFiles: ClosedFiles,
    readonly requests: CodeActionRequests,
  ) {}

  answerFor(marker: Marker): CodeActionAnswer | undefined {
    return this.answers.get(marker.id);
  }

  /** Makes sure that each marker has an answer for its file as it is now, or a failure. */
  async ask(markers: readonly Marker[], job: Job): Promise<void> {
    const snapshots = [...new Set(markers.flatMap(({ id }) => this.answers.get(id)?.snapshot ?? []))];
    const isCurrent = await Promise.all(snapshots.map((snapshot) => snapshot.isCurrent()));
    const current = new Set(snapshots.filter((_, index) => isCurrent[index]));
    const unanswered = markers.filter(({ id }) => {
      const snapshot = this.answers.get(id)?.snapshot;
      return !snapshot || !current.has(snapshot);
    });
    const unserved = await this.closedFiles.diagnosticsWait.providers.unservedAmong(unanswered);
    for (const marker of unserved) this.fail(marker, new Error(NOT_REPORTED));
    // An extension that had stopped answering may be back.
    this.timeouts.clear();
    const asked = unanswered.filter((marker) => !unserved.has(marker));
    await this.askEach(asked, job);
    if (asked.some(({ id }) => this.failures.get(id)?.isUnanswered)) job.onNoAnswer?.();
  }

  /**
   * Calls `visit` for each batch of files, once the files have tabs and the markers' diagnostics have arrived.
   * @param needsFresh also wait out diagnostics from before the last edit, on which ESLint's commands fail
   */
  visitFiles(
    markers: readonly Marker[],
    signal: AbortSignal,
    visit: (batch: ReadonlyMap<vscode.TextDocument | undefined, Marker[]>, obstacles: Obstacles) => Promise<void>,
    needsFresh = false,
  ): Promise<void> {
    const { tabs, diagnosticsWait } = this.closedFiles;
    const byFile = groupBy(markers, ({ resource }) => resource);
    return tabs.visit([...byFile.keys()], signal, async (documents, withoutRoom) => {
      const inBatch = [...documents.keys()].flatMap((file) => byFile.get(file) ?? []);
      const missing = new Set(inBatch);
      const hasAllProblems = (): boolean => {
        for (const marker of missing) {
          const document = documents.get(marker.resource);
          const [problem] = document ? liveProblemsOf(this.workbench, marker, document) : [];
          if (!document || (problem && !(needsFresh && diagnosticsWait.isOutdated(document, problem.diagnostic))))
            missing.delete(marker);
        }
        return missing.size === 0;
      };
      const loaded = [...documents.values()].filter((document) => document !== undefined);
      await diagnosticsWait.hold(loaded, signal, async () => {
        hasAllProblems();
        const awaited = new Set([...missing].flatMap(({ resource }) => documents.get(resource) ?? []));
        const unanswered = await diagnosticsWait.waitAsHolder([...awaited], signal, hasAllProblems);
        hasAllProblems();
        const late = [...missing].filter((marker) => {
          const document = documents.get(marker.resource);
          return document && unanswered.has(document) && (isMirrored(marker) || isReported(marker));
        });
        const tabless = new Map(inBatch.flatMap((one) => (withoutRoom.has(one.resource) ? [[one, NO_ROOM]] : [])));
        const reasons = new Map(late.map((one) => [one, NOT_YET]));
        for (const one of missing) if (tabless.has(one)) reasons.set(one, NO_ROOM);
        await visit(
          groupBy(inBatch, ({ resource }) => documents.get(resource)),
          { unanswered: reasons, tabless },
        );
      });
    });
  }

  /** Stores an answer or a failure for each marker. */
  private askEach(markers: readonly Marker[], job: Job): Promise<void> {
    return this.visitFiles(markers, job.signal, (batch, { unanswered }) => {
      const items = [...batch].flatMap(([document, inFile]) => inFile.map((marker) => ({ marker, document })));
      return forEachParallel(items, LANES, async ({ marker, document }) => {
        job.signal.throwIfAborted();
        this.failures.delete(marker.id);
        try {
          if (!document) throw new NoAnswerError(CANNOT_OPEN);
          if (unanswered.has(marker)) throw new NoAnswerError(unanswered.get(marker));
          const [problem] = liveProblemsOf(this.workbench, marker, document);
          if (!problem) throw new Error(NOT_REPORTED);
          this.answers.set(marker.id, await this.askAbout(problem, document, job));
        } catch (error) {
          job.signal.throwIfAborted();
          this.fail(marker, error);
        }
        job.advance(1, markers.length);
      });
    });
  }

  /** The marker's cached answer if it is still valid, or else a new answer. Call only within `visitFiles`. */
  async answerAbout(
    marker: Marker,
    problem: LiveProblem,
    document: vscode.TextDocument,
    job: Job,
  ): Promise<CodeActionAnswer> {
    const known = this.answers.get(marker.id);
    const holds =
      known?.snapshot.text === document.getText() &&
      sameRange(known.problem.range, problem.range) &&
      known.offers.every(({ edits }) => edits?.every(({ resource }) => resource === marker.resource) ?? true);
    return holds ? known : this.askAbout(problem, document, job);
  }

  /** Call only within `visitFiles`. */
  async askAbout(problem: LiveProblem, document: vscode.TextDocument, job: Job): Promise<CodeActionAnswer> {
    const { uri } = document;
    const { range } = problem;
    const all = liveProblemsIn(this.workbench, document);
    const probe = probeFor(
      range,
      all.map((other) => other.range).filter((other) => !sameRange(other, range)),
    );
    const snapshot = this.workbench.texts.snapshotOf(document);
    const subject = document.getText(toEditorRange(range)).trim();

    const kind = this.hasKindless.get(problem.kind) === false ? vscode.CodeActionKind.QuickFix.value : undefined;
    const offersAt = async (at: Range): Promise<OfferedAction[]> =>
      this.offersIn(await this.send(problem.kind, { uri, range: at, kind }, job), subject);
    // Ask for the problem's own actions last: a server may keep only its last answer's edits for its commands.
    const foreign = await Promise.all(probe.subtract.map(offersAt));
    // Our own diagnostic for a tool's finding duplicates the problem, but gets no actions from the extension.
    const isOurs = ({ diagnostic }: LiveProblem): boolean => ownDiagnostics.has(diagnostic);
    const twins = all.filter(
      (other) => other.kind === problem.kind && sameRange(other.range, range) && isOurs(other) === isOurs(problem),
    );
    const own = twins.includes(problem)
      ? twins.indexOf(problem)
      : twins.findIndex(({ message }) => message === problem.message);
    const offers = ownActionsAmong(
      subtract(await offersAt(probe.at), foreign, identityOf),
      twins.map(({ message }) => message),
      Math.max(own, 0),
    );

    if (offers.some((offer) => offer.kind === undefined)) this.hasKindless.set(problem.kind, true);
    else if (offers.length > 0) getOrCreate(this.hasKindless, problem.kind, () => false);
    return { problem, offers, request: { uri, range: probe.at, kind }, subject, snapshot };
  }

  offersIn(actions: readonly RawAction[], subject: string): OfferedAction[] {
    return actions.flatMap((action) => offeredActionOf(action, subject, this.workbench.resources) ?? []);
  }

  private fail({ id }: Marker, error: unknown): void {
    this.answers.delete(id);
    this.failures.set(id, { reason: messageOf(error), isUnanswered: error instanceof NoAnswerError });
  }

  /** Gives up on a kind of problem after repeated timeouts, or a hung provider would cost one timeout per problem. */
  private async send(problemKind: string, request: CodeActionRequest, job: Job): Promise<RawAction[]> {
    const timeouts = this.timeouts.get(problemKind) ?? 0;
    if (timeouts >= LANES) throw new NoAnswerError('Its extension has stopped answering.');
    try {
      const actions = await this.requests.send(request, job.signal);
      this.timeouts.delete(problemKind);
      return actions;
    } catch (error) {
      if (error instanceof NoAnswerError) this.timeouts.set(problemKind, (this.timeouts.get(problemKind) ?? 0) + 1);
      throw error;
    }
  }
}
