export const BYTE_ORDER_MARK = '\ufeff';

/** The byte-order mark that a text begins with, or an empty string. */
export function bomOf(text: string): string {
  return text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
}

export function withoutBom(text: string): string {
  return text.slice(bomOf(text).length);
}
