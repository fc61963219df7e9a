import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import { describeRun } from '../../../core/sources/tools/projectCheck';
import { fingerprintOf } from '../../../node/tools/checkChoices';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { inform, warn } from '../../host/messages';
import { byKey, declaredChecks, isOurCommand, type Check } from './checkSetup';

const ANSWERS_KEY = 'checkConsent.v1';
/** A notification cuts longer text off, and what is allowed must have been seen whole. */
const MAX_NOTIFICATION_LENGTH = 600;
const [ALLOW, FORBID] = ['Allow', 'Don’t Allow'];

/**
 * Whether the commands in a workspace's markers.json may start by themselves. Workspace trust is not enough, since
 * some editors have it switched off.
 */
export class AutoRunConsent extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** The questions asked in this window, by their checks' fingerprints, so that a dismissed one is not repeated. */
  private readonly questions = new Map<string, Promise<void>>();

  readonly onDidChange = this.changed.event;

  constructor(private readonly workbench: Workbench) {
    super();
    const setting = 'markers.checks.runAutomatically';
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(setting) && this.changed.fire()),
    );
  }

  get isAllForbidden(): boolean {
    return !vscode.workspace.isTrusted || policy() === 'never';
  }

  /** Undefined if the user has not answered yet. */
  answerFor(check: Check): boolean | undefined {
    if (this.isAllForbidden) return false;
    return policy() === 'always' || this.answers[fingerprintOf(check)];
  }

  /**
   * Asks about all the checks that have no answer. Resolves when the question is answered or dismissed.
   * @param kept the checks that are kept up to date
   */
  askIfNew(kept: readonly Check[]): Promise<void> {
    const open = this.automaticChecks(kept).filter((check) => this.answerFor(check) === undefined);
    const subject = open.map(fingerprintOf).join();
    const question = this.questions.get(subject) ?? this.ask(open);
    this.questions.set(subject, question);
    return question;
  }

  async review(kept: readonly Check[]): Promise<void> {
    const checks = this.automaticChecks(kept);
    if (policy() !== 'ask')
      void inform(`The setting markers.checks.runAutomatically decides this. It is "${policy()}".`);
    else if (checks.length === 0) void inform('No check of this workspace starts by itself.');
    else await this.ask(checks);
  }

  private async ask(checks: readonly Check[]): Promise<void> {
    const question = 'This workspace’s markers.json wants to run commands by itself.';
    const lines = checks.map(({ declaration }) => describeRun(declaration));
    const message = [question, ...lines].join(' ');
    const dialog = { modal: true, detail: lines.join('\n\n') };
    const answer =
      message.length <= MAX_NOTIFICATION_LENGTH
        ? await warn(message, ALLOW, FORBID)
        : (await warn(question, 'Show Commands')) &&
          (await vscode.window.showWarningMessage(question, dialog, ALLOW, FORBID));
    if (answer === undefined) return;
    const given = Object.fromEntries(checks.map((check) => [fingerprintOf(check), answer === ALLOW]));
    await this.workbench.context.workspaceState.update(ANSWERS_KEY, { ...this.answers, ...given });
    this.changed.fire();
  }

  private automaticChecks(kept: readonly Check[]): Check[] {
    const withRunOn = declaredChecks(this.workbench).filter(({ declaration }) =>
      listOf(declaration.runOn).some((occasion) => occasion !== 'manual'),
    );
    return [...byKey([...withRunOn, ...kept.filter((check) => !isOurCommand(check))]).values()];
  }

  private get answers(): Partial<Record<string, boolean>> {
    return this.workbench.context.workspaceState.get(ANSWERS_KEY, {});
  }
}

/** The setting has application scope, so a workspace cannot change it. */
function policy(): string {
  return vscode.workspace.getConfiguration('markers').get('checks.runAutomatically', 'ask');
}
