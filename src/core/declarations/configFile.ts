import {
  findNodeAtLocation,
  findNodeAtOffset,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { LineIndex } from '../model/text/lines';
import { rangeOf, type Range } from '../model/text/range';
import type { Mistake } from './contribution';
import type { Declarations } from './schema';
import { validateDeclarations } from './validation';

/** Where markers.json may be in a workspace folder. The first that exists and is not another program's is used. */
export const CONFIG_PATHS = ['markers.json', '.vscode/markers.json'] as const;

export const NO_PLACE_FOR_CONFIG = `${CONFIG_PATHS.join(' and ')} both belong to something else. Rename one of them.`;

export const MAX_CONFIG_BYTES = 4 * 1024 * 1024;

export interface PlacedMistake {
  readonly range: Range;
  readonly message: string;
}

export interface ConfigFile {
  /** Absent after a syntax error. */
  readonly declarations: Declarations | undefined;
  readonly mistakes: readonly PlacedMistake[];
  /** Finds the range of a mistake that is reported later, such as an unknown id. */
  place(mistake: Mistake): PlacedMistake;
}

const SYNTAX_ERRORS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not JSON; keys and text need double quotes',
  InvalidEscapeCharacter: 'a backslash in a JSON string must be doubled',
  PropertyNameExpected: 'a key in double quotes is expected',
  EndOfFileExpected: 'there is text after the closing brace',
  UnexpectedEndOfString: 'this string is not closed',
};

export function parseConfigFile(text: string): ConfigFile {
  const index = new LineIndex(text);
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    return unreadableConfig('It is nested too deeply.');
  }

  const place = (mistake: Mistake): PlacedMistake => {
    const { offset, length } = (root && nodeOf(root, mistake)) ?? { offset: 0, length: 0 };
    return { range: index.rangeAt(offset, offset + length), message: mistake.message };
  };

  // Later errors usually follow from the first.
  const [error] = errors;
  if (error) {
    const name = printParseErrorCode(error.error);
    const cause = SYNTAX_ERRORS[name] ?? name.replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase();
    const range = index.rangeAt(error.offset, error.offset + error.length);
    return { declarations: undefined, mistakes: [{ range, message: `Syntax error: ${cause}.` }], place };
  }

  const { declarations, mistakes } = validateDeclarations(root ? getNodeValue(root) : {});
  return {
    declarations,
    mistakes: [...mistakes.map(place), ...repeatedKeys(root, index), ...garbledText(root, text, index)],
    place,
  };
}

/** Stands for a file that could not be read at all. */
export function unreadableConfig(cause: string): ConfigFile {
  const place = ({ message }: Mistake): PlacedMistake => ({ range: rangeOf(0, 0, 0, 0), message });
  return {
    declarations: undefined,
    mistakes: [place({ path: [], message: `Cannot read this file. ${cause}` })],
    place,
  };
}

/** The node at the mistake's path or, for a missing key, the opening brace of the object that lacks it. */
function nodeOf(root: Node, { path, inKey }: Mistake): { offset: number; length: number } | undefined {
  const exact = findNodeAtLocation(root, [...path]);
  if (exact) return inKey ? exact.parent?.children?.[0] : exact;
  const holder = nodeOf(root, { path: path.slice(0, -1), message: '' });
  return holder && { offset: holder.offset, length: 1 };
}

/** JSON silently keeps the last of two equal keys, which could drop a whole list of rules. */
function repeatedKeys(node: Node | undefined, index: LineIndex): PlacedMistake[] {
  const seen = new Set<unknown>();
  return (node?.children ?? []).flatMap((child) => {
    const inner = repeatedKeys(child, index);
    const key = child.type === 'property' ? child.children?.[0] : undefined;
    if (!key || seen.size < seen.add(key.value).size) return inner;
    const message = `The key "${String(key.value)}" is given twice; only this one counts.`;
    return [{ range: index.rangeAt(key.offset, key.offset + key.length), message }, ...inner];
  });
}

/** Reports the first undecodable character in a string, since a pattern that contains one would never match. */
function garbledText(root: Node | undefined, text: string, index: LineIndex): PlacedMistake[] {
  for (const { index: offset } of text.matchAll(/\ufffd+/g)) {
    if (!root || findNodeAtOffset(root, offset)?.type !== 'string') continue;
    const message =
      'This text is not in the encoding that the file is read in. Save it as UTF-8, or set files.encoding.';
    return [{ range: index.rangeAt(offset, offset + 1), message }];
  }
  return [];
}
