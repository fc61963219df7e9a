import * as vscode from 'vscode';
import { getOrCreate, groupBy, memoize } from '../../../core/collections';
import { problemsOfRun } from '../../../core/fixes/compareRuns';
import type { ToolProblem } from '../../../core/fixes/fixChoice';
import { isMirrored, type Marker } from '../../../core/model/markers/marker';
import { fileOf, isInNotebook } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { twinsAmong } from '../../../core/sources/tools/duplicateProblems';
import type { ReportedFinding } from '../../../core/sources/tools/importedReport';
import { builtInToolOf, commandForFiles, covers } from '../../../core/sources/tools/resolveCheck';
import { toolOf } from '../../../core/sources/tools/sourcesAndCodes';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import type { CheckProject } from './checkProject';
import type { CheckResults } from './checkResults';
import type { CheckRuns } from './checkRuns';
import { keyOf, type Check } from './checkSetup';
import { staysInFile, type FindingMarkers } from './findingMarkers';
import { byPath, pathOf, readToolTexts } from './toolInputTexts';

/** A problem with its check. `marker` is the visible marker, and `finding` has only fixes that stay in the file. */
export interface CheckedProblem extends ToolProblem {
  readonly check: Check;
  /** The ids of the visible marker and of the finding that it hides. */
  readonly ids: readonly string[];
}

/** Which check is behind a problem, whether its row is that check's finding or a server's diagnostic. */
export class ToolProblems extends Lifetime {
  /** By the id of a diagnostic's marker, the matching finding from a run whose results are not listed. */
  private readonly learned = new Map<string, { readonly check: Check; readonly finding: ReportedFinding }>();

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: FindingMarkers,
    private readonly results: CheckResults,
    private readonly runs: CheckRuns,
    private readonly project: CheckProject,
  ) {
    super();
    this.own(
      workbench.store.onDidChange((deltas) => {
        for (const { kind, marker } of deltas) if (kind === 'removed') this.learned.delete(marker.id);
      }),
    );
  }

  /** In one file or cell. */
  at(resource: Resource): CheckedProblem[] {
    const path = pathOf(this.workbench, resource);
    const listed = this.findings.at(resource).flatMap(({ own, shown, origin }): CheckedProblem[] => {
      const check = this.results.checkOf(own);
      const fixes = origin.finding.fixes?.filter((fix) => staysInFile(fix, origin, resource));
      const finding = { ...origin.finding, range: own.range, fixes };
      return check ? [{ check, path, finding, marker: shown, ids: [shown.id, own.id] }] : [];
    });
    const taken = new Set(listed.map(({ marker }) => marker));
    const live = this.workbench.store.at(resource).flatMap((marker): CheckedProblem[] => {
      const { check, finding } = (!taken.has(marker) && this.learned.get(marker.id)) || {};
      return check && finding
        ? [{ check, path, finding: { ...finding, range: marker.range }, marker, ids: [marker.id] }]
        : [];
    });
    return [...listed, ...live];
  }

  /** In whole files, with their cells. */
  within(files: Iterable<Resource>): CheckedProblem[] {
    const markers = [...new Set([...files].map(fileOf))].flatMap((resource) => this.workbench.store.find({ resource }));
    return [...new Set(markers.map(({ resource }) => resource))].flatMap((resource) => this.at(resource));
  }

  allOf(check: Check): CheckedProblem[] {
    return this.within(this.workbench.store.resourcesOf(this.results.ownerOf(check))).filter(isOf(check));
  }

  /** Returns a lookup of each marker's current problem. If two checks report it, the one with a fix wins. */
  finder(): (marker: Marker) => CheckedProblem | undefined {
    const byId = memoize((resource: Resource) => {
      const inOrder = this.at(resource).sort((a, b) => Number(hasFixes(a)) - Number(hasFixes(b)));
      return new Map(inOrder.flatMap((problem) => problem.ids.map((id) => [id, problem] as const)));
    });
    return ({ resource, id }) => byId(resource).get(id);
  }

  /** Runs the project's tools on the diagnostics that no check has reported, without listing their findings. */
  async learn(markers: readonly Marker[], signal: AbortSignal): Promise<void> {
    const problemOf = this.finder();
    const unknown = markers.filter((marker) => isQuickToAsk(marker) && !problemOf(marker));
    for (const [check, inReach] of await this.checksBehind(unknown)) {
      if (!commandForFiles(check.declaration)) continue;
      const texts = await readToolTexts(
        this.workbench,
        inReach.map(({ resource }) => resource),
      );
      const run = await this.runs.ask(check, { only: [...texts.keys()], texts: byPath(texts.values()) }, signal);
      signal.throwIfAborted();
      const problems = problemsOfRun(run, (path) => this.workbench.resources.ofPath(path));
      for (const [resource, inFile] of groupBy(problems, ({ marker }) => marker.resource)) {
        const live = this.workbench.store.at(resource).filter(isMirrored);
        const twins = twinsAmong([...live, ...inFile.map(({ marker }) => marker)]);
        for (const { marker, finding } of inFile) {
          const twin = twins.get(marker);
          if (twin) this.learned.set(twin.id, { check, finding });
        }
      }
    }
  }

  /** Whether a tool may find more problems like a diagnostic. Must be quick, so it does not look for the tool. */
  mayKnowMore(marker: Marker): boolean {
    const tool = isMirrored(marker) && this.mayRunFor(marker) ? toolOf(marker) : undefined;
    const hasRun = (check: Check): boolean => builtInToolOf(check.declaration) === tool && this.results.hasRun(check);
    return tool !== undefined && !this.results.checks.some(hasRun);
  }

  /** The checks that would find the rest of some live problems, in closed files. */
  async unrunBehind(markers: readonly Marker[]): Promise<Check[]> {
    const tools = new Set(markers.filter((marker) => this.mayKnowMore(marker)).map(toolOf));
    const checks = tools.size > 0 ? await this.project.available() : [];
    return checks.filter(({ declaration }) => tools.has(builtInToolOf(declaration)));
  }

  /** In a monorepo, the check of the innermost package. */
  private async checksBehind(markers: readonly Marker[]): Promise<Map<Check, Marker[]>> {
    const { folders } = this.workbench.resources;
    const behind = new Map<Check, Marker[]>();
    const askable = markers.filter((marker) => this.mayRunFor(marker));
    const checks = askable.length > 0 ? await this.project.familiar() : [];
    checks.sort((a, b) => (b.declaration.cwd?.length ?? 0) - (a.declaration.cwd?.length ?? 0));
    for (const marker of askable) {
      const { folder, path } = folders.placeOf(marker.resource);
      const check = checks.find(
        ({ declaration, folder: own }) =>
          own === folder?.resource && builtInToolOf(declaration) === toolOf(marker) && covers(declaration, path),
      );
      if (check) getOrCreate(behind, check, () => []).push(marker);
    }
    return behind;
  }

  private mayRunFor({ resource }: Marker): boolean {
    const { resources } = this.workbench;
    const isInProject = resources.folders.folderOf(resource) && resources.uriOf(fileOf(resource)).scheme === 'file';
    return vscode.workspace.isTrusted && isInProject === true;
  }
}

export function isOf(check: Check): (problem: CheckedProblem) => boolean {
  return (problem) => keyOf(problem.check) === keyOf(check);
}

function hasFixes({ finding }: CheckedProblem): boolean {
  return (finding.fixes?.length ?? 0) > 0;
}

/** A tool that reads the whole project would keep the user waiting for the list of fixes. */
function isQuickToAsk(marker: Marker): boolean {
  return isMirrored(marker) && !isInNotebook(marker.resource) && toolOf(marker)?.declaration.dependsOn === 'file';
}
