import type { Outline } from './outline';

/** An LRU cache, limited by the total number of elements. The newest outline stays whatever its size. */
export class OutlineCache<Key> {
  private readonly outlines = new Map<Key, Outline>();
  private weight = 0;

  constructor(private readonly capacity: number) {}

  /** The outline may be of an older version of the document. */
  get(key: Key): Outline | undefined {
    const outline = this.outlines.get(key);
    if (outline) this.set(key, outline);
    return outline;
  }

  set(key: Key, outline: Outline): void {
    this.delete(key);
    this.outlines.set(key, outline);
    this.weight += outline.bodies.length;
    for (const oldest of this.outlines.keys()) {
      if (this.weight <= this.capacity || oldest === key) break;
      this.delete(oldest);
    }
  }

  delete(key: Key): void {
    this.weight -= this.outlines.get(key)?.bodies.length ?? 0;
    this.outlines.delete(key);
  }
}
