import { getOrCreate } from '../../../core/collections';
import { problemsOfRun, verdictOfRun } from '../../../core/fixes/compareRuns';
import { joinVerdicts, type FixVerdict } from '../../../core/fixes/fixVerdict';
import type { Marker } from '../../../core/model/markers/marker';
import { fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import type { Run } from '../../../core/sources/tools/run';
import type { Workbench } from '../../config/workbench';
import { keyOf, type Check } from '../../sources/tools/checkSetup';
import type { Checks } from '../../sources/tools/index';
import { byPath, readToolTexts, type ToolText } from '../../sources/tools/toolInputTexts';
import { isOf, type CheckedProblem } from '../../sources/tools/toolProblems';

interface ToolVerdict extends FixVerdict {
  /** The ids of the problems that a run has confirmed as gone or remaining. */
  readonly judged: ReadonlySet<string>;
}

/** Reruns the checks that read a fix's files, and compares their results with those from before the fix. */
export class ToolVerification {
  private readonly texts = new Map<Resource, ToolText>();
  private readonly files = new Set<Resource>();
  /** By check key: the check, and its problems before the fix by marker id. */
  private readonly before = new Map<string, { check: Check; problems: Map<string, CheckedProblem> }>();

  constructor(
    private readonly workbench: Workbench,
    private readonly tools: Checks,
  ) {}

  get checks(): Check[] {
    return [...this.before.values()].map(({ check }) => check);
  }

  /** To be called before the files are changed. */
  async noteProblems(resources: readonly Resource[], markers: readonly Marker[]): Promise<void> {
    const { problems, rechecks } = this.tools;
    const files = [...new Set(resources.map(fileOf))].filter((file) => !this.files.has(file));
    const ids = new Set(markers.map(({ id }) => id));
    const inFiles = problems.within(files);
    const owners = inFiles.filter((problem) => problem.ids.some((id) => ids.has(id))).map(({ check }) => check);
    const checks = rechecks.checksOf(files, [...new Set(owners)]);
    const isUntouched = ({ marker }: CheckedProblem): boolean => !this.files.has(fileOf(marker.resource));
    for (const check of checks) {
      const known = getOrCreate(this.before, keyOf(check), () => ({
        check,
        problems: new Map<string, CheckedProblem>(),
      }));
      const elsewhere = rechecks.scopeOf(check, files) ? [] : problems.allOf(check).filter(isUntouched);
      for (const problem of [...inFiles.filter(isOf(check)), ...elsewhere])
        known.problems.set(problem.marker.id, problem);
    }
    for (const file of files) this.files.add(file);
    if (checks.length > 0)
      for (const [file, text] of await readToolTexts(this.workbench, files)) this.texts.set(file, text);
  }

  async judge(fixed: readonly Marker[], signal: AbortSignal): Promise<ToolVerdict> {
    const ids = new Set(fixed.map(({ id }) => id));
    const judged = new Set<string>();
    const verdicts: FixVerdict[] = [];
    for (const [check, runs] of await this.tools.rechecks.run(this.checks, [...this.files], signal)) {
      for (const run of runs) {
        const all = [...(this.before.get(keyOf(check))?.problems.values() ?? [])];
        const isWhole = this.tools.rechecks.scopeOf(check, []) === undefined;
        const problems = all.filter(({ path }) => isWhole || run.versions.has(path));
        // Two checks may report one live problem.
        const own = problems.filter((one) => one.ids.some((id) => ids.has(id)) && !judged.has(one.marker.id));
        const verdict = await this.verdictOf(check, run, problems, own, signal);
        const unsure = new Set(verdict.unconfirmed.map(({ id }) => id));
        for (const one of own) if (!unsure.has(one.marker.id)) for (const id of one.ids) judged.add(id);
        verdicts.push(verdict);
      }
    }
    return { ...joinVerdicts(verdicts), unconfirmed: [], judged };
  }

  private async verdictOf(
    check: Check,
    run: Run,
    problems: readonly CheckedProblem[],
    fixed: readonly CheckedProblem[],
    signal: AbortSignal,
  ): Promise<FixVerdict> {
    const { resources } = this.workbench;
    const places = { folders: resources.folders, resourceOf: (path: string) => resources.ofPath(path) };
    const texts = new Map(
      [...this.texts.values()].flatMap(({ parts }) => [...parts].map(([part, { text }]) => [part, text])),
    );
    const fixedIds = new Set(fixed.map(({ marker }) => marker.id));
    const listed = verdictOfRun(run, { problems, texts, caveats: [] }, fixedIds, places);
    if (listed.appeared.length === 0 && run.verdict !== 'stoppedEarly') return listed;

    // The listed findings may predate the user's last edits, so check the pre-fix texts to see what the fix caused.
    const earlier = await this.tools.rechecks.askWith(check, [...this.files], byPath(this.texts.values()), signal);
    if (!earlier?.report) return listed.appeared.length > 0 ? listed : { ...listed, broken: [] };
    const { caveats } = earlier;
    const found = problemsOfRun(earlier, places.resourceOf);
    const { appeared, broken } = verdictOfRun(run, { problems: found, texts, caveats }, new Set(), places);
    return { ...verdictOfRun(run, { problems, texts, caveats }, fixedIds, places), appeared, broken };
  }
}
