import { groupBy } from '../../../core/collections';
import { mainFixOf } from '../../../core/fixes/fixChoice';
import type { Marker, Safety } from '../../../core/model/markers/marker';
import { canFix } from '../../../core/sources/tools/resolveCheck';
import type { Workbench } from '../../config/workbench';
import type { Job } from '../../host/jobs';
import type { Checks } from '../../sources/tools/index';
import type { CheckedProblem } from '../../sources/tools/toolProblems';
import { NOT_THIS_FIX, skip, type EditFix, type PreparedFix, type Resolution } from '../resolution';
import type { LabelledResolutions } from '../resolutions/labelledResolutions';
import { prepareWithTools } from '../tools/toolEdits';

/** Applies each problem's main fix: first those of rules and reports, then those of tools, and formatters last. */
export class CleanUpResolution implements Resolution {
  readonly label = 'Clean Up';
  readonly relevance = 0;
  readonly covered = [];
  readonly hasExactCandidates = true;
  readonly bounds = 'workspace';

  /** @param providers the providers of fixes that need no tool */
  constructor(
    private readonly workbench: Workbench,
    private readonly tools: Checks,
    private readonly providers: readonly LabelledResolutions[],
  ) {}

  candidates(): Marker[] {
    return [];
  }

  select(candidates: readonly Marker[]): Promise<Marker[]> {
    const safetyOf = this.safeties();
    return Promise.resolve(candidates.filter(safetyOf));
  }

  /** Tells how safe a problem's fix is. A problem with several suggestions to choose from has none. */
  safeties(): (marker: Marker) => Safety | undefined {
    const problemOf = this.finder();
    return (marker) => {
      const problem = problemOf(marker);
      const fix = problem && mainFixOf(problem.finding);
      if (fix) return fix.safety ?? 'unsafe';
      const hasFix = this.providers.some((provider) => provider.mainLabelOf(marker) !== undefined);
      return hasFix ? this.workbench.configuration.registry.fixabilityOf(marker) : undefined;
    };
  }

  async prepare(markers: readonly Marker[], job: Job): Promise<PreparedFix[]> {
    const problemOf = this.finder();
    const wanted = markers.flatMap((marker) => problemOf(marker) ?? []);
    const byProvider = groupBy(
      markers.filter((marker) => !problemOf(marker)),
      (marker) => this.providers.find((provider) => provider.mainLabelOf(marker) !== undefined),
    );
    const others: PreparedFix[] = [];
    for (const [provider, own] of byProvider)
      for (const one of (await provider?.prepareMain(own, job)) ?? own.map((marker) => skip(marker, NOT_THIS_FIX)))
        others.push(one);

    const fixers = this.tools.results.checks.filter(({ declaration, missing }) => canFix(declaration) && !missing);
    const order = {
      wanted,
      first: others.filter(isWithinFile),
      fixers,
      others: 'safe',
      mustStay: () => true,
    } as const;
    return [
      ...(await prepareWithTools(this.workbench, this.tools, order, job)),
      ...others.filter((fix) => !isWithinFile(fix)),
    ];
  }

  private finder(): (marker: Marker) => CheckedProblem | undefined {
    const problemOf = this.tools.problems.finder();
    return (marker) => {
      const problem = problemOf(marker);
      return problem && canFix(problem.check.declaration) && mainFixOf(problem.finding) ? problem : undefined;
    };
  }
}

function isWithinFile(fix: PreparedFix): fix is EditFix {
  return fix.kind === 'edit' && fix.edits.every(({ resource }) => resource === fix.markers[0]?.resource);
}
