export interface Disposable {
  dispose(): unknown;
}

export type Event<T> = (listener: (value: T) => void) => Disposable;

/** A synchronous event source for the layers that cannot use VS Code's. */
export class Emitter<T = void> {
  private readonly listeners = new Set<(value: T) => void>();

  /** @param onError lets the other listeners run after one throws; without it, errors propagate */
  constructor(private readonly onError?: (error: unknown) => void) {}

  readonly event: Event<T> = (listener) => {
    this.listeners.add(listener);
    return { dispose: () => this.listeners.delete(listener) };
  };

  fire(value: T): void {
    for (const listener of [...this.listeners]) {
      try {
        listener(value);
      } catch (error) {
        if (!this.onError) throw error;
        this.onError(error);
      }
    }
  }
}
