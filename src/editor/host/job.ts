/** Long work reports to this, and stops when it is cancelled. */
export interface Job {
  readonly signal: AbortSignal;
  /** `count` more things are dealt with, of `total` if that is known. */
  advance(count: number, total?: number): void;
  /** Told when another extension has not answered, so that an empty result is not taken for "there is none". */
  onNoAnswer?(): void;
}

export const UNATTENDED: Job = { signal: new AbortController().signal, advance: () => undefined };
