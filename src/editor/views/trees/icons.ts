import * as vscode from 'vscode';
import type { Glyph } from '../../../core/listings/glyph';

export function iconOf({ icon, color }: Glyph): vscode.ThemeIcon {
  return new vscode.ThemeIcon(icon, color === undefined ? undefined : new vscode.ThemeColor(color));
}
