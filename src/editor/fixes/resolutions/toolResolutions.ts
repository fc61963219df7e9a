import { groupBy } from '../../../core/collections';
import { modelsAmong } from '../../../core/fixes/actionTitles';
import { mainFixOf, suggestionLike, suggestionsOf } from '../../../core/fixes/fixChoice';
import { canIgnore } from '../../../core/fixes/ignoreComments';
import { ruleCodeOf } from '../../../core/fixes/toolSandbox';
import { isMirrored, type Marker } from '../../../core/model/markers/marker';
import { isInNotebook } from '../../../core/model/markers/notebookCells';
import { fixabilityOf } from '../../../core/sources/tools/importedReport';
import { canFix, resolveCheck } from '../../../core/sources/tools/resolveCheck';
import { kindOf } from '../../../core/sources/tools/sourcesAndCodes';
import { isHidden } from '../../../core/views/suppression';
import type { Workbench } from '../../config/workbench';
import type { Job } from '../../host/jobs';
import type { Checks } from '../../sources/tools/index';
import type { CheckedProblem } from '../../sources/tools/toolProblems';
import type { Fixes } from '../fixes';
import { NOT_THIS_FIX, skip, type PreparedFix, type Resolution, type ResolutionProvider } from '../resolution';
import { prepareIgnoring, prepareWithTools } from '../tools/toolEdits';

/** One kind of fix for one rule's problems. */
interface Model extends Pick<Resolution, 'label' | 'relevance' | 'isIgnoring'> {
  readonly fits: (problem: CheckedProblem) => boolean;
  readonly prepare: (problems: readonly CheckedProblem[], job: Job) => Promise<PreparedFix[]>;
}

const RELEVANCE = { safe: 50, unsafe: 49, suggestion: 48, ignoring: -50 };

/** The fixes of the tool that reports a problem, whether the marker is its finding or its server's diagnostic. */
export class ToolResolutions implements ResolutionProvider {
  readonly isImmediate = true;

  constructor(
    private readonly workbench: Workbench,
    private readonly tools: Checks,
    private readonly fixes: Fixes,
  ) {}

  /** A server is asked only about a live problem that its tool has no fix for. */
  async claim(markers: readonly Marker[], { signal }: Job): Promise<Marker[]> {
    await this.tools.problems.learn(markers, signal);
    const problemOf = this.tools.problems.finder();
    return markers.filter((marker) => {
      const problem = problemOf(marker);
      return problem && isOurs(problem) && (!isMirrored(problem.marker) || fixabilityOf(problem.finding));
    });
  }

  resolutionsFor(markers: readonly Marker[]): Promise<Resolution[]> {
    const problems = this.problemsOf(markers);
    const resolutions = [...groupBy(problems, ([marker]) => kindOf(marker)).values()].flatMap((alike) =>
      this.modelsAmong(alike.map(([, problem]) => problem)).flatMap((model) => this.resolution(model, alike)),
    );
    return Promise.resolve(resolutions);
  }

  /** Lists each problem once, although an API client may pass both a diagnostic and the finding that it hides. */
  private problemsOf(markers: readonly Marker[]): [Marker, CheckedProblem][] {
    const problemOf = this.tools.problems.finder();
    const asked = new Map<CheckedProblem, Marker>();
    for (const marker of markers) {
      const problem = problemOf(marker);
      if (problem && (!asked.has(problem) || isMirrored(marker))) asked.set(problem, marker);
    }
    return [...asked].map(([problem, marker]) => [marker, problem]);
  }

  private modelsAmong(problems: readonly CheckedProblem[]): Model[] {
    const fixable = problems.filter(isOurs);
    const own = (['safe', 'unsafe'] as const).flatMap((safety): Model[] => {
      const fits = (problem: CheckedProblem): boolean =>
        isOurs(problem) && mainFixOf(problem.finding)?.safety === safety;
      const example = fixable.find(fits);
      const label = example && mainFixOf(example.finding)?.label;
      const prepare: Model['prepare'] = (wanted, job) => this.fix(wanted, undefined, job);
      return label === undefined ? [] : [{ label, relevance: RELEVANCE[safety], fits, prepare }];
    });
    const suggested = modelsAmong(fixable.map(({ finding }) => suggestionsOf(finding))).map(
      ({ title }, index): Model => ({
        label: title,
        relevance: RELEVANCE.suggestion - index / 100,
        fits: (problem) => isOurs(problem) && (suggestionLike(problem.finding, title)?.edits.length ?? 0) > 0,
        prepare: (wanted, job) => this.fix(wanted, title, job),
      }),
    );
    const ignoring: Model = {
      label: 'Ignore on these lines',
      relevance: RELEVANCE.ignoring,
      isIgnoring: true,
      fits: ({ check, finding }) =>
        finding.range !== undefined && canIgnore(resolveCheck(check.declaration), ruleCodeOf(finding)),
      prepare: (wanted) => prepareIgnoring(this.workbench, wanted),
    };
    return [...own, ...suggested, ignoring];
  }

  private resolution({ fits, prepare, ...model }: Model, asked: readonly [Marker, CheckedProblem][]): Resolution[] {
    const covered = asked.filter(([, problem]) => fits(problem));
    const [example] = covered[0] ?? [];
    if (!example) return [];
    const { problems } = this.tools;
    const isLike = ([marker, problem]: [Marker, CheckedProblem]): boolean =>
      kindOf(marker) === kindOf(example) && fits(problem);
    const coveredIds = new Set(covered.flatMap(([, { ids }]) => ids));
    return [
      {
        ...model,
        covered: covered.map(([marker]) => marker),
        hasExactCandidates: true,
        isFromTool: true,
        bounds: 'workspace',
        candidates: () => {
          const problemOf = problems.finder();
          return this.fixes.allLike(example).filter((marker) => {
            const problem = problemOf(marker);
            // A live problem that no run has reported may have the fix too.
            return problem ? fits(problem) : isMirrored(marker);
          });
        },
        select: async (candidates, { signal }) => {
          await problems.learn(candidates, signal);
          return this.problemsOf(candidates).flatMap((one) =>
            isLike(one) && !coveredIds.has(one[0].id) ? one[0] : [],
          );
        },
        prepare: async (markers, job) => {
          await problems.learn(markers, job.signal);
          const wanted = this.problemsOf(markers).flatMap((one) => (isLike(one) ? one[1] : []));
          const ids = new Set(wanted.flatMap((problem) => problem.ids));
          const others = markers.filter(({ id }) => !ids.has(id));
          return [...(await prepare(wanted, job)), ...others.map((marker) => skip(marker, NOT_THIS_FIX))];
        },
      },
    ];
  }

  /** Fixing one problem may also fix a neighbour, as from the light bulb. In a bulk fix, unticked problems stay. */
  private fix(wanted: readonly CheckedProblem[], suggestion: string | undefined, job: Job): Promise<PreparedFix[]> {
    const mustStay = (marker: Marker): boolean =>
      wanted.length > 1 || isHidden(marker, this.workbench.configuration.registry);
    return prepareWithTools(this.workbench, this.tools, { wanted, suggestion, mustStay }, job);
  }
}

/** A tool fixes a whole notebook at once, so a server is better at one problem in a cell. */
function isOurs({ check, marker }: CheckedProblem): boolean {
  return canFix(check.declaration) && !(isMirrored(marker) && isInNotebook(marker.resource));
}
