import { isDeclared } from '../../../core/sources/tools/projectCheck';
import { isTicked, wasShown, type CheckChoice } from '../../../node/tools/checkChoices';
import type { Workbench } from '../../config/workbench';
import { setContext } from '../../host/commands';
import { byKey, declaredChecks, keyOf, type Check } from './checkSetup';

const CHOICES_KEY = 'checkChoices.v1';
const UP_TO_DATE_KEY = 'checksUpToDate.v1';

/** The user's choices in the checklist of Check Project, stored with the workspace. */
export class CheckChoices {
  constructor(private readonly workbench: Workbench) {
    setContext('keepsChecksUpToDate', this.keepsUpToDate);
  }

  get keepsUpToDate(): boolean {
    return this.workbench.context.workspaceState.get(UP_TO_DATE_KEY, false);
  }

  get hasChosen(): boolean {
    return this.all.length > 0;
  }

  /** The ticked checks that saving runs again, as long as markers.json has not changed or dropped them. */
  get keptUpToDate(): Check[] {
    if (!this.keepsUpToDate) return [];
    const declared = byKey(declaredChecks(this.workbench));
    return this.all.flatMap(({ check, isTicked }) => {
      const current = declared.get(keyOf(check)) ?? (isDeclared(check) ? undefined : check);
      // With no `files`, a check may be a whole build, which only `runOn` may ask for.
      return isTicked && current?.declaration.files && current.missing === undefined && this.wasShown(current)
        ? current
        : [];
    });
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
  }

  private get all(): readonly CheckChoice[] {
    return this.workbench.context.workspaceState.get<CheckChoice[]>(CHOICES_KEY, []);
  }
}
