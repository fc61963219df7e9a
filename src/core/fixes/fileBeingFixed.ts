import type { ReportedFinding } from '../sources/tools/importedReport';
import { chosenFixOf, type FixChoice, type RequestedFixes, type ToolProblem } from './fixChoice';
import { followFindings } from './toolSandbox';

/** One file while a tool fixes it: its text, its findings in that text, and which of those are to stay. */
export class FileBeingFixed {
  /** The findings in `seen`, each with the listed problem that it began as. */
  private problems: Map<ReportedFinding, ToolProblem | undefined>;
  private kept: Set<ReportedFinding>;
  private isListed = true;

  /** Whether some problems of the chosen rules must stay unfixed. */
  readonly isPartial: boolean;
  readonly wanted: readonly ToolProblem[];
  readonly refused = new Map<ToolProblem, string>();

  /** @param seen the text that the ranges of `listed` refer to */
  constructor(
    readonly path: string,
    public text: string,
    private seen: string,
    listed: readonly ToolProblem[],
    private readonly wish: RequestedFixes,
    choice: FixChoice,
  ) {
    const isWanted = ({ marker }: ToolProblem): boolean => wish.wanted.has(marker.id);
    this.wanted = listed.filter(isWanted);
    this.problems = new Map(listed.map((problem) => [problem.finding, problem]));
    this.kept = new Set(listed.flatMap((problem) => (isWanted(problem) ? [] : problem.finding)));
    this.isPartial = [...this.kept].some((finding) => chosenFixOf(finding, choice));
  }

  get findings(): ReportedFinding[] {
    return [...this.problems.keys()];
  }

  isKept(finding: ReportedFinding): boolean {
    return this.kept.has(finding);
  }

  mustStay(finding: ReportedFinding): boolean {
    const problem = this.problems.get(finding);
    return this.isKept(finding) && problem !== undefined && this.wish.mustStay(problem.marker);
  }

  keep(finding: ReportedFinding): void {
    this.kept.add(finding);
  }

  refuse(finding: ReportedFinding, reason: string): void {
    const problem = this.problems.get(finding);
    if (problem) this.refused.set(problem, reason);
    this.keep(finding);
  }

  /** Replaces the findings with the tool's findings for a new text. */
  update(text: string, findings: readonly ReportedFinding[]): void {
    const before = this.findings.sort((a, b) => Number(this.isKept(b)) - Number(this.isKept(a)));
    const successors = followFindings([this.seen, before], [text, findings]);
    const predecessors = new Map([...successors].map(([old, now]) => [now, old]));
    const isKept = (finding: ReportedFinding): boolean => {
      const old = predecessors.get(finding);
      // Keep a problem that existed but was not listed, since nobody ticked it. Fix one that an earlier fix caused.
      return old ? this.isKept(old) : this.isListed && this.isPartial;
    };
    const problemOf = (old: ReportedFinding | undefined) => old && this.problems.get(old);
    this.kept = new Set(findings.filter(isKept));
    this.problems = new Map(findings.map((finding) => [finding, problemOf(predecessors.get(finding))]));
    this.seen = this.text = text;
    this.isListed = false;
  }
}

export function textsOf(files: readonly FileBeingFixed[]): Map<string, string> {
  return new Map(files.map(({ path, text }) => [path, text]));
}
