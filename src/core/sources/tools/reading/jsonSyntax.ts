import { printParseErrorCode, visit } from 'jsonc-parser';
import { faultAt, MAX_NESTING } from './reportErrors';

/** Parses the object or array that begins at `start`. */
export function parseJson(text: string, start: number): { value: unknown; end: number } {
  const end = endOf(text, start);
  try {
    return { value: JSON.parse(text.slice(start, end)), end: end ?? text.length };
  } catch {
    const { offset, cause, isLast } = firstMistake(text.slice(start, end));
    if (end === undefined && isLast) throw faultAt(text, text.length, 'The JSON is cut off');
    throw faultAt(text, start + offset, `The JSON is malformed: ${cause}`);
  }
}

function endOf(text: string, start: number): number | undefined {
  let depth = 0;
  let isInString = false;
  for (let offset = start; offset < text.length; offset++) {
    const character = text[offset];
    if (character === '"') isInString = !isInString;
    else if (isInString) offset += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') {
      if (++depth > MAX_NESTING) throw faultAt(text, offset, `The JSON is nested more than ${MAX_NESTING} levels deep`);
    } else if ((character === '}' || character === ']') && --depth === 0) return offset + 1;
  }
  return undefined;
}

/** `JSON.parse` does not always say where. */
function firstMistake(json: string): { offset: number; cause: string; isLast: boolean } {
  let mistake = { offset: 0, cause: 'invalid symbol', isLast: false };
  const onError: NonNullable<Parameters<typeof visit>[1]['onError']> = (code, offset, length) => {
    const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
    mistake = { offset, cause: cause.toLowerCase(), isLast: /^[\w.+-]*\s*$/.test(json.slice(offset + length)) };
    throw new SyntaxError(cause);
  };
  try {
    visit(json, { onError }, { disallowComments: true });
  } catch {
    // Throwing is the only way to end the visit.
  }
  return mistake;
}
