import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import { summaryOf, type FixVerdict, type ProblemAfterFix } from '../../core/fixes/fixVerdict';
import { descriptionOf, type Marker } from '../../core/model/markers/marker';
import { counted, oneLine } from '../../core/model/text/wording';
import { addressOf } from '../../core/presentation/listings/labels';
import type { Workbench } from '../config/workbench';
import { inform, warn, withoutIcons } from '../host/messages';
import { revealPlace } from '../views/reveal';
import { canRetry, type Resolution, type Skip } from './resolution';

interface FixResult {
  readonly resolution: Resolution;
  readonly verdict: FixVerdict;
  readonly skipped: readonly Skip[];
  /** Absent if no file has changed. */
  readonly undo: (() => Promise<void>) | undefined;
  /** Applies the fix to more markers, under the same undo. */
  readonly fixMore: (markers: readonly Marker[]) => Promise<void>;
}

/** Shows the result of a fix, with buttons for what the user may want next. */
export async function showFixResult(workbench: Workbench, result: FixResult): Promise<void> {
  const { resolution, verdict, skipped, undo, fixMore } = result;
  const current = (skips: readonly Skip[]): Marker[] =>
    skips.flatMap(({ marker }) => workbench.store.get(marker.id) ?? []);
  const undecided = skipped.filter(({ marker }) => resolution.ambiguityOf?.(marker));
  const isAmiss = verdict.remaining.length + verdict.appeared.length > 0;

  const actions = new Map<string, () => unknown>();
  if (undo && verdict.broken.length > 0) actions.set('Undo', undo);
  if (undecided.length > 0) actions.set('Choose…', async () => fixMore(await decide(resolution, current(undecided))));
  const rest = (): Marker[] => current(skipped.filter(canRetry));
  if (rest().length > 0) actions.set('Fix the Rest', () => fixMore(rest()));
  if (isAmiss || skipped.length + verdict.unconfirmed.length > 0) actions.set('Show', () => show(workbench, result));
  if (undo) actions.set('Undo', undo);
  const button = await (isAmiss ? warn : inform)(summaryOf(verdict, skipped), ...actions.keys());
  await actions.get(button ?? '')?.();
}

/** Asks once for each name which of its fixes is meant. Resolves to the markers of the names that were answered. */
async function decide(resolution: Resolution, markers: readonly Marker[]): Promise<Marker[]> {
  const leave = { label: 'Leave as It Is', choose: undefined };
  const ambiguities = markers.flatMap((marker) => {
    const ambiguity = resolution.ambiguityOf?.(marker);
    return ambiguity ? [{ marker, ...ambiguity }] : [];
  });
  const decided: Marker[] = [];
  for (const [name, alike] of groupBy(ambiguities, (ambiguity) => ambiguity.name)) {
    const options = (alike[0]?.options ?? []).map(({ label, choose }) => ({ label: withoutIcons(label), choose }));
    const title = `Fix for “${oneLine(name, 60)}”: ${counted(alike.length, 'problem')}`;
    const picked = await vscode.window.showQuickPick([...options, leave], { title, ignoreFocusOut: true });
    if (!picked) break;
    picked.choose?.();
    if (picked !== leave) decided.push(...alike.map(({ marker }) => marker));
  }
  return decided;
}

async function show(workbench: Workbench, { verdict, skipped }: FixResult): Promise<void> {
  const now = (marker: Marker): Marker => workbench.store.get(marker.id) ?? marker;
  const itemOf = (problem: ProblemAfterFix, detail: string) => ({
    problem,
    label: withoutIcons(oneLine(descriptionOf(problem))),
    description: withoutIcons(addressOf(problem, workbench.resources.folders)),
    detail: withoutIcons(detail),
  });
  const items = [
    ...verdict.appeared.map((problem) => itemOf(problem, 'New since the fix.')),
    ...verdict.remaining.map((problem) => itemOf(problem, 'Still there after its fix.')),
    ...skipped.map(({ marker, reason }) => itemOf(now(marker), `Skipped. ${reason}`)),
    ...verdict.unconfirmed.map((marker) => itemOf(now(marker), 'Changed, but not confirmed.')),
  ];
  const options = { title: 'After the Fix', matchOnDescription: true, matchOnDetail: true };
  const problem = (await vscode.window.showQuickPick(items, options))?.problem;
  if (problem) await revealPlace(workbench, problem.resource, () => problem.range, {});
}
