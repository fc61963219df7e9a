import { getOrCreate, memoize } from '../../../core/collections';
import { isMirrored, type Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { REPORT_REASON } from '../../../core/sources/tools/baseAnswer';
import { nameOfCheck } from '../../../core/sources/tools/projectCheck';
import { canRunInCopy, covers, resolveCheck } from '../../../core/sources/tools/resolveCheck';
import { toolOf } from '../../../core/sources/tools/sourcesAndCodes';
import type { Workbench } from '../../config/workbench';
import type { Sources } from '../../sources/index';
import { keyOf, type Check } from '../../sources/tools/checkSetup';

/** Finds the check that can judge a problem at the base, and knows whether it may run. */
export class BaseChecks {
  private familiar: Promise<Check[]> | undefined;
  private readonly byKey = new Map<string, Check>();

  constructor(
    private readonly workbench: Workbench,
    private readonly sources: Pick<Sources, 'checks' | 'findings'>,
  ) {}

  /** Call when the project's tools may have changed. */
  refresh(): void {
    this.familiar = undefined;
    this.byKey.clear();
  }

  /**
   * By marker id: the check, which is the same object until `refresh`, or else the reason why none can be asked.
   * @param isChosen whether the user switched the filter on, rather than a markers.json
   */
  async behind(markers: readonly Marker[], isChosen: boolean): Promise<Map<string, Check | string>> {
    const { checks, findings } = this.sources;
    const findingsAt = memoize(
      (resource: Resource) => new Map(findings.at(resource).map(({ own, shown }) => [shown.id, own])),
    );
    const allowed = memoize((check: Check) =>
      this.mayRun(check, isChosen)
        ? getOrCreate(this.byKey, keyOf(check), () => check)
        : `${nameOfCheck(check)} is not allowed to start by itself.`,
    );
    const behind = new Map<string, Check | string>();
    for (const marker of markers) {
      const listed = checks.results.checkOf((marker.twins && findingsAt(marker.resource).get(marker.id)) ?? marker);
      const check = listed ?? (isMirrored(marker) ? await this.twinOf(marker) : undefined);
      behind.set(marker.id, check ? allowed(check) : whyNoCheckFor(marker));
    }
    return behind;
  }

  /** The built-in tool that reports what a server does. In a monorepo, that of the innermost package. */
  private async twinOf(diagnostic: Marker): Promise<Check | undefined> {
    const tool = toolOf(diagnostic)?.declaration.id;
    if (tool === undefined) return undefined;
    const { folder, path } = this.workbench.resources.folders.placeOf(diagnostic.resource);
    const depthOf = ({ declaration }: Check): number => declaration.cwd?.length ?? 0;
    const isTwin = ({ declaration, folder: own }: Check): boolean =>
      own === folder?.resource && resolveCheck(declaration).tool === tool && covers(declaration, path);
    const checks = await (this.familiar ??= this.sources.checks.project.familiar());
    return checks.filter(isTwin).sort((a, b) => depthOf(b) - depthOf(a))[0];
  }

  private mayRun(check: Check, isChosen: boolean): boolean {
    const { consent, choices, results } = this.sources.checks;
    const answer = consent.answerFor(check);
    if (answer !== undefined) return answer;
    // A custom command may be a whole build. And opening a project must not be enough to start its tools.
    return canRunInCopy(check.declaration) && (isChosen || choices.wasShown(check) || results.isListed(check));
  }
}

function whyNoCheckFor(marker: Marker): string {
  if (isMirrored(marker)) return 'No tool of this project reports what the extension does.';
  return marker.details?.foundAt === undefined ? REPORT_REASON : 'The check has changed since it ran.';
}
