import type { Occurrence, TagFinder } from './tags';

const CONTEXT = 30;

/** `context.TODO`, `Kind::BUG`, `a->XXX`, `$TODO` and `docs/TODO`, and after the tag `BUG()` and `TODO.md`. */
const CODE_BEFORE = /(?:[\w)\]]\.|\w::|\w->|[a-z]\/|\$)$/;
const CODE_AFTER = /^(?:\(\)|\.[a-z]{1,4}\b)/;
/** A colon, perhaps after an owner, marks a real tag even if code seems to precede it. */
const LABEL_END = /^(?:\([^()\n]*\))?:(?:\s|$)/;

/** The rest of `XXX-XXX-XXXX`, `(XXX) 555`, `10.0.XXX.1` or `XX XXX XXX`. */
const MASK_BEFORE = /(?:\bX+[-.,:/]|\w-|\d[.:/]|\b(?:XX|X{4,}|\d{3}) (?:XXX )*|\([X\d]{3}\) ?)$/;
const MASK_AFTER = /^(?:[-.,:/]X+\b|[-.]\d|@\w+\.\w|\) ?[X\d]{3}|(?: XXX)* (?:XX|X{4,})\b)/;

/** The tags in a text, except those that are part of a name, a path, a call or a placeholder. */
export function meantIn(text: string, finder: TagFinder): Occurrence[] {
  return finder.occurrencesIn(text).filter(({ start, end }) => {
    const written = text.slice(start, end);
    const isMask = /^X+$/i.test(written);
    if (!isMask && (start === 0 || text[start - 1] === ' ') && (text[end] === ' ' || text[end] === ':')) return true;
    const before = text.slice(Math.max(start - CONTEXT, 0), start);
    const after = text.slice(end, end + CONTEXT);
    if (written.startsWith('\\')) return !/[\w:.\\]$/.test(before) && !/^[\\}]/.test(after);
    if (isMask && (MASK_BEFORE.test(before) || MASK_AFTER.test(after))) return false;
    if (before.endsWith('`') && after.startsWith('`')) return false;
    return LABEL_END.test(after) || !(CODE_BEFORE.test(before) || CODE_AFTER.test(after));
  });
}
