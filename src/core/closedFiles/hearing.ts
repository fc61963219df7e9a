/** Diagnostics are told apart by identity: an extension that publishes again makes new ones. */
interface Diagnostic {
  readonly source?: string;
}

/**
 * What else may have caused an event: a publication of `ours`, extensions clearing up after the `closing` of a tab or
 * document, the same on `reopening` it in another language, or a publication about an `olderText`.
 */
export type Doubt = 'ours' | 'closing' | 'reopening' | 'olderText';

/** An extension that publishes in parts, as TypeScript does, sends the next one within this time. */
const PARTS_MILLISECONDS = 1000;
/** The window announces each change a second time. A busy one took half a second to. */
export const ECHO_MILLISECONDS = 1500;

/** What other extensions have said about one text of a document. An event names no sender, so that is inferred. */
export class Hearing {
  /** Whether anyone has published for this text, if only an empty list. */
  hasAnswer = false;
  private readonly stale: ReadonlySet<Diagnostic>;
  private readonly publishers = new Set<string | undefined>();
  /** Someone has published an empty list, which cannot be the echo of a removal. */
  private hasEmptyAnswer = false;
  /** When an event left the problems as they were: either an empty answer, or a part of their author's next one. */
  private unchangedAt: number | undefined;
  private echoDueUntil = -Infinity;

  /** @param known the diagnostics that are left from before this text */
  constructor(public known: readonly Diagnostic[]) {
    this.stale = new Set(known);
  }

  /** Starts afresh, for a new text or language. */
  next(known = this.known): Hearing {
    const state = new Hearing(known);
    state.echoDueUntil = this.echoDueUntil;
    return state;
  }

  /** Takes the diagnostics after an event. Returns whether that was an answer. */
  hear(current: readonly Diagnostic[], now: number, otherCause?: Doubt): boolean {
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

  /** For an empty answer that is known to be hidden in a doubted event. */
  assumeEmptyAnswer(): void {
    this.hasAnswer = this.hasEmptyAnswer = true;
  }

  /** Whether the problems that were reported for this very text are all gone. */
  isTakenBackBy(current: readonly Diagnostic[]): boolean {
    return current.length === 0 && this.known.some((one) => !this.stale.has(one));
  }

  /** Whether some of a source's diagnostics are about an older text. */
  lingers(source: string): boolean {
    return this.known.some((one) => one.source === source && this.stale.has(one));
  }

  /** Whether a source has published problems, or taken some back. */
  hasSpoken(source: string): boolean {
    return this.publishers.has(source);
  }

  /** An empty answer may be anyone's, so it counts for every source. */
  hasHeard(source: string): boolean {
    return this.hasSpoken(source) || (!this.lingers(source) && this.hasEmptyAnswer);
  }

  /** Whether an event changed nothing and no further part followed, which points to a second voice. */
  hintsAt(source: string, now: number): boolean {
    return !this.lingers(source) && now - (this.unchangedAt ?? now) >= PARTS_MILLISECONDS;
  }

  /** Events that are close in time arrive as one, so a source's empty answer may be hidden in another's. */
  mayHaveHeard(source: string): boolean {
    return this.hasHeard(source) || (this.publishers.size > 0 && !this.lingers(source));
  }

  private forgetAnswers(): void {
    this.hasAnswer = this.hasEmptyAnswer = false;
    this.unchangedAt = undefined;
    this.publishers.clear();
  }
}
