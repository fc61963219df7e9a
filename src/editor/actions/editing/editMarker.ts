import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import type { AttributeChanges } from '../../../core/model/markers/attributes';
import {
  attributeText,
  isUserEditable,
  PRIORITIES,
  priorityOf,
  SEVERITIES,
  type AttributeValue,
  type Marker,
} from '../../../core/model/markers/marker';
import type { TypeHierarchy } from '../../../core/model/markers/typeHierarchy';
import { rangeOf, type TextEdit } from '../../../core/model/text/range';
import { counted, oneLine } from '../../../core/model/text/wording';
import { isCheckbox } from '../../../core/registry/taskMarkers';
import { boxOf } from '../../../core/sources/tasks/checkboxes';
import { messageOf } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { editFile } from '../../host/editFile';
import { choose, inform, warn, withoutIcons } from '../../host/messages';
import type { UserMarkers } from '../../keeping/userMarkers';
import type { Targets } from '../../views/commandTargets';
import { offerUndo, restoreAttributes } from './offerUndo';

type Question = (first: Marker) => Promise<AttributeChanges | undefined>;

/** Commands that change the attributes of the user's own markers. */
export function registerEditCommands(
  workbench: Workbench,
  targets: Targets,
  userMarkers: UserMarkers,
): vscode.Disposable {
  /** Asks about the first marker, and applies the answer to all. */
  const edit = async (args: readonly unknown[], ask: Question): Promise<void> => {
    const markers = editableOf(targets.markersOf(args));
    const changes = markers[0] && (await ask(markers[0]));
    if (!changes) return;
    await Promise.all(markers.map(({ id }) => userMarkers.update(id, changes)));
    const names = Object.keys(changes);
    // The prompt showed only the first marker's value, so offer Undo if other values were overwritten.
    const hadUnseenValue = ({ attributes }: Marker): boolean =>
      names.some((name) => ![undefined, changes[name], markers[0]?.attributes[name]].includes(attributes[name]));
    if (markers.some(hadUnseenValue))
      offerUndo(`Changed ${counted(markers.length, 'marker')}.`, () =>
        restoreAttributes(workbench, userMarkers, markers, names),
      );
  };
  const tick = async (markers: readonly Marker[], done: boolean): Promise<void> => {
    const boxes = markers.filter(isCheckbox);
    const own = boxes.length > 0 ? markers.filter(isUserEditable) : editableOf(markers);
    await Promise.all([
      tickCheckboxes(workbench, boxes, done),
      ...own.map(({ id }) => userMarkers.update(id, { done })),
    ]);
  };
  return registerCommands({
    editMessage: (...args) => edit(args, askMessage),
    setPriority: (...args) => edit(args, askPriority),
    editAttributes: (...args) => edit(args, (marker) => askAttribute(marker, workbench.configuration.registry.types)),
    setDone: (target, done) => tick(targets.markersOf([target]), done === true),
    toggleDone: (...args) => {
      const markers = targets.markersOf(args);
      const first = markers.find((marker) => isCheckbox(marker) || isUserEditable(marker));
      return tick(markers, first?.attributes.done !== true);
    },
  });
}

/** The markers that the user may change. If there are none, tells the user why. */
export function editableOf(markers: readonly Marker[]): Marker[] {
  const editable = markers.filter(isUserEditable);
  if (markers.length === 0) void inform('There is no marker here.');
  else if (editable.length === 0) void inform('Only markers that were added by hand can be changed or deleted.');
  return editable;
}

const askMessage: Question = async (marker) => {
  const message = await vscode.window.showInputBox({ title: 'Edit Message', value: attributeText(marker, 'message') });
  return message === undefined ? undefined : { message: message.trim() || null };
};

const askPriority: Question = (marker) => askOneOf('priority', PRIORITIES, priorityOf(marker));

async function askOneOf(
  name: string,
  values: readonly string[],
  current: unknown,
): Promise<AttributeChanges | undefined> {
  const choices = values.map((id) => ({
    id,
    label: id.charAt(0).toUpperCase() + id.slice(1),
    icon: id === current && 'check',
  }));
  const value = await choose(choices, `Choose a ${name}`, undefined);
  return value === undefined ? undefined : { [name]: value };
}

async function askAttribute(marker: Marker, types: TypeHierarchy): Promise<AttributeChanges | undefined> {
  const items = Object.entries(marker.attributes).map(([name, value]) => ({
    name,
    label: withoutIcons(name),
    description: withoutIcons(oneLine(String(value))),
  }));
  const picked = await vscode.window.showQuickPick([...items, { name: undefined, label: '$(add) New Attribute…' }], {
    title: 'Edit Attributes',
  });
  const name =
    picked && (picked.name ?? (await vscode.window.showInputBox({ prompt: 'The attribute’s name' }))?.trim());
  if (!name) return undefined;
  if (name === 'priority') return askPriority(marker);
  if (name === 'severity') return askOneOf(name, SEVERITIES, marker.attributes.severity);
  if (name === 'note' && types.isSubtype(marker.type, 'bookmark')) {
    // An input box would join its lines.
    await vscode.commands.executeCommand('markers.editBookmarkNote', { markerIds: [marker.id] });
    return undefined;
  }

  const value = attributeText(marker, name);
  const text = await vscode.window.showInputBox({
    title: name,
    value,
    prompt: 'Leave it empty to remove the attribute.',
  });
  if (text === undefined) return undefined;
  const isText = typeof marker.attributes[name] === 'string' || ['message', 'code', 'source'].includes(name);
  return { [name]: text === '' ? null : isText ? text : typedValueOf(text) };
}

function typedValueOf(text: string): AttributeValue {
  if (text === 'true' || text === 'false') return text === 'true';
  return String(Number(text) | 0) === text ? Number(text) : text;
}

/** Sets the boxes of Markdown tasks. The markers follow once a scan has seen the new text. */
async function tickCheckboxes(workbench: Workbench, markers: readonly Marker[], done: boolean): Promise<void> {
  const { store, resources } = workbench;
  let missed = 0;
  const editOf = (task: Marker, document: vscode.TextDocument): TextEdit[] => {
    const box = boxOf(store.get(task.id) ?? task, (line) =>
      line < document.lineCount ? document.lineAt(line).text : '',
    );
    if (!box) missed++;
    if (!box || box.done === done) return [];
    return [{ range: rangeOf(box.line, box.column + 1, box.line, box.column + 2), text: done ? 'x' : ' ' }];
  };
  for (const [resource, tasks] of groupBy(markers, (marker) => marker.resource)) {
    try {
      await editFile(workbench, resource, (document) => tasks.flatMap((task) => editOf(task, document)));
    } catch (error) {
      void warn(`Could not change ${resources.folders.placeOf(resource).label}. ${messageOf(error)}`);
    }
  }
  if (missed > 0) void warn(`Left ${counted(missed, 'task')} alone, because the text has changed.`);
}
