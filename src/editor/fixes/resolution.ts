import type { Changes } from '../../core/fixes/changes';
import type { Marker } from '../../core/markers/marker';
import type { Resource } from '../../core/markers/resource';
import type { Job } from '../host/job';
import type { TextSnapshot } from '../host/texts';
import type { Bounds } from '../host/writeAccess';

/** A fix that is known in advance, and so can be previewed and merged with others. */
export interface EditFix extends Changes {
  readonly kind: 'edit';
  /** Several if their fixes build on each other, or one serves them all. */
  readonly markers: readonly Marker[];
  /** The texts that the edits were computed for. */
  readonly basis: readonly TextSnapshot[];
  /** The files whose line ends it changes, with the new ones. */
  readonly lineEnds?: ReadonlyMap<Resource, string> | undefined;
  /** To run once the edits are made. */
  readonly afterwards?: readonly (() => Promise<unknown>)[] | undefined;
}

/** A fix that only its provider can make, and that cannot be rehearsed. These run one at a time, each on the text that the last one left. */
export interface StepFix {
  readonly kind: 'step';
  readonly marker: Marker;
  /** Such as "in a notebook", if it is the document that rules out a rehearsal. */
  readonly obstacle?: string | undefined;
  /**
   * Steps that share this function are made by one call, for all their markers. It tells `onSkip` of each that it does
   * not fix, or rejects with the reason if it has fixed none.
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

/** Merely working out the fix made its provider apply it. */
interface AlreadyFixed {
  readonly kind: 'fixed';
  readonly marker: Marker;
}

export type Prepared = EditFix | StepFix | Skip | AlreadyFixed;

/** A name that has several fixes like the picked one. Choosing one settles it for every problem of that name. */
export interface Dilemma {
  readonly name: string;
  readonly options: readonly { readonly label: string; readonly choose: () => void }[];
}

/** One kind of fix, whoever supplies it. */
export interface Resolution {
  readonly label: string;
  /** Higher comes first. */
  readonly relevance: number;
  /** Those of the markers asked about that it fixes. */
  readonly covered: readonly Marker[];
  /** Whether it fixes every one of its candidates, so that they can be counted in a title. */
  readonly hasExactCandidates: boolean;
  /** Whether it is a language extension's quick fix. */
  readonly isFromLanguage?: boolean;
  /** Whether the tool that reports its problems makes it. */
  readonly isFromTool?: boolean;
  /** It silences a problem, and does not mend it. */
  readonly isIgnoring?: boolean;
  /** Where it may write. */
  readonly bounds: Bounds;
  /** Every marker in the workspace that it might fix. Quick: it asks no one. */
  candidates(): Marker[];
  /** Those of the candidates that it fixes, would once their dilemma is settled, or may once they are answered. */
  select(candidates: readonly Marker[], job: Job): Promise<Marker[]>;
  dilemmaOf?(marker: Marker): Dilemma | undefined;
  /** Why it is not known whether a marker has this fix. `prepare` asks again. */
  whyUnanswered?(marker: Marker): string | undefined;
  /** Works out what to do for each marker. */
  prepare(markers: readonly Marker[], job: Job): Promise<Prepared[]>;
}

export interface ResolutionProvider {
  /** Whether it answers at once, without asking for code actions. Only then are its fixes put on the light bulb. */
  readonly isImmediate: boolean;
  /** Gets ready for a question that may take time, and gives the markers that no server is to be asked about. */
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

/** Whether a further pass may fix it. */
export function canWait({ reason }: Skip): boolean {
  return reason === OVERLAPS || reason === INTERRUPTED || reason === TOO_MANY_REOPENED;
}
