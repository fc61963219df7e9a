import { groupBy, partitionPoint } from '../../collections';
import type { Lines } from '../../model/text/lines';
import { compareRanges, compareStarts, rangeOf, sameRange, type Position, type Range } from '../../model/text/range';
import { formatHandle, type ElementKind, type Handle } from './elementHandle';

/** Where an element is, in one version of its document. */
export interface Body {
  readonly handle: Handle;
  readonly range: Range;
  readonly nameRange: Range;
  readonly version: number;
}

/** The elements of one version of a document. */
export class Outline {
  /** By position, outer before inner. */
  readonly bodies: readonly Body[];
  private readonly enclosing = new Map<Body, Body | undefined>();
  private readonly byNameLine: ReadonlyMap<number, readonly Body[]>;
  private byHandle: ReadonlyMap<string, Body> | undefined;

  constructor(
    symbols: readonly SourceSymbol[],
    lines: Lines,
    readonly version: number,
  ) {
    const bodies: Body[] = [];
    const collect = (siblings: readonly SourceSymbol[], parent: Handle | undefined): void => {
      const counts = new Map<string, number>();
      for (const symbol of siblings.toSorted(outerFirst)) {
        const { name, kind, range, children = [] } = symbol;
        const occurrence = (counts.get(`${kind}:${name}`) ?? 0) + 1;
        counts.set(`${kind}:${name}`, occurrence);
        const handle = { parent, name, kind, occurrence };
        bodies.push({ handle, range, nameRange: nameRangeOf(symbol, lines), version });
        collect(children, handle);
      }
    };
    collect(nest(symbols), undefined);
    this.bodies = bodies.sort(outerFirst);
    this.byNameLine = groupBy(bodies, ({ nameRange }) => nameRange.startLine);
    bodies.forEach((body, index) => this.enclosing.set(body, this.around(body.range, bodies[index - 1])));
  }

  /** The innermost element at a position. */
  at({ line, column }: Position): Body | undefined {
    const point = rangeOf(line, column, line, column);
    const { bodies } = this;
    const after = partitionPoint(bodies.length, (index) => compareStarts(bodies[index]?.range ?? point, point) <= 0);
    return this.around(point, bodies[after - 1]);
  }

  /** The elements whose names start on a line, outer before inner. */
  declaredOn(line: number): readonly Body[] {
    return this.byNameLine.get(line) ?? [];
  }

  /** Undefined if this version has no such element. */
  bodyOf(handle: Handle): Body | undefined {
    this.byHandle ??= new Map(this.bodies.map((body) => [formatHandle(body.handle), body]));
    return this.byHandle.get(formatHandle(handle));
  }

  private around(range: Range, from: Body | undefined): Body | undefined {
    let body = from;
    while (body && !encloses(body.range, range)) body = this.enclosing.get(body);
    return body;
  }
}

/** What a language server reports: a node of a tree, or an item of a flat list, which has no `children`. */
export interface SourceSymbol {
  readonly name: string;
  readonly kind: ElementKind;
  readonly range: Range;
  readonly nameRange?: Range | undefined;
  readonly containerName?: string | undefined;
  readonly children?: readonly SourceSymbol[] | undefined;
}

/** A declaration may start with this many lines of comments and decorators. */
const NAME_SEARCH_LINES = 30;

function outerFirst(a: { range: Range }, b: { range: Range }): number {
  return compareStarts(a.range, b.range) || compareRanges(b.range, a.range);
}

function encloses(outer: Range, inner: Range): boolean {
  return compareStarts(outer, inner) <= 0 && (outer.endLine - inner.endLine || outer.endColumn - inner.endColumn) >= 0;
}

/** Makes a tree of a flat list: by ranges or, where they cover only the names, by `containerName`. */
function nest(symbols: readonly SourceSymbol[]): readonly SourceSymbol[] {
  if (symbols.some(({ children }) => children?.length)) return symbols;
  type Node = SourceSymbol & { readonly children: SourceSymbol[] };
  const roots: Node[] = [];
  const open: Node[] = [];
  const lastNamed = new Map<string | undefined, Node>();
  for (const symbol of symbols.toSorted(outerFirst)) {
    const holds = (outer: Node): boolean =>
      encloses(outer.range, symbol.range) && !sameRange(outer.range, symbol.range);
    open.length = open.findLastIndex(holds) + 1;
    const node: Node = { ...symbol, children: [] };
    ((open.at(-1) ?? lastNamed.get(symbol.containerName))?.children ?? roots).push(node);
    open.push(node);
    lastNamed.set(node.name, node);
  }
  return roots;
}

/** Flat lists do not say where the name is, so it is looked up in the text. */
function nameRangeOf({ name, range, nameRange }: SourceSymbol, lines: Lines): Range {
  if (nameRange && !sameRange(nameRange, range)) return nameRange;
  const { startLine, startColumn } = range;
  const word = name.replace(/(?<=.)\(.*/s, '');
  for (let line = startLine; word && line <= Math.min(range.endLine, startLine + NAME_SEARCH_LINES); line++) {
    const from = line === startLine ? startColumn : 0;
    const text = (lines[line] ?? '').slice(from, line === range.endLine ? range.endColumn : undefined);
    const index = indexOfWord(text, word);
    if (index >= 0) return rangeOf(line, from + index, line, from + index + word.length);
  }
  return rangeOf(startLine, startColumn, startLine, startColumn);
}

function indexOfWord(text: string, word: string): number {
  const isWordAt = (index: number): boolean => /[\p{L}\p{N}_$]/u.test(text.charAt(index));
  let index = text.indexOf(word);
  while (index >= 0 && (isWordAt(index - 1) || isWordAt(index + word.length))) index = text.indexOf(word, index + 1);
  return index;
}

/** An LRU cache, limited by the total number of elements. The newest outline stays whatever its size. */
export class OutlineCache<Key> {
  private readonly outlines = new Map<Key, Outline>();
  private weight = 0;

  constructor(private readonly capacity: number) {}

  /** The outline may be of an older version of the document. */
  get(key: Key): Outline | undefined {
    const outline = this.outlines.get(key);
    if (outline) this.set(key, outline);
    return outline;
  }

  set(key: Key, outline: Outline): void {
    this.delete(key);
    this.outlines.set(key, outline);
    this.weight += outline.bodies.length;
    for (const oldest of this.outlines.keys()) {
      if (this.weight <= this.capacity || oldest === key) break;
      this.delete(oldest);
    }
  }

  delete(key: Key): void {
    this.weight -= this.outlines.get(key)?.bodies.length ?? 0;
    this.outlines.delete(key);
  }
}
