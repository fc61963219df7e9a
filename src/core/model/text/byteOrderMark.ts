export const BYTE_ORDER_MARK = '\ufeff';

/** The byte-order mark that a text begins with, or an empty string. */
export function markOf(text: string): string {
  return text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
}

export function withoutMark(text: string): string {
  return text.slice(markOf(text).length);
}
