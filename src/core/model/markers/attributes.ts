import type { Attributes, AttributeValue } from './marker';

export type AttributeChanges = Readonly<Record<string, AttributeValue | null | undefined>>;

const MAX_STORED_BYTES = 65_535;

/** Merges `changes` into a new object; `null` removes an attribute and `undefined` leaves it alone. */
export function changeAttributes(attributes: Attributes, changes: AttributeChanges): Attributes {
  const merged = new Map(Object.entries(attributes));
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) merged.delete(name);
    else if (value !== undefined) merged.set(name, value);
  }
  return Object.fromEntries(merged);
}

export function sameAttributes(a: Attributes, b: Attributes): boolean {
  if (a === b) return true;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => a[name] === b[name]);
}

/** Throws unless every value suits a marker. Persistent types have Eclipse's tighter limits. */
export function checkAttributes(attributes: Readonly<Record<string, unknown>>, persistent: boolean): void {
  for (const [name, value] of Object.entries(attributes)) {
    const fault = faultOf(value, persistent);
    if (fault) throw new TypeError(`The attribute "${name}" ${fault}.`);
  }
}

function faultOf(value: unknown, persistent: boolean): string | undefined {
  switch (typeof value) {
    case 'boolean':
      return undefined;
    case 'number':
      return persistent && (value | 0) !== value ? 'of a persistent marker must be a 32-bit integer' : undefined;
    case 'string':
      return persistent && isTooLong(value) ? 'of a persistent marker must fit in 65,535 bytes' : undefined;
    default:
      return 'must be a string, a number or a boolean';
  }
}

function isTooLong(text: string): boolean {
  if (text.length * 3 <= MAX_STORED_BYTES) return false;
  return text.length > MAX_STORED_BYTES || new TextEncoder().encode(text).length > MAX_STORED_BYTES;
}
