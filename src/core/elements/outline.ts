import { groupBy, partitionPoint } from '../collections';
import type { Lines } from '../text/lines';
import { compareStarts, rangeOf, type Position, type Range } from '../text/range';
import { formatHandle, type Handle } from './handle';
import { encloses, nameRangeOf, nest, outerFirst, type SourceSymbol } from './symbols';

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
