/** Receives the progress of problem matchers, so that another thread can stop a pattern that runs away. */
export interface MatcherWatch {
  /** Restarts the time limit. */
  beat(): void;
  /** The matcher with this index runs from now on. */
  turnTo(index: number): void;
  /** No matcher runs from now on. */
  leave(): void;
}

let current: MatcherWatch | undefined;

/** Applies to the whole thread, so that every way of reading a log is watched. */
export function watchMatchers(watch: MatcherWatch): void {
  current = watch;
}

export function matcherWatch(): MatcherWatch | undefined {
  return current;
}
