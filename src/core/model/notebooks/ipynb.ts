import { isObject, tryParseJson } from '../../unknownValues';

export interface Cell {
  /** A VS Code language id. */
  readonly language: string;
  readonly source: string;
}

const ALIASES = new Map([
  ['c++', 'cpp'],
  ['c#', 'csharp'],
  ['f#', 'fsharp'],
  ['bash', 'shellscript'],
  ['sh', 'shellscript'],
  ['js', 'javascript'],
  ['octave', 'matlab'],
  ['pyspark', 'python'],
  ['ipython', 'python'],
]);
/** A first line such as `%%sql` gives the cell to another language. */
const MAGIC = /^\s*%%(bash|sh|sql|html|javascript|js|latex|markdown|perl|ruby|R)\b/;

/** The cells of a Jupyter notebook, without their outputs. Undefined if the text is not a notebook. */
export function cellsOf(text: string): Cell[] | undefined {
  if (text.trim() === '') return [];
  const json = tryParseJson(text.replace(/^\ufeff/, ''));
  if (!isObject(json)) return undefined;
  // Version 3 has worksheets, and calls a code cell's source `input`.
  const sheet: unknown = Array.isArray(json.worksheets) ? json.worksheets[0] : json;
  if (!isObject(sheet) || !Array.isArray(sheet.cells)) return undefined;
  const kernel =
    textAt(json, 'metadata', 'language_info', 'name') ?? textAt(json, 'metadata', 'kernelspec', 'language');
  return sheet.cells.map((cell: unknown) => {
    const parts = isObject(cell) ? [cell.source ?? cell.input].flat() : [];
    const source = parts.filter((part) => typeof part === 'string').join('');
    return { source, language: languageOf(cell, source, kernel ?? 'python') };
  });
}

/** The text of a notebook that has just these cells. */
export function notebookOf(cells: readonly Cell[]): string {
  const written = cells.map(({ source, language }) => ({ source, metadata: { vscode: { languageId: language } } }));
  return JSON.stringify({ cells: written });
}

function languageOf(cell: unknown, source: string, kernel: string): string {
  const kind = textAt(cell, 'cell_type');
  if (kind === 'markdown' || kind === 'heading') return 'markdown';
  if (kind === 'raw') return 'raw';
  const given = (MAGIC.exec(source)?.[1] ?? textAt(cell, 'metadata', 'vscode', 'languageId') ?? kernel).toLowerCase();
  const name = given.replace(/(?<=python|\+\+)\d+$/, '');
  return ALIASES.get(name) ?? name;
}

function textAt(value: unknown, ...path: string[]): string | undefined {
  const found = path.reduce((inner, key) => (isObject(inner) ? inner[key] : undefined), value);
  return typeof found === 'string' ? found : undefined;
}
