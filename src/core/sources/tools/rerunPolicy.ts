import { changesBetween, isNothing, withoutPaths, type Inputs } from './inputs';

/** After this many, a run may finish although it is overtaken, or constant edits would leave it no result at all. */
const MAX_RESTARTS = 3;
/** After this many runs in a row that were all overtaken, the command is taken to overtake itself. */
const MAX_IN_A_ROW = { custom: 5, builtIn: 20 };

/** Decides when one check that is kept up to date starts. */
export class RerunPolicy {
  /** The inputs at the start of the automatic run that is under way. */
  private running: Inputs | undefined;
  private inARow = 0;
  /** Nothing starts while the inputs are these. */
  private pausedAt: Inputs | 'next' | undefined;

  constructor(private readonly kind: keyof typeof MAX_IN_A_ROW) {}

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /**
   * `start` also replaces the run that is under way.
   * @param isDue whether the findings that show were made from other inputs
   */
  decide(now: Inputs, isDue: boolean): 'start' | 'wait' | 'paused' | 'current' {
    if (this.running) {
      const changes = withoutPaths(changesBetween(this.running, now), (path) => now.reach.outputs.includes(path));
      return isNothing(changes) || this.inARow > MAX_RESTARTS ? 'wait' : 'start';
    }
    if (this.pausedAt === 'next' || this.inARow >= MAX_IN_A_ROW[this.kind]) [this.pausedAt, this.inARow] = [now, 0];
    if (this.pausedAt && isDue && isNothing(changesBetween(this.pausedAt, now))) return 'paused';
    this.pausedAt = undefined;
    if (!isDue) this.inARow = 0;
    return isDue ? 'start' : 'current';
  }

  onStart(inputs: Inputs): void {
    this.running = inputs;
    this.inARow++;
  }

  /** A run that the user has cancelled does not start again until something changes. */
  onEnd(isCancelled: boolean): void {
    this.running = undefined;
    if (isCancelled) this.pausedAt = 'next';
  }
}
