import type { FixChanges } from '../../core/fixes/mergeEdits';
import type { Marker } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import type { TextSnapshot } from '../host/fileTexts';
import type { Job } from '../host/jobs';
import type { Bounds } from '../host/writeAccess';

/** A fix that is known in advance, and so can be previewed and merged with others. */
export interface EditFix extends FixChanges {
  readonly kind: 'edit';
  /** Several if their fixes depend on each other, or if one fix covers them all. */
  readonly markers: readonly Marker[];
  /** The texts that the edits were computed for. */
  readonly basis: readonly TextSnapshot[];
  /** The new line end of each file whose line ends change. */
  readonly lineEnds?: ReadonlyMap<Resource, string> | undefined;
  /** To run once the edits are made. */
  readonly afterwards?: readonly (() => Promise<unknown>)[] | undefined;
}

/** A fix that only its provider can apply, and that cannot be rehearsed. Steps run one at a time. */
export interface StepFix {
  readonly kind: 'step';
  readonly marker: Marker;
  /** Such as "in a notebook", if it is the document that rules out a rehearsal. */
  readonly obstacle?: string | undefined;
  /**
   * Called once for all the steps that share this function. It calls `onSkip` for each marker that it does not fix, or
   * rejects with the reason if it fixed none.
   */
  readonly run: (
    job: Job,
    markers: readonly Marker[],
    onSkip: (marker: Marker, reason: string) => void,
  ) => Promise<unknown>;
}

export interface Skip {
  readonly kind: 'skip';
  readonly marker: Marker;
  readonly reason: string;
}

/** The provider applied the fix while it was only being prepared. */
interface AlreadyFixed {
  readonly kind: 'fixed';
  readonly marker: Marker;
}

export type PreparedFix = EditFix | StepFix | Skip | AlreadyFixed;

/** Several fixes for one name match the picked fix. The user's choice applies to every problem about that name. */
export interface AmbiguousFix {
  readonly name: string;
  readonly options: readonly { readonly label: string; readonly choose: () => void }[];
}

/** One kind of fix, whoever supplies it. */
export interface Resolution {
  readonly label: string;
  /** Higher comes first. */
  readonly relevance: number;
  /** The requested markers that this resolution fixes. */
  readonly covered: readonly Marker[];
  /** Whether it fixes every one of its candidates, so that they can be counted in a title. */
  readonly hasExactCandidates: boolean;
  readonly isFromLanguage?: boolean;
  /** Whether the tool that reports the problems also makes the fix. */
  readonly isFromTool?: boolean;
  /** Whether it only silences the problem. */
  readonly isIgnoring?: boolean;
  readonly bounds: Bounds;
  /** Every marker in the workspace that this might fix. Must be quick, so it asks no tool or extension. */
  candidates(): Marker[];
  /** The candidates that this fixes, including those whose fix is still ambiguous and those with no answer yet. */
  select(candidates: readonly Marker[], job: Job): Promise<Marker[]>;
  ambiguityOf?(marker: Marker): AmbiguousFix | undefined;
  /** Why it is not known whether a marker has this fix. `prepare` asks again. */
  whyUnanswered?(marker: Marker): string | undefined;
  /** Works out what to do for each marker. */
  prepare(markers: readonly Marker[], job: Job): Promise<PreparedFix[]>;
}

export interface ResolutionProvider {
  /** Whether it answers at once, without asking for code actions. Only then are its fixes put on the light bulb. */
  readonly isImmediate: boolean;
  /** Does slow preparation for `resolutionsFor`. Resolves to the markers that no server should be asked about. */
  claim?(markers: readonly Marker[], job: Job): Promise<Marker[]>;
  resolutionsFor(markers: readonly Marker[], job: Job): Promise<Resolution[]>;
}

export function skip(marker: Marker, reason: string): Skip {
  return { kind: 'skip', marker, reason };
}

export function skipAll({ markers }: EditFix, reason: string): Skip[] {
  return markers.map((marker) => skip(marker, reason));
}

export const NOT_THIS_FIX = 'It does not have this fix.';
export const SEVERAL_FIXES = 'It has several fixes like this one, and none with the same title.';
export const OVERLAPS = 'It overlaps another fix.';
export const INTERRUPTED = 'Its file was changed, saved or closed meanwhile.';
export const TOO_MANY_REOPENED = 'Too many files had to be reopened in another encoding at once.';

/** Whether a further pass may fix a skipped marker. */
export function canRetry({ reason }: Skip): boolean {
  return reason === OVERLAPS || reason === INTERRUPTED || reason === TOO_MANY_REOPENED;
}
