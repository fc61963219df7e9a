import type { Condition } from './conditions';
import type { Field } from './fields';

/**
 * Every term must occur in one of the fields, in any letter case; no term led by `!` or `-` may.
 * Quotes keep words together, and `*` and `?` are wildcards.
 */
export function compileSearch(query: string, fields: readonly Field[]): Condition | undefined {
  const terms = [...query.matchAll(/([!-]?)(?:"([^"]*)"?|(\S+))/g)].flatMap(([, sign, quoted, word]) => {
    const text = quoted ?? word;
    const isUnfinished = !text || word === '!' || word === '-';
    return isUnfinished ? [] : [{ wanted: !sign, occursIn: wildcardTest(text) }];
  });
  if (terms.length === 0) return undefined;
  return (marker) =>
    terms.every(({ wanted, occursIn }) => fields.some(({ text }) => occursIn(text(marker))) === wanted);
}

/** Searches for the pieces between stars one after another, so that no query can cause backtracking. */
function wildcardTest(term: string): (cell: string) => boolean {
  const pieces = term
    .split('*')
    .map((piece) => new RegExp(piece.replace(/[$()+.[\\\]^{|}]/g, '\\$&').replaceAll('?', '.'), 'gis'));
  return (cell) => {
    let from = 0;
    for (const piece of pieces) {
      piece.lastIndex = from;
      if (!piece.test(cell)) return false;
      from = piece.lastIndex;
    }
    return true;
  };
}
