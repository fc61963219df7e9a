/** Is told what the matchers are doing, so that another thread can stop a pattern that runs away. */
export interface MatcherWatch {
  /** The time limit starts anew. */
  beat(): void;
  /** The matcher with this index runs from now on. */
  turnTo(index: number): void;
  /** None runs any longer. */
  leave(): void;
}

let current: MatcherWatch | undefined;

/** It holds for the whole thread, so that no way of reading a log can leave the guard out. */
export function watchMatchers(watch: MatcherWatch): void {
  current = watch;
}

export function matcherWatch(): MatcherWatch | undefined {
  return current;
}
