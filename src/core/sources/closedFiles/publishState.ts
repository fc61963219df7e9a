/** Diagnostics are told apart by identity: an extension that publishes again makes new ones. */
interface Diagnostic {
  readonly source?: string;
}

/**
 * Why a diagnostics event may not be an answer: we published (`ours`), extensions cleared up after a tab or document
 * closed (`closing`) or changed its language (`reopening`), or the event is about an `olderText`.
 */
export type OtherCause = 'ours' | 'closing' | 'reopening' | 'olderText';

/** An extension that publishes in parts, as TypeScript does, sends the next one within this time. */
const PARTS_MILLISECONDS = 1000;
/** VS Code fires each change event a second time. A busy window was measured at half a second. */
export const ECHO_MILLISECONDS = 1500;

/** What other extensions have published for one text of a document. Events name no publisher, so that is inferred. */
export class PublishState {
  /** Whether anyone has published for this text, if only an empty list. */
  hasAnswer = false;
  private readonly stale: ReadonlySet<Diagnostic>;
  private readonly publishers = new Set<string | undefined>();
  /** An extension has published an empty list that cannot be the echo of a removal. */
  private hasEmptyAnswer = false;
  /** When an event last changed nothing: an empty answer, or the first part of a publisher's next answer. */
  private unchangedAt: number | undefined;
  private echoDueUntil = -Infinity;

  /** @param known the diagnostics that are left from before this text */
  constructor(public known: readonly Diagnostic[]) {
    this.stale = new Set(known);
  }

  /** The state for a new text or language. */
  next(known = this.known): PublishState {
    const state = new PublishState(known);
    state.echoDueUntil = this.echoDueUntil;
    return state;
  }

  /** Records the diagnostics after an event. Returns whether the event was an answer. */
  noteEvent(current: readonly Diagnostic[], now: number, otherCause?: OtherCause): boolean {
    const [before, after] = [new Set(this.known), new Set(current)];
    const added = current.filter((one) => !before.has(one));
    const changed = [...added, ...this.known.filter((one) => !after.has(one))];
    this.known = current;
    const isEcho = changed.length === 0 && current.length > 0 && now < this.echoDueUntil;
    this.echoDueUntil = changed.length > 0 ? now + ECHO_MILLISECONDS : -Infinity;
    if (otherCause === 'closing' && added.length === 0) {
      this.forgetAnswers();
      return false;
    }
    if (isEcho || (otherCause !== undefined && (otherCause === 'reopening' ? added : changed).length === 0))
      return false;

    this.hasAnswer = true;
    for (const { source } of changed) this.publishers.add(source);
    if (changed.length > 0) {
      if (now - (this.unchangedAt ?? now) < PARTS_MILLISECONDS) this.unchangedAt = undefined;
    } else if (current.length === 0 && this.publishers.size === 0) this.hasEmptyAnswer = true;
    else if (current.length > 0) this.unchangedAt ??= now;
    return true;
  }

  /** For an empty answer that was merged into an event with another cause. */
  assumeEmptyAnswer(): void {
    this.hasAnswer = this.hasEmptyAnswer = true;
  }

  /** Whether the problems that were reported for this very text are all gone. */
  isClearedBy(current: readonly Diagnostic[]): boolean {
    return current.length === 0 && this.known.some((one) => !this.stale.has(one));
  }

  /** Whether some of a source's diagnostics are about an older text. */
  hasStale(source: string): boolean {
    return this.known.some((one) => one.source === source && this.stale.has(one));
  }

  /** Whether a source has published problems, or taken some back. */
  hasPublished(source: string): boolean {
    return this.publishers.has(source);
  }

  /** An empty answer names no source, so it counts for every source. */
  hasAnswerFrom(source: string): boolean {
    return this.hasPublished(source) || (!this.hasStale(source) && this.hasEmptyAnswer);
  }

  /** Whether an event changed nothing and no further part followed, which suggests a second publisher. */
  suggestsAnswerFrom(source: string, now: number): boolean {
    return !this.hasStale(source) && now - (this.unchangedAt ?? now) >= PARTS_MILLISECONDS;
  }

  /** Events that are close in time arrive as one, so a source's empty answer may be hidden in another's. */
  mayHaveAnswerFrom(source: string): boolean {
    return this.hasAnswerFrom(source) || (this.publishers.size > 0 && !this.hasStale(source));
  }

  private forgetAnswers(): void {
    this.hasAnswer = this.hasEmptyAnswer = false;
    this.unchangedAt = undefined;
    this.publishers.clear();
  }
}
