import * as vscode from 'vscode';
import type { Problem } from '../../../core/fixes/problemMatching';
import { isMirrored, isReported, type Marker } from '../../../core/model/markers/marker';
import { rangesMeet, sameRange } from '../../../core/model/text/range';
import { areTwins } from '../../../core/sources/tools/duplicateProblems';
import { kindOf } from '../../../core/sources/tools/sourcesAndCodes';
import type { Workbench } from '../../config/workbench';
import { draftOf, ownDiagnostics } from '../../host/diagnostics';
import { fromEditorRange } from '../../host/ranges';

/** A diagnostic as code action providers see it now. */
export interface LiveProblem extends Problem {
  readonly diagnostic: vscode.Diagnostic;
}

const converted = new WeakMap<vscode.Diagnostic, LiveProblem>();

export function liveProblemsIn({ resources }: Workbench, { uri }: vscode.TextDocument): LiveProblem[] {
  return vscode.languages.getDiagnostics(uri).map((diagnostic) => {
    const known = converted.get(diagnostic);
    const range = fromEditorRange(diagnostic.range);
    if (known && sameRange(known.range, range)) return known;
    const problem = { diagnostic, range, kind: kindOf(draftOf(diagnostic, resources)), message: diagnostic.message };
    converted.set(diagnostic, problem);
    return problem;
  });
}

/**
 * The live problems that may correspond to a marker, the likeliest first. Providers build their edits from the
 * diagnostic's range, so a diagnostic that is not at the marker's current range is left out.
 */
export function liveProblemsOf(workbench: Workbench, stale: Marker, document: vscode.TextDocument): LiveProblem[] {
  const marker = workbench.store.get(stale.id) ?? stale;
  const { range } = marker;
  if (!range) return [];
  const near = liveProblemsIn(workbench, document).filter((one) => rangesMeet(one.range, range));
  const rank = (one: LiveProblem): number =>
    Number(one.range.startColumn === range.startColumn) * 2 +
    Number(one.message === (marker.original ?? marker.attributes).message);
  const foreign = near.filter(({ diagnostic }) => !ownDiagnostics.has(diagnostic)).sort((a, b) => rank(b) - rank(a));
  if (isMirrored(marker)) return foreign.filter((one) => sameRange(one.range, range) && one.kind === kindOf(marker));

  // A report may know only where its finding starts; the extension that reports it live knows its fixes.
  const twins = foreign.filter(({ diagnostic }) => areTwins(draftOf(diagnostic, workbench.resources), marker));
  if (twins.length > 0 || isReported(marker)) return twins;
  return near.filter(({ diagnostic }) => ownDiagnostics.get(diagnostic) === marker.id);
}
