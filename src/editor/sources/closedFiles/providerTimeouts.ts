import { getOrCreate } from '../../../core/collections';
import type { Linter } from '../../../core/sources/tools/editorLinters';
import { extensionsFor, whenActivated } from '../../host/waiting';
import type { PublishTracker } from './publishTracker';

/** How long a language's extension gets for its first answer on a batch. */
export const START_MILLISECONDS = 5000;
/** The same for a linter that is configured, but may not be installed or has answered before. */
const LINTER_MILLISECONDS = 10_000;
/** The same for a linter that is installed and has never answered. */
const COLD_LINTER_MILLISECONDS = 60_000;

/** A language's extensions taken together, by its id, or one linter. */
export type DiagnosticProvider = string | Linter;

/** How long to wait for each provider. A provider that never answers costs its timeout only once. */
export class ProviderTimeouts {
  private readonly silences = new Map<DiagnosticProvider, { readonly since: number; readonly wasPresent: boolean }>();
  private readonly activations = new Map<string, { isDone: boolean }>();
  private readonly warm = new Set<string>();

  constructor(private readonly publishes: PublishTracker) {}

  /** @param isPresent whether the provider is a linter that is known to be installed */
  timeoutFor(provider: DiagnosticProvider, isPresent: boolean): number {
    const answerTimes = this.publishes.answerTimesOf(provider);
    const silence = this.silences.get(provider);
    if (silence && silence.since > (answerTimes?.last ?? 0) && (silence.wasPresent || !isPresent)) return 0;
    if (typeof provider === 'string') return provider === 'plaintext' && !answerTimes ? 0 : START_MILLISECONDS;
    return isPresent && !answerTimes ? COLD_LINTER_MILLISECONDS : LINTER_MILLISECONDS;
  }

  /** Stops waiting for a provider until it answers again. */
  giveUpOn(provider: DiagnosticProvider, wasPresent: boolean): void {
    this.silences.set(provider, { since: Date.now(), wasPresent });
  }

  /** Whether a language's extensions were running well before some time, so that an empty answer can be believed. */
  wasWarm(language: string, at: number): boolean {
    const { publishes } = this;
    const since = this.hasInstalled(language)
      ? publishes.firstProblemIn(language)
      : publishes.answerTimesOf(language)?.first;
    return this.warm.has(language) || (since ?? at) < at - START_MILLISECONDS;
  }

  markWarm(language: string): void {
    this.warm.add(language);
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
