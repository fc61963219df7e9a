import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import { ALL_CELLS, cellOf } from '../markers/notebookCells';
import type { Resource } from '../markers/resource';
import { LineIndex, splitLines } from '../text/lines';
import { cellsOf } from './ipynb';

/** The text of a cell, or of all cells, taken from the notebook's JSON. */
export function sourceIn(notebook: string, resource: Resource): string | undefined {
  const sources = cellsOf(notebook)?.map(({ source }) => source);
  return resource.endsWith(ALL_CELLS) ? sources?.join('\n') : sources?.[(cellOf(resource) ?? 0) - 1];
}

/**
 * A notebook's text with new sources for some cells. All else stays as it was written.
 * @param sources by cell number, from 1
 */
export function withSources(notebook: string, sources: ReadonlyMap<number, string>): string {
  const nodes = sourceNodesOf(notebook);
  let text = notebook;
  for (const [place, source] of [...sources].sort(([a], [b]) => b - a)) {
    const node = nodes[place - 1];
    if (!node) throw new Error(`Cell ${place} has no source.`);
    text = text.slice(0, node.offset) + written(source, node, notebook) + text.slice(node.offset + node.length);
  }
  return text;
}

/** For each line of each cell in turn, the line of the notebook's file that holds it. */
export function fileLinesOf(notebook: string): number[] {
  const index = new LineIndex(notebook);
  return sourceNodesOf(notebook).flatMap((node) => {
    const lineOf = (piece: Node | undefined): number => index.positionAt(piece?.offset ?? 0).line;
    const lines = [lineOf(node)];
    for (const piece of node?.children ?? (node ? [node] : [])) {
      // Each string of the array continues the line that the previous string left open.
      if (typeof piece.value === 'string') lines.splice(-1, 1, ...splitLines(piece.value).map(() => lineOf(piece)));
    }
    return lines;
  });
}

function sourceNodesOf(notebook: string): (Node | undefined)[] {
  const root = parseTree(notebook);
  const cells = root && (findNodeAtLocation(root, ['cells']) ?? findNodeAtLocation(root, ['worksheets', 0, 'cells']));
  return (cells?.children ?? []).map(
    (cell) => findNodeAtLocation(cell, ['source']) ?? findNodeAtLocation(cell, ['input']),
  );
}

/** Serialises a source as a string or an array of lines, in the layout of the node that it replaces. */
function written(source: string, { type, offset, length, children = [] }: Node, notebook: string): string {
  if (type !== 'array') return JSON.stringify(source);
  const [first, last] = [children[0], children.at(-1)];
  const opening = first ? notebook.slice(offset + 1, first.offset) : '';
  const closing = last ? notebook.slice(last.offset + last.length, offset + length - 1) : '';
  const lines = source.match(/[^\n]*\n|[^\n]+/g)?.map((line) => JSON.stringify(line));
  return lines ? `[${opening}${lines.join(`,${opening}`)}${closing}]` : '[]';
}
