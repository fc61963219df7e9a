// A tool's problem is new if it is on a changed line, or if the tool does not find it at the branch's base.
import { groupBy, memoize } from '../../collections';
import { answerOf, type BaseFile, type BranchReply, type GitAnswer, type Unjudged } from '../../model/history/history';
import {
  asProduced,
  descriptionOf,
  isMirrored,
  isReported,
  SEVERITIES,
  severityOf,
  severityRank,
  type Attributes,
  type Marker,
  type MarkerDraft,
} from '../../model/markers/marker';
import { counted, listed } from '../../model/text/wording';
import { comparableMessage } from './comparableMessage';
import { asTwins } from './duplicateProblems';
import { kindOf } from './sourcesAndCodes';

export interface BaseFinding {
  /** Counted as `BaseFile.linesOf` does. */
  readonly line: number;
  readonly column: number | undefined;
  readonly attributes: Attributes;
}

/** What one check finds at the base. Paths are absolute, as if the base were checked out. */
export interface BaseAnswer {
  readonly findings: ReadonlyMap<string, readonly BaseFinding[]>;
  /** The repositories that the check saw. */
  readonly tops: readonly string[];
  /** Why findings may be missing: in some files, or without `files` in any. */
  readonly gap?: { readonly reason: string; readonly files?: readonly string[] | undefined } | undefined;
}

export function noAnswer(reason: string): BaseAnswer {
  return { findings: new Map(), tops: [], gap: { reason } };
}

export const REPORT_REASON = 'A report tells nothing about the base.';

/** The checks behind some markers. */
export interface BaseChecks<Check> {
  /** The check that can judge a marker, or else the reason why none can. */
  checkOf(marker: Marker): Check | string;
  /** Called only for a check with a problem that shows, on an unchanged line. */
  answerOf(check: Check): BaseAnswer;
  isHidden(marker: Marker): boolean;
}

/** Whether a tool or a server may have found a marker because of a change elsewhere. A server's hints have no tool. */
export function isJudgedByBase(marker: Marker): boolean {
  return isReported(marker) ? !marker.details?.isUnresolved : isMirrored(marker) && severityOf(marker) !== 'hint';
}

/** Which of one file's markers the branch has brought. */
export function answerOnBranch<Check extends object>(
  reply: BranchReply,
  markers: readonly Marker[],
  checks: BaseChecks<Check>,
): GitAnswer<boolean> {
  const byLines = answerOf(reply, markers);
  const { base } = reply;
  if (!base) return byLines;
  const values = new Map(byLines.values);
  const unjudged: Unjudged[] = [];
  const onOldLines = markers.filter((marker) => isJudgedByBase(marker) && !values.has(marker.id));
  // A server's diagnostic and the finding that it repeats both match the base's one finding.
  for (const ofOwner of groupBy(onOldLines, ({ owner }) => owner).values()) {
    for (const [check, problems] of groupBy(ofOwner, (marker) => checks.checkOf(marker))) {
      if (problems.every((marker) => checks.isHidden(marker))) continue;
      const answer = typeof check === 'string' ? noAnswer(check) : checks.answerOf(check);
      const reason = gapIn(answer, base);
      for (const marker of missingAmong(problems, answer.findings.get(base.path) ?? [], base)) {
        if (reason === undefined) values.set(marker.id, true);
        else if (!checks.isHidden(marker)) unjudged.push({ reason, severity: severityOf(marker) });
      }
    }
  }
  return { ...byLines, values, unjudged };
}

/** "2 errors on older lines are hidden, and may be new." */
export function describeUnjudged(problems: readonly Unjudged[]): string {
  const counts = SEVERITIES.flatMap((name) => {
    const { length } = problems.filter(({ severity = 'info' }) => severity === name);
    return length > 0 ? counted(length, name) : [];
  });
  return `${listed(counts)} on ${problems.length > 1 ? 'older lines are' : 'an older line is'} hidden, and may be new.`;
}

function gapIn({ gap, tops }: BaseAnswer, { path, top }: BaseFile): string | undefined {
  if (gap && (gap.files?.includes(path) ?? true)) return gap.reason;
  return tops.includes(top) ? undefined : 'The file and its check are in different repositories.';
}

/** The problems that the base lacks. Each of its findings stands for one problem, the nearest first. */
function missingAmong(problems: readonly Marker[], findings: readonly BaseFinding[], base: BaseFile): Marker[] {
  const byLine = groupBy(findings, ({ line }) => line);
  const taken = new Set<BaseFinding>();
  const isSame = sameProblemTest(base.top);
  const ownLineOf = (marker: Marker): BaseFinding[] => byLine.get(base.lineOf(marker)) ?? [];
  const searches = [
    (marker: Marker) => ownLineOf(marker).filter(({ column }) => column === marker.range?.startColumn),
    ownLineOf,
    (marker: Marker) => base.deletedLinesLike(marker).flatMap((line) => byLine.get(line) ?? []),
  ];
  return searches.reduce(
    (left, candidatesOf) =>
      left.filter((marker) => {
        const match = candidatesOf(marker).find((finding) => !taken.has(finding) && isSame(marker, finding));
        if (match) taken.add(match);
        return !match;
      }),
    [...problems],
  );
}

function sameProblemTest(top: string): (marker: Marker, finding: BaseFinding) => boolean {
  const comparable = memoize((message: string) => comparableMessage(message, top));
  const messageOf = (problem: MarkerDraft): string => comparable(descriptionOf(problem));
  const headlineOf = (problem: MarkerDraft): string => messageOf(problem).replace(/\n.*/s, '');
  return (marker, { attributes }) => {
    const [now, old] = [asProduced(marker), { type: 'problem', attributes }];
    // A warning that has become an error can fail a build, so it is new.
    const isSameFinding = (finding: MarkerDraft): boolean =>
      kindOf(finding) === kindOf(old) &&
      messageOf(finding) === messageOf(old) &&
      severityRank(finding.attributes) >= severityRank(attributes);
    if (!isMirrored(now)) return isSameFinding(now);
    if (now.twins) return asTwins(now).some(isSameFinding);
    // An extension chooses its own severity, and may add to the tool's words or leave some out.
    const [said, found] = [headlineOf(now), headlineOf(old)];
    return kindOf(now) === kindOf(old) && (said.includes(found) || found.includes(said));
  };
}
