// The messages between the extension and the table's webview. The webview only draws: the extension holds the
// rows, the folding and the selection.
import type { RowIcon } from '../listings/rowIcon';

/** Identifies a row. Its index may have changed by the time that a message arrives. */
export interface RowKey {
  readonly kind: 'group' | 'marker';
  readonly id: string;
}

interface RowBase extends RowKey {
  readonly selected: boolean;
  readonly rowIcon?: RowIcon | undefined;
  /** Separated by spaces, for the `when` clauses of menus. */
  readonly traits: string;
}

export interface GroupRow extends RowBase {
  readonly kind: 'group';
  readonly label: string;
  readonly count: string;
  readonly depth: number;
  readonly expanded: boolean;
}

export interface MarkerRow extends RowBase {
  readonly kind: 'marker';
  /** One for each column. */
  readonly cells: readonly string[];
  /** Present if the row has a checkbox. */
  readonly done?: boolean | undefined;
}

export type Row = GroupRow | MarkerRow;

export interface ColumnHeader {
  readonly field: string;
  readonly name: string;
  /** In pixels, if the user has chosen one. */
  readonly width?: number | undefined;
  readonly sort?: 'ascending' | 'descending' | undefined;
}

export interface RowWindow {
  readonly first: number;
  readonly count: number;
}

/** All that the webview needs to draw one span. */
export interface Frame {
  readonly title: string;
  /** "12 of 340" */
  readonly count: string;
  /** Names the filters and the search that are on. */
  readonly narrowing: string;
  /** Such as that files have changed since the check. */
  readonly notes: string;
  readonly allHidden: boolean;
  readonly columns: readonly ColumnHeader[];
  /** How many levels of groups there are. */
  readonly levels: number;
  readonly rowCount: number;
  readonly first: number;
  readonly rows: readonly Row[];
  readonly cursor: number | undefined;
}

export type ToTable =
  | { readonly kind: 'frame'; readonly frame: Frame; readonly scrollTo: 'cursor' | 'top' | undefined }
  | { readonly kind: 'search'; readonly text: string }
  | { readonly kind: 'focus' }
  /** The page answers with `hasFocus` once it has the focus. */
  | { readonly kind: 'awaitFocus' };

/** What moving the cursor to a row does to the selection. */
export type SelectMode = 'only' | 'toggle' | 'extend' | 'keep';

/** Messages that change the cursor, the selection or the folding, and nothing else. */
export type Gesture =
  | { readonly kind: 'select'; readonly row: RowKey; readonly mode: SelectMode }
  | { readonly kind: 'move'; readonly by: number; readonly mode: SelectMode }
  | { readonly kind: 'selectAll' | 'selectNone' | 'collapse' | 'expand' | 'collapseAll' | 'expandAll' };

export type FromTable =
  | Gesture
  | { readonly kind: 'ready' | 'hasFocus' | 'clearFilters' | 'copy' }
  | { readonly kind: 'show'; readonly span: RowWindow }
  | { readonly kind: 'focus'; readonly onRows: boolean }
  /** Acts on the row at the cursor. On a group, every action folds or unfolds it. */
  | { readonly kind: 'activate'; readonly action: 'reveal' | 'goTo' | 'tickOrReveal' }
  | { readonly kind: 'setDone'; readonly id: string; readonly done: boolean }
  | { readonly kind: 'search'; readonly text: string }
  | { readonly kind: 'sort'; readonly field: string }
  | { readonly kind: 'resize'; readonly widths: readonly (readonly [field: string, width: number | null])[] }
  /** `by` counts visible columns. */
  | { readonly kind: 'reorder'; readonly field: string; readonly by: number };
