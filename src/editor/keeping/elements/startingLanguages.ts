import { setTimeout as delay } from 'node:timers/promises';
import { getOrCreate } from '../../../core/collections';
import type { Outline } from '../../../core/keeping/elements/outline';
import { whenActivated } from '../../host/waiting';

const GRACE_MILLISECONDS = 3000;
const POLL_MILLISECONDS = 150;

/** Opening the first file of a language starts its extension, which gives no symbols for a moment. */
export class StartingLanguages {
  /** By language, the time until which an empty outline is asked for again. */
  private readonly deadlines = new Map<string, Promise<number>>();

  /** Asks until there are symbols, or the language has had its time to start. */
  async waitFor(language: string, ask: () => Promise<Outline | undefined>): Promise<Outline | undefined> {
    let outline = await ask();
    while (outline?.bodies.length === 0 && Date.now() < (await getOrCreate(this.deadlines, language, deadlineOf))) {
      await delay(POLL_MILLISECONDS);
      outline = await ask();
    }
    if (outline?.bodies.length) this.deadlines.set(language, Promise.resolve(0));
    return outline;
  }
}

async function deadlineOf(language: string): Promise<number> {
  return (await whenActivated(language)) ? Date.now() + GRACE_MILLISECONDS : 0;
}
