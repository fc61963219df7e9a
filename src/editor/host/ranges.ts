import * as vscode from 'vscode';
import { rangeOf, type Range } from '../../core/model/text/range';

export function fromEditorRange({ start, end }: vscode.Range): Range {
  return rangeOf(start.line, start.character, end.line, end.character);
}

export function toEditorRange(range: Range): vscode.Range {
  return new vscode.Range(range.startLine, range.startColumn, range.endLine, range.endColumn);
}
