import { getOrCreate } from '../../../core/collections';
import type { Linter } from '../../../core/tools/editorLinters';
import { extensionsFor, whenActivated } from '../../host/waiting';
import type { Answers } from './answers';

/** How long a language's extension gets to say its first word on some documents. */
export const START_MILLISECONDS = 5000;
/** The same for a linter that is configured, but may not be installed or has spoken before. */
const LINTER_MILLISECONDS = 10_000;
/** The same for a linter that is there and has yet to speak. */
const COLD_LINTER_MILLISECONDS = 60_000;

/** A language's extensions taken together, by its id, or one linter. */
export type Voice = string | Linter;

/** Knows how long each voice is worth waiting for, so that one that never speaks costs its time once. */
export class Voices {
  private readonly silences = new Map<Voice, { readonly since: number; readonly wasPresent: boolean }>();
  private readonly activations = new Map<string, { isDone: boolean }>();
  private readonly proven = new Set<string>();

  constructor(private readonly answers: Answers) {}

  /** @param isPresent whether it is a linter that is evidently installed */
  patienceWith(voice: Voice, isPresent: boolean): number {
    const heard = this.answers.heardFrom(voice);
    const silence = this.silences.get(voice);
    if (silence && silence.since > (heard?.last ?? 0) && (silence.wasPresent || !isPresent)) return 0;
    if (typeof voice === 'string') return voice === 'plaintext' && !heard ? 0 : START_MILLISECONDS;
    return isPresent && !heard ? COLD_LINTER_MILLISECONDS : LINTER_MILLISECONDS;
  }

  /** Until it is heard again. */
  giveUpOn(voice: Voice, wasPresent: boolean): void {
    this.silences.set(voice, { since: Date.now(), wasPresent });
  }

  /** Whether a language's extensions were running well before some time, so that an empty answer can be believed. */
  wasWarm(language: string, at: number): boolean {
    const { answers } = this;
    const since = this.hasInstalled(language) ? answers.firstProblemIn(language) : answers.heardFrom(language)?.first;
    return this.proven.has(language) || (since ?? at) < at - START_MILLISECONDS;
  }

  markWarm(language: string): void {
    this.proven.add(language);
  }

  /** Whether the user has installed an extension for a language. */
  hasInstalled(language: string): boolean {
    return extensionsFor(language).some(({ id }) => !id.startsWith('vscode.'));
  }

  /** Whether an extension for a language is still loading. VS Code has set that off already. */
  isActivating(language: string): boolean {
    return !getOrCreate(this.activations, language, () => {
      const activation = { isDone: false };
      const finish = (): void => void (activation.isDone = true);
      void whenActivated(language).then(finish);
      setTimeout(finish, COLD_LINTER_MILLISECONDS).unref();
      return activation;
    }).isDone;
  }
}
