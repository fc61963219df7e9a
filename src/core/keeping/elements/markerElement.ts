import { attributeText, type Marker, type MarkerDraft } from '../../model/markers/marker';
import { rangesMeet } from '../../model/text/range';
import { chainOf, parseHandle, qualifiedNameOf, type ElementKind, type Handle } from './elementHandle';
import type { Body, Outline } from './outline';

const CALLABLES = new Set<ElementKind>(['function', 'method', 'constructor']);
const VALUES = new Set<ElementKind>(['variable', 'constant', 'property', 'field']);

/** The member that a marker is in, such as "Cart.total". Skips the local variables and callbacks inside it. */
export function memberOf(
  { range, details }: Pick<MarkerDraft, 'range' | 'details'>,
  outline: Outline,
): Handle | undefined {
  if (!range) return undefined;
  const inner = outline.at({ line: range.startLine, column: range.startColumn });
  // The range of a variable leaves out the `export const` that its line starts with.
  const [declared] = details?.wholeLine || !inner ? outline.declaredOn(range.startLine) : [];
  const handle = (declared ?? inner)?.handle;
  return handle && (chainOf(handle).find(isLocal)?.parent ?? handle);
}

function isLocal({ parent, kind, name }: Handle): boolean {
  if (!parent || !(CALLABLES.has(parent.kind) || VALUES.has(parent.kind))) return false;
  return VALUES.has(kind) || /^<.*>$|\) callback$/.test(name);
}

/** The symbol that a marker is on, from its `symbol` attribute. */
export function symbolOf(marker: Marker): Handle | undefined {
  const text = attributeText(marker, 'symbol');
  return text === undefined ? undefined : parseHandle(text);
}

/**
 * Finds a marker's symbol by its stored handle, or by the name under its tracked range.
 * @param previous an earlier outline of the document, which tells a renamed symbol from one that was always there
 */
export function findSymbol(marker: Marker, outline: Outline, previous?: Outline): Body | undefined {
  const symbol = symbolOf(marker);
  if (!symbol) return undefined;
  const { range, unplaced } = marker;
  const onLine = range && !unplaced ? outline.declaredOn(range.startLine) : [];
  const under = onLine.find(({ nameRange }) => range && rangesMeet(nameRange, range));
  // Overloads are renumbered when one is added or removed, so the tracked range decides among them.
  if (under && qualifiedNameOf(under.handle) === qualifiedNameOf(symbol)) return under;

  const named = outline.bodyOf(symbol);
  if (named) return named;
  if (under && !previous?.bodyOf(under.handle)) return under;
  // A function that is rewritten as a constant has another kind.
  const [sameName, another] = outline.bodies.filter(
    ({ handle }) => handle.name === symbol.name && qualifiedNameOf(handle) === qualifiedNameOf(symbol),
  );
  return another ? undefined : sameName;
}
