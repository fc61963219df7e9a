import * as vscode from 'vscode';
import { isAiAction, onlyShows, shapeOf, type Titled } from '../../../core/fixes/actionTitles';
import { isObject } from '../../../core/unknownValues';
import type { Resources } from '../../host/resources';
import { readEdit, type ForeignEdit } from '../foreignEdit';

/** What VS Code answers with. Providers of the older kind give bare commands. */
export type RawAction = vscode.CodeAction | vscode.Command;

/** Another extension's quick fix for one problem. It may have no edits until it is resolved. */
export interface OfferedAction extends Titled, ForeignEdit {
  /** Absent for actions that VS Code leaves out when asked for quick fixes alone. */
  readonly kind: string | undefined;
  readonly isPreferred: boolean;
  readonly command: vscode.Command | undefined;
}

/** Undefined for refactorings, AI actions, links to documentation and our own actions. */
export function offeredActionOf(raw: RawAction, subject: string, resources: Resources): OfferedAction | undefined {
  const { title, kind, edit, command, isPreferred = false } = asAction(raw);
  if (kind && !vscode.CodeActionKind.QuickFix.contains(kind)) return undefined;
  if (command?.command.startsWith('markers.') || isAiAction(title, [kind?.value ?? '', ...commandIdsIn(command)]))
    return undefined;
  if (command && !edit && onlyShows(title, command.command)) return undefined;

  return {
    title,
    shape: shapeOf(title, subject),
    subject: subject.trim(),
    kind: kind?.value,
    isPreferred,
    command,
    ...readEdit(edit, resources),
  };
}

export function asAction(
  raw: RawAction,
): Pick<vscode.CodeAction, 'title' | 'kind' | 'edit' | 'command' | 'isPreferred'> {
  return isCommand(raw) ? { title: raw.title, command: raw } : raw;
}

/** A key that is equal for duplicates of one action. */
export function identityOf({ title, edits, operations, command }: OfferedAction): string {
  return JSON.stringify([title, edits, operations, !edits && command && argumentsOf(command)]);
}

export function isOnlyCommand({ command, edits, operations, isIncomplete }: OfferedAction): boolean {
  return command !== undefined && !edits?.length && operations.length === 0 && !isIncomplete;
}

/** Whether a command is told which file to work on. */
export function namesDocument(command: vscode.Command, { uri }: vscode.TextDocument): boolean {
  const written = argumentsOf(command);
  return [uri.toString(), uri.path].some((name) => written.includes(JSON.stringify(name)));
}

function argumentsOf(command: vscode.Command): string {
  try {
    return JSON.stringify(command.arguments ?? []);
  } catch {
    // Arguments may be any objects, even circular ones.
    return '';
  }
}

function isCommand(raw: RawAction): raw is vscode.Command {
  return typeof raw.command === 'string';
}

/** TypeScript wraps its AI commands in a composite one. */
function commandIdsIn(command: vscode.Command | undefined): string[] {
  const inner = (command?.arguments ?? []).flatMap((argument: unknown) =>
    isObject(argument) && typeof argument.command === 'string' ? [argument.command] : [],
  );
  return command ? [command.command, ...inner] : [];
}
