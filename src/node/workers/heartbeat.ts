const BEATS = 0;
/** The running pattern's index plus one, or zero while none runs. */
const PATTERN = 1;
const PATH_LENGTH = 2;
const HEADER_BYTES = 12;
const PATH_BYTES = 1024;

/** A rule, a task pattern or a problem matcher, and the file that it is searching. */
export interface RunningPattern {
  readonly index: number;
  readonly path: string;
}

/** Shared memory that shows what a worker is doing, even while a pattern keeps it from answering. */
export class Heartbeat {
  private readonly header: Int32Array;
  private readonly path: Buffer;

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + PATH_BYTES)) {
    this.header = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.path = Buffer.from(memory, HEADER_BYTES);
  }

  /** Restarts the time limit. */
  beat(): void {
    Atomics.add(this.header, BEATS, 1);
  }

  enterFile(path: string): void {
    Atomics.store(this.header, PATH_LENGTH, this.path.write(path));
  }

  turnTo(index: number): void {
    Atomics.store(this.header, PATTERN, index + 1);
  }

  leave(): void {
    Atomics.store(this.header, PATTERN, 0);
  }

  get beats(): number {
    return Atomics.load(this.header, BEATS);
  }

  get runningPattern(): RunningPattern | undefined {
    const index = Atomics.load(this.header, PATTERN) - 1;
    if (index < 0) return undefined;
    return { index, path: this.path.toString('utf8', 0, Atomics.load(this.header, PATH_LENGTH)) };
  }
}
