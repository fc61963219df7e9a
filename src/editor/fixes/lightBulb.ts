import * as vscode from 'vscode';
import { isMirrored, type Marker } from '../../core/model/markers/marker';
import { rangesMeet } from '../../core/model/text/range';
import { formatNumber } from '../../core/model/text/wording';
import { originOf } from '../../core/presentation/listings/labels';
import { mayHaveFix } from '../../core/registry/declaredFixes';
import { isHidden } from '../../core/views/suppression';
import type { Workbench } from '../config/workbench';
import { ownDiagnostics } from '../host/diagnostics';
import { fromEditorRange } from '../host/ranges';
import type { ToolProblems } from '../sources/tools/toolProblems';
import type { CodeActionRequests } from './codeActions/requests';
import type { Fixes } from './fixes';
import type { FixRequest } from './fixFlow';
import type { Resolution } from './resolution';

/**
 * Puts our own fixes on the light bulb, for one marker, its file and the workspace, and adds "Fix all like this…". VS
 * Code calls it at every cursor move, so it must not ask other extensions or search the workspace.
 */
export function registerLightBulb(
  workbench: Workbench,
  fixes: Fixes,
  problems: ToolProblems,
  requests: CodeActionRequests,
): vscode.Disposable {
  const provider: vscode.CodeActionProvider = {
    async provideCodeActions(document, selection, context) {
      if (requests.isPending(document.uri, selection)) return [];
      const { store, texts, configuration } = workbench;
      const range = fromEditorRange(selection);
      const markers = store
        .at(texts.resourceOf(document))
        .filter(
          (marker) => marker.range && rangesMeet(marker.range, range) && !isHidden(marker, configuration.registry),
        );
      // A tool's server puts the same fixes there itself.
      const resolutions = (await fixes.immediateResolutionsFor(markers)).filter(
        ({ covered, isFromTool }) => !(isFromTool && covered.every(isMirrored)),
      );
      const repeated = markers.filter(
        (one) => mayHaveFix(one, configuration.registry) && (fixes.kinds.hasOthers(one) || problems.mayKnowMore(one)),
      );
      return [
        ...resolutions.flatMap((resolution) => actionsOf(resolution, context.diagnostics)),
        ...(repeated.length > 0
          ? [action('Fix all like this…', 'markers.fixAll', { markerIds: idsOf(repeated) })]
          : []),
      ];
    },
  };
  return vscode.languages.registerCodeActionsProvider('*', provider, {
    providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
  });
}

function actionsOf(resolution: Resolution, diagnostics: readonly vscode.Diagnostic[]): vscode.CodeAction[] {
  const { label, covered } = resolution;
  const askedIds = idsOf(covered);
  return titlesOf(resolution).map(([reach, title]) => {
    const result = action(title, 'markers.applyFix', { label, askedIds, reach } satisfies FixRequest);
    result.diagnostics = diagnostics.filter((diagnostic) => askedIds.includes(ownDiagnostics.get(diagnostic) ?? ''));
    result.isPreferred = reach === 'marker' && !resolution.isIgnoring;
    return result;
  });
}

/** A wider reach is offered only if it may cover more. */
function titlesOf(resolution: Resolution): [FixRequest['reach'], string][] {
  const { label, covered, hasExactCandidates } = resolution;
  if (resolution.isIgnoring) return [['marker', `${label}: ${covered.map(originOf)[0]}`]];
  if (!hasExactCandidates) {
    return [
      ['marker', label],
      ['file', `${label} (all in file)`],
      ['workspace', `${label} (all in workspace)`],
    ];
  }
  const everywhere = resolution.candidates();
  const inFile = everywhere.filter((marker) => marker.resource === covered[0]?.resource).length;
  const titles: [FixRequest['reach'], string][] = [['marker', label]];
  if (inFile > covered.length) titles.push(['file', `${label} (all ${formatNumber(inFile)} in file)`]);
  if (everywhere.length > inFile)
    titles.push(['workspace', `${label} (all ${formatNumber(everywhere.length)} in workspace)`]);
  return titles;
}

function action(title: string, command: string, argument: object): vscode.CodeAction {
  const result = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
  result.command = { title, command, arguments: [argument] };
  return result;
}

function idsOf(markers: readonly Marker[]): string[] {
  return markers.map(({ id }) => id);
}
