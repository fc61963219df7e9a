import { attributeText, type Marker } from '../markers/marker';
import { rangesMeet } from '../text/range';
import { parseHandle, qualifiedNameOf, type Handle } from './handle';
import type { Body, Outline } from './outline';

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
