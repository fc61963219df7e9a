import * as vscode from 'vscode';
import { isTicked, wasShown, type CheckChoice } from '../../../node/tools/checkChoices';
import type { Workbench } from '../../config/workbench';
import { setContext } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import type { Check } from './checkSetup';

const CHOICES_KEY = 'checkChoices.v1';
const UP_TO_DATE_KEY = 'checksUpToDate.v1';

/** The user's choices in the checklist of Check Project, stored with the workspace. */
export class CheckChoices extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());

  /** Keep Checks Up to Date was turned on or off. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly workbench: Workbench) {
    super();
    setContext('keepsChecksUpToDate', this.keepsUpToDate);
  }

  get keepsUpToDate(): boolean {
    return this.workbench.context.workspaceState.get(UP_TO_DATE_KEY, false);
  }

  /** Whether the checklist ticks Keep Checks Up to Date, as it does until the user has decided. */
  get offersUpToDate(): boolean {
    return this.workbench.context.workspaceState.get(UP_TO_DATE_KEY, true);
  }

  get hasChosen(): boolean {
    return this.all.length > 0;
  }

  wasShown(check: Check): boolean {
    return wasShown(this.all, check);
  }

  isTicked(check: Check): boolean {
    return isTicked(this.all, check);
  }

  async remember(checks: readonly Check[], isTicked: (check: Check) => boolean): Promise<void> {
    const choices = checks.map((check): CheckChoice => ({ check, isTicked: isTicked(check) }));
    await this.workbench.context.workspaceState.update(CHOICES_KEY, choices);
  }

  async keepUpToDate(isOn: boolean): Promise<void> {
    setContext('keepsChecksUpToDate', isOn);
    await this.workbench.context.workspaceState.update(UP_TO_DATE_KEY, isOn);
    this.changed.fire();
  }

  private get all(): readonly CheckChoice[] {
    return this.workbench.context.workspaceState.get<CheckChoice[]>(CHOICES_KEY, []);
  }
}
