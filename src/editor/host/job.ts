/** Progress and cancellation for long work. */
export interface Job {
  readonly signal: AbortSignal;
  /** Reports `count` more items as done, out of `total` if that is known. */
  advance(count: number, total?: number): void;
  /** Called when another extension has not answered, so that an empty result is not taken for "there is none". */
  onNoAnswer?(): void;
}

export const UNATTENDED: Job = { signal: new AbortController().signal, advance: () => undefined };
