import { isUtf8 } from 'node:buffer';
import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { forEachParallel } from '../../../core/concurrency';
import type { RequestedFixes } from '../../../core/fixes/fixChoice';
import { ignoreEdits } from '../../../core/fixes/ignoreComments';
import { mergeEdits } from '../../../core/fixes/mergeEdits';
import { fixWithTools } from '../../../core/fixes/toolFixes';
import { ruleCodeOf } from '../../../core/fixes/toolSandbox';
import type { Marker } from '../../../core/model/markers/marker';
import { fileOf, isInNotebook } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { applyEdits } from '../../../core/model/text/applyEdits';
import { bomOf, withoutBom } from '../../../core/model/text/byteOrderMark';
import { editsBetween } from '../../../core/model/text/difference';
import { rangeOf } from '../../../core/model/text/range';
import { resolveCheck } from '../../../core/sources/tools/resolveCheck';
import type { Workbench } from '../../config/workbench';
import { rereadIfVisible } from '../../host/activeEditorSwitch';
import { writeBytes } from '../../host/fileBytes';
import type { Job } from '../../host/jobs';
import { byKey, type Check } from '../../sources/tools/checkSetup';
import type { Checks } from '../../sources/tools/index';
import { byPath, partIn, readToolTexts, withParts, type ToolText } from '../../sources/tools/toolInputTexts';
import { isOf, type CheckedProblem } from '../../sources/tools/toolProblems';
import { OVERLAPS, skip, skipAll, type EditFix, type PreparedFix } from '../resolution';

const NO_TEXT = 'Its file cannot be read. If it is a notebook, save it first.';
const UNCHANGED = 'Its tool left the file as it is.';

interface ToolFixRequest extends Omit<RequestedFixes, 'wanted'> {
  readonly wanted: readonly CheckedProblem[];
  /** Fixes that need no tool, each within one file. They are applied first. */
  readonly first?: readonly EditFix[];
  /** Further checks, which fix the problems that the wanted fixes cause in their files. */
  readonly fixers?: readonly Check[];
}

/** Has tools fix a copy of the current texts, and gives the difference as one fix for each file. */
export async function prepareWithTools(
  workbench: Workbench,
  { problems, runs }: Checks,
  { wanted, first = [], fixers = [], ...wish }: ToolFixRequest,
  { signal }: Job,
): Promise<PreparedFix[]> {
  const { edits, accepted, overlapping } = mergeEdits(first);
  const markers = [...accepted.flatMap((fix) => fix.markers), ...wanted.map(({ marker }) => marker)];
  const byFile = groupBy(markers, ({ resource }) => fileOf(resource));
  const texts = await readToolTexts(workbench, byFile.keys());
  const start = [...texts.values()].map((one) => {
    const edited = [...one.parts].filter(([part]) => edits.has(part));
    const parts = edited.map(([part, { text }]) => [part, applyEdits(text, edits.get(part) ?? [])] as const);
    return { ...one, text: withParts(one, new Map(parts)) };
  });

  // A server's diagnostic may have replaced a wanted problem's marker by now, under another id.
  const known = new Set(wanted.flatMap(({ ids }) => ids));
  const all = [...wanted, ...problems.within(texts.keys()).filter(({ ids }) => !ids.some((id) => known.has(id)))];
  const checks = byKey([...wanted.map(({ check }) => check), ...fixers]);
  const work = await Promise.all(
    [...checks.values()].map(async (check) => ({
      tool: await runs.accessTo(check, signal),
      problems: all.filter(isOf(check)),
    })),
  );
  const ids = new Set(wanted.map(({ marker }) => marker.id));
  const fixed = await fixWithTools(work, { ...wish, wanted: ids }, byPath(texts.values()), byPath(start));
  signal.throwIfAborted();
  for (const failure of fixed.failures) workbench.log.warn(failure);

  const earlier = groupBy(accepted, ({ markers: [marker] }) => fileOf(marker?.resource ?? ''));
  const fixesIn = ([file, inFile]: [Resource, Marker[]]): PreparedFix[] => {
    const before = texts.get(file);
    if (!before) return inFile.map((marker) => skip(marker, NO_TEXT));
    const refused = inFile.flatMap((marker) => {
      const reason = fixed.refused.get(marker.id);
      return reason === undefined ? [] : skip(marker, reason);
    });
    const rest = inFile.filter(({ id }) => !fixed.refused.has(id));
    const after = fixed.texts.get(before.path) ?? before.text;
    if (after === before.text || rest.length === 0) return [...refused, ...rest.map((one) => skip(one, UNCHANGED))];
    const basis = [...before.parts.values(), ...(earlier.get(file) ?? []).flatMap((fix) => fix.basis)];
    return [...refused, { kind: 'edit', markers: rest, basis, ...changesOf(workbench, before, after) }];
  };
  return [...[...byFile].flatMap(fixesIn), ...overlapping.flatMap((fix) => skipAll(fix, OVERLAPS))];
}

/** Line ends and the byte-order mark belong to a whole document, so no edit can change them. */
function changesOf(
  workbench: Workbench,
  { file, text, parts }: ToolText,
  after: string,
): Pick<EditFix, 'edits' | 'lineEnds' | 'afterwards'> {
  const edits = [...parts].flatMap(([resource, { text: old }]) =>
    editsBetween(withLf(old), withLf(partIn(after, resource) ?? old)).map((edit) => ({ ...edit, resource })),
  );
  if (!parts.has(file)) return { edits };
  const [oldEnds, newEnds] = [lineEndsIn(text), lineEndsIn(after)];
  const [end] = newEnds;
  const isMixed = oldEnds.length > 1 || newEnds.length > 1;
  return {
    edits: edits.length > 0 ? edits : [{ resource: file, range: rangeOf(0, 0, 0, 0), text: '' }],
    lineEnds: end && newEnds.length === 1 && oldEnds.join() !== end ? new Map([[file, end]]) : undefined,
    afterwards: isMixed || bomOf(text) !== bomOf(after) ? [() => writeExactly(workbench, file, after)] : undefined,
  };
}

/** Writes the tool's byte-order mark and mixed line ends to a saved file. An unsaved document cannot hold them. */
async function writeExactly({ texts, fileEvents }: Workbench, file: Resource, text: string): Promise<void> {
  const uri = texts.uriOf(file);
  const bytes = Buffer.from(await vscode.workspace.fs.readFile(uri));
  if (texts.documentOf(file)?.isDirty || !isUtf8(bytes)) return;
  const saved = withoutBom(bytes.toString());
  // A save action may have changed more.
  const wanted = withLf(saved) === withLf(withoutBom(text)) ? text : bomOf(text) + saved;
  if (wanted === bytes.toString()) return;
  await writeBytes(uri, wanted);
  fileEvents.note(uri, 'changed');
  await rereadIfVisible(texts.documentOf(file));
}

function lineEndsIn(text: string): string[] {
  return [...new Set(text.match(/\r?\n/g))];
}

function withLf(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

const PARALLEL_FILES = 32;

/** Prepares the comments that make a tool ignore some problems. */
export async function prepareIgnoring(
  { texts }: Workbench,
  problems: readonly CheckedProblem[],
): Promise<PreparedFix[]> {
  const prepared: PreparedFix[] = [];
  const byResource = groupBy(problems, ({ marker }) => marker.resource);
  await forEachParallel(byResource, PARALLEL_FILES, async ([resource, inFile]) => {
    const [snapshot, [first]] = [await texts.read(resource), inFile];
    if (typeof snapshot === 'string' || !first)
      return void prepared.push(...inFile.map(({ marker }) => skip(marker, 'The file cannot be read.')));
    // The tools that read notebooks read their Python cells.
    const path = isInNotebook(resource) ? 'cell.py' : first.path;
    const places = inFile.map(({ finding }) => ({
      code: ruleCodeOf(finding),
      range: finding.range ?? rangeOf(0, 0, 0, 0),
    }));
    const results = ignoreEdits(resolveCheck(first.check.declaration), path, snapshot.text, places);
    inFile.forEach(({ marker }, index) => {
      const found = results[index] ?? [];
      if (typeof found === 'string') return void prepared.push(skip(marker, found));
      const edits = found.map((edit) => ({ ...edit, resource }));
      prepared.push({ kind: 'edit', markers: [marker], edits, basis: [snapshot] });
    });
  });
  return prepared;
}
