import type { Run } from '../../../core/sources/tools/run';
import { keptOf, type CurrentRun, type KeptRun } from '../../../node/tools/askAgain';
import { RunCache } from '../../../node/tools/runCache';
import type { Workbench } from '../../config/workbench';
import { keyOf, type Check } from './checkSetup';

/** Each check's last run on the whole project, from which the next one starts. */
export class KeptRuns {
  private readonly runs = new Map<string, CurrentRun>();
  private readonly unsaved = new Map<string, Check>();

  constructor(private readonly workbench: Workbench) {}

  /** From this window, or else from an earlier one or the command line. */
  async get(check: Check): Promise<KeptRun | undefined> {
    const run = this.runs.get(keyOf(check));
    return run ? keptOf(run) : this.cacheOf(check).read();
  }

  inThisWindow(check: Check): Run | undefined {
    return this.runs.get(keyOf(check));
  }

  set(check: Check, run: CurrentRun): void {
    this.runs.set(keyOf(check), run);
    this.unsaved.set(keyOf(check), check);
  }

  async forget(checks: readonly Check[]): Promise<void> {
    for (const check of checks) {
      this.runs.delete(keyOf(check));
      await this.cacheOf(check).write(undefined);
    }
  }

  async save(): Promise<void> {
    for (const [key, check] of [...this.unsaved]) {
      this.unsaved.delete(key);
      const run = this.runs.get(key);
      if (run) await this.cacheOf(check).write(keptOf(run));
    }
  }

  private cacheOf(check: Check): RunCache {
    const { resources, version } = this.workbench;
    return new RunCache(resources.uriOf(check.folder).fsPath, check, version);
  }
}
