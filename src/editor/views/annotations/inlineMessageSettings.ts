import * as vscode from 'vscode';
import { SEVERITIES } from '../../../core/model/markers/marker';
import type { MessageChoices } from '../../../core/presentation/annotations/inlineMessages';

interface MessageSettings extends MessageChoices {
  readonly isAtCursorOnly: boolean;
  /** How many milliseconds after the last key a line's message returns. */
  readonly delay: number;
}

const SECTION = 'markers.inlineMessages';
const DEFAULT_DELAY = 1000;
const MAX_DELAY = 60_000;

export function affectsMessages(event: vscode.ConfigurationChangeEvent): boolean {
  return event.affectsConfiguration(SECTION) || event.affectsConfiguration('markers.showHints');
}

/** VS Code does not validate settings.json, so a value of the wrong type falls back to the default. */
export function messageSettingsOf(document: vscode.TextDocument): MessageSettings {
  const settings = vscode.workspace.getConfiguration(SECTION, document);
  const showHints = vscode.workspace.getConfiguration('markers').get<boolean>('showHints', false);
  const listed = settings.get<unknown>('severities');
  const delay = settings.get<unknown>('delay');
  const chosen = SEVERITIES.filter((severity) => !Array.isArray(listed) || listed.includes(severity));
  return {
    severities: settings.get('enabled') === true ? chosen.filter((severity) => showHints || severity !== 'hint') : [],
    tintsLine: settings.get('tintLine') !== false,
    isAtCursorOnly: settings.get('lines') === 'cursor',
    delay: typeof delay === 'number' ? Math.min(delay, MAX_DELAY) : DEFAULT_DELAY,
  };
}

/** Writes to the settings scope that is in effect for the active editor, since a change elsewhere would not show. */
export function toggleMessages(): Thenable<void> {
  const settings = vscode.workspace.getConfiguration(SECTION, vscode.window.activeTextEditor?.document);
  const values = settings.inspect('enabled');
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const strongestFirst = [
    { value: values?.workspaceFolderLanguageValue, target: WorkspaceFolder, isForLanguage: true },
    { value: values?.workspaceLanguageValue, target: Workspace, isForLanguage: true },
    { value: values?.globalLanguageValue, target: Global, isForLanguage: true },
    { value: values?.workspaceFolderValue, target: WorkspaceFolder, isForLanguage: false },
    { value: values?.workspaceValue, target: Workspace, isForLanguage: false },
  ];
  const { target = Global, isForLanguage = false } = strongestFirst.find(({ value }) => value !== undefined) ?? {};
  return settings.update('enabled', settings.get('enabled') !== true, target, isForLanguage);
}
