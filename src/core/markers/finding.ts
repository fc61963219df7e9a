import type { TextEdit } from '../text/range';
import type { MarkerDraft } from './marker';

export interface Fix {
  readonly label: string;
  /** Their text has `\n` between its lines, whatever the file has. */
  readonly edits: readonly TextEdit[];
}

/** What a scan found in a text. */
export interface Finding extends MarkerDraft {
  /** Present only if the scan was asked for fixes. */
  readonly fixes?: readonly Fix[];
  /** In a notebook: the cell that its ranges count in, from 1. */
  readonly cell?: number;
}
