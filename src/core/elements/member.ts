import type { MarkerDraft } from '../markers/marker';
import { chainOf, type ElementKind, type Handle } from './handle';
import type { Outline } from './outline';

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
