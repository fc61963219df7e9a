import { connected, groupBy } from '../../../core/collections';
import { isForWholeFile, modelsAmong, pickLike } from '../../../core/fixes/actionTitles';
import { filesOf, IndependentFixes } from '../../../core/fixes/independentFixes';
import { isMirrored, Owner, type Marker } from '../../../core/model/markers/marker';
import { rangeKey } from '../../../core/model/text/range';
import { kindOf } from '../../../core/sources/tools/sourcesAndCodes';
import type { Workbench } from '../../config/workbench';
import type { Job } from '../../host/jobs';
import type { ClosedFiles } from '../../sources/closedFiles/closedFiles';
import { CodeActionCache, problemFixOf, type CodeActionAnswer } from '../codeActions/codeActionCache';
import { isOnlyCommand, type OfferedAction } from '../codeActions/offeredAction';
import { execute, PickedAction } from '../codeActions/pickedAction';
import { CodeActionRequests } from '../codeActions/requests';
import type { Fixes } from '../fixes';
import { refusalsAmong } from '../forbiddenWrites';
import { editFixOf } from '../foreignEdit';
import { Rehearsal } from '../rehearsal/rehearsal';
import {
  NOT_THIS_FIX,
  SEVERAL_FIXES,
  skip,
  type AmbiguousFix,
  type PreparedFix,
  type Resolution,
  type ResolutionProvider,
} from '../resolution';

const PREFERRED_RELEVANCE = 10;

/** Other extensions' quick fixes as resolutions. */
export class CodeActionResolutions implements ResolutionProvider {
  readonly isImmediate = false;
  readonly requests = new CodeActionRequests();

  constructor(
    private readonly workbench: Workbench,
    private readonly closedFiles: ClosedFiles,
    private readonly fixes: Fixes,
  ) {}

  async resolutionsFor(markers: readonly Marker[], job: Job): Promise<Resolution[]> {
    const { types } = this.workbench.configuration.registry;
    // No other extension knows a rule from markers.json, and asking would open a tab for each of its files.
    const askable = markers.filter(
      ({ range, owner, type }) => range && owner !== Owner.scan && types.isSubtype(type, 'problem'),
    );
    const cache = new CodeActionCache(this.workbench, this.closedFiles, this.requests);
    await cache.ask(askable, job);
    return [...groupBy(askable, kindOf).values()].flatMap((alike) => this.resolutionsOfKind(alike, cache));
  }

  private resolutionsOfKind(markers: readonly Marker[], cache: CodeActionCache): Resolution[] {
    const offersOf = (marker: Marker) => cache.answerFor(marker)?.offers ?? [];
    return modelsAmong(markers.map(offersOf)).flatMap((offer) => {
      const covered = markers.filter((marker) => typeof pickLike(offersOf(marker), offer) !== 'string');
      const example = covered.find((marker) => offersOf(marker).includes(offer));
      if (!example) return [];
      // Providers put their best fix first.
      const relevance = (offer.isPreferred ? PREFERRED_RELEVANCE : 0) - offersOf(example).indexOf(offer) / 100;
      const candidates = (): Marker[] => this.fixes.allLike(example);
      return [new CodeActionResolution({ offer, example, relevance, covered, candidates }, cache, this.workbench)];
    });
  }
}

interface CodeActionModel {
  readonly offer: OfferedAction;
  /** A marker that the action was offered for. */
  readonly example: Marker;
  readonly relevance: number;
  readonly covered: readonly Marker[];
  readonly candidates: () => Marker[];
}

interface Offered {
  readonly marker: Marker;
  readonly offer: OfferedAction;
  readonly answer: CodeActionAnswer;
}

/** One of another extension's quick fixes, made to work on every problem like the one that it was offered for. */
class CodeActionResolution implements Resolution {
  readonly hasExactCandidates = false;
  readonly isFromLanguage = true;
  readonly bounds = 'anywhere';
  readonly label: string;
  readonly relevance: number;
  readonly covered: readonly Marker[];
  readonly candidates: () => Marker[];
  private readonly picked: PickedAction;

  constructor(
    private readonly model: CodeActionModel,
    private readonly cache: CodeActionCache,
    private readonly workbench: Workbench,
  ) {
    this.label = model.offer.title;
    this.relevance = model.relevance;
    this.covered = this.withoutRepeats(model.covered);
    this.candidates = model.candidates;
    this.picked = new PickedAction(model.offer, cache);
  }

  async select(candidates: readonly Marker[], job: Job): Promise<Marker[]> {
    await this.ask(candidates, job);
    // Once a finding's file is open, its extension's marker for the same problem takes its place among the candidates.
    const replaced = this.covered.filter(({ id }) => this.workbench.store.get(id)?.isRepeat);
    const taken = new Set(replaced.flatMap((marker) => this.problemKeyOf(marker) ?? []));
    return candidates.filter((marker) => {
      if (this.whyUnanswered(marker) !== undefined) return true;
      const found = this.offerFor(marker);
      return (typeof found !== 'string' || found === SEVERAL_FIXES) && !taken.has(this.problemKeyOf(marker) ?? '');
    });
  }

  whyUnanswered(marker: Marker): string | undefined {
    const failure = this.isOfKind(marker) ? this.cache.failures.get(marker.id) : undefined;
    return failure?.isUnanswered ? failure.reason : undefined;
  }

  ambiguityOf(marker: Marker): AmbiguousFix | undefined {
    const answer = this.cache.answerFor(marker);
    if (!answer || this.offerFor(marker) !== SEVERAL_FIXES) return undefined;
    const options = this.picked
      .candidatesIn(answer)
      .map((offer) => ({ label: offer.title, choose: () => this.picked.choose(answer.subject, offer) }));
    return { name: answer.subject, options };
  }

  /** Independent edits are used as they are. Everything else is rehearsed. */
  async prepare(markers: readonly Marker[], job: Job): Promise<PreparedFix[]> {
    await this.ask(markers, job);
    const prepared: PreparedFix[] = [];
    const offered: Offered[] = [];
    for (const marker of this.withoutRepeats(markers)) {
      const found = this.offerFor(marker);
      if (typeof found === 'string') prepared.push(skip(marker, found));
      else offered.push(found);
    }

    const dependent: Marker[] = [];
    const filesIn = ({ marker, offer }: Offered) => filesOf({ resource: marker.resource, edits: offer.edits ?? [] });
    for (const related of connected(offered, filesIn)) {
      const fixes = this.oncePerFile(related);
      if (areIndependentEdits(fixes.flatMap(([first]) => first ?? []))) {
        for (const served of fixes) prepared.push(...(await this.editFix(served)));
      } else {
        for (const { marker } of related) dependent.push(marker);
      }
    }
    // A rehearsal edits the problem's document, and a command may turn out to write its file.
    const refusals = await refusalsAmong(
      this.workbench,
      this.bounds,
      dependent.map(({ resource }) => resource),
    );
    const rehearsed: Marker[] = [];
    for (const marker of dependent) {
      const refusal = refusals.get(marker.resource);
      if (refusal === undefined) rehearsed.push(marker);
      else prepared.push(skip(marker, refusal));
    }
    if (rehearsed.length === 0) return prepared;
    const rehearse = () => new Rehearsal(this.workbench, this.cache, this.picked, job).run(rehearsed);
    return [...prepared, ...(await this.cache.closedFiles.undisturbed(rehearse))];
  }

  private ask(markers: readonly Marker[], job: Job): Promise<void> {
    return this.cache.ask(
      markers.filter((marker) => this.isOfKind(marker)),
      job,
    );
  }

  private isOfKind(marker: Marker): boolean {
    return kindOf(marker) === kindOf(this.model.example);
  }

  /** A tool's finding and its extension's marker are one problem, and the API lists both. */
  private withoutRepeats(markers: readonly Marker[]): Marker[] {
    const live = new Set(markers.filter(isMirrored).flatMap((marker) => this.problemKeyOf(marker) ?? []));
    return markers.filter((marker) => isMirrored(marker) || !live.has(this.problemKeyOf(marker) ?? ''));
  }

  private problemKeyOf(marker: Marker): string | undefined {
    const problem = this.cache.answerFor(marker)?.problem;
    return problem && `${marker.resource} ${rangeKey(problem.range)} ${problem.message}`;
  }

  /** The marker's action that is like the model, or the reason why there is none. */
  private offerFor(marker: Marker): Offered | string {
    const answer = this.isOfKind(marker) ? this.cache.answerFor(marker) : undefined;
    if (!answer) return this.cache.failures.get(marker.id)?.reason ?? NOT_THIS_FIX;
    const offer = this.picked.offerIn(answer);
    return typeof offer === 'string' ? offer : { marker, offer, answer };
  }

  /** Groups the problems that one action fixes together. The first of each group supplies the action. */
  private oncePerFile(offered: readonly Offered[]): Offered[][] {
    if (!isForWholeFile(this.label)) return offered.map((one) => [one]);
    return [...groupBy(offered, ({ marker }) => marker.resource).values()];
  }

  private async editFix([first, ...rest]: readonly Offered[]): Promise<PreparedFix[]> {
    if (!first) return [];
    const markers = [first, ...rest].map(({ marker }) => marker);
    const { command } = first.offer;
    const fix = await editFixOf(this.workbench, first.marker, first.offer, first.answer.snapshot);
    if (fix.kind === 'skip') return markers.map((marker) => skip(marker, fix.reason));
    return [{ ...fix, markers, afterwards: command && [() => execute(command)] }];
  }
}

function areIndependentEdits(offered: readonly Offered[]): boolean {
  const independent = new IndependentFixes();
  return offered.every(({ marker, offer, answer }) => {
    if (!offer.edits || isOnlyCommand(offer)) return false;
    // File operations cannot be rehearsed. If they conflict, they wait for a further pass.
    return offer.operations.length > 0 || independent.add(problemFixOf(answer, marker.resource, offer.edits));
  });
}
