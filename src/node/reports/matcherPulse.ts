import type { MatcherWatch } from '../../core/tools/logs/matchers/matcherWatch';

const BEATS = 0;
/** The matcher's index plus one, or zero while none runs. */
const MATCHER = 1;
/** Counting checks, not time, keeps a computer that slept from blaming a matcher. */
const CHECKS_BEFORE_STOP = 6;

export const MATCHER_SECONDS = 3;

/** Shared memory that shows which problem matcher the worker runs, even while a pattern keeps it from answering. */
export class MatcherPulse implements MatcherWatch {
  private readonly cells: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(8)) {
    this.cells = new Int32Array(memory);
  }

  beat(): void {
    Atomics.add(this.cells, BEATS, 1);
  }

  turnTo(index: number): void {
    Atomics.store(this.cells, MATCHER, index + 1);
  }

  leave(): void {
    Atomics.store(this.cells, MATCHER, 0);
  }

  /** For the main thread. Calls `stop` with the index of a matcher that has run for too long since the last beat. */
  guard(stop: (index: number) => void): NodeJS.Timeout {
    let beats = Atomics.load(this.cells, BEATS);
    let checks = 0;
    const check = (): void => {
      const [now, index] = [Atomics.load(this.cells, BEATS), Atomics.load(this.cells, MATCHER) - 1];
      checks = now === beats && index >= 0 ? checks + 1 : 0;
      beats = now;
      if (checks === CHECKS_BEFORE_STOP) stop(index);
    };
    return setInterval(check, (MATCHER_SECONDS * 1000) / CHECKS_BEFORE_STOP);
  }
}
