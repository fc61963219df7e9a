const BEATS = 0;
/** The rule's index plus one, or zero between rules. */
const RULE = 1;
const PATH_LENGTH = 2;
const HEADER_BYTES = 12;
const PATH_BYTES = 1024;

export interface RunningRule {
  readonly index: number;
  readonly path: string;
}

/** Shared memory that shows what a worker is doing, even while a pattern keeps it from answering. */
export class Pulse {
  private readonly header: Int32Array;
  private readonly path: Buffer;

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + PATH_BYTES)) {
    this.header = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.path = Buffer.from(memory, HEADER_BYTES);
  }

  enterFile(path: string): void {
    Atomics.store(this.header, PATH_LENGTH, this.path.write(path));
  }

  enterRule(index: number): void {
    Atomics.add(this.header, BEATS, 1);
    Atomics.store(this.header, RULE, index + 1);
  }

  leaveFile(): void {
    Atomics.store(this.header, RULE, 0);
  }

  /** Changes whenever a rule starts. */
  get beats(): number {
    return Atomics.load(this.header, BEATS);
  }

  get runningRule(): RunningRule | undefined {
    const index = Atomics.load(this.header, RULE) - 1;
    if (index < 0) return undefined;
    return { index, path: this.path.toString('utf8', 0, Atomics.load(this.header, PATH_LENGTH)) };
  }
}
