import { readFileSync } from 'node:fs';

/** A notebook as Jupyter writes it. A cell is its Python source, or the keys of any cell. */
export function ipynb(...cells): string {
  const written = cells.map((cell) => ({
    cell_type: 'code',
    execution_count: null,
    metadata: {},
    outputs: [],
    ...(typeof cell === 'string' ? { source: cell.match(/[^\n]*\n|[^\n]+/g) ?? [] } : cell),
  }));
  const metadata = { language_info: { name: 'python' } };
  return `${JSON.stringify({ cells: written, metadata, nbformat: 4, nbformat_minor: 2 }, null, 1)}\n`;
}

/** The text of each cell, as it is on the disk. */
export const sourcesOn = (uri) =>
  JSON.parse(readFileSync(uri.fsPath, 'utf8')).cells.map(({ source }) => [source].flat().join(''));
