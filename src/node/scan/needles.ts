import { getOrCreate } from '../../core/collections';
import type { TaskNeedles } from '../../core/tasks/needles';
import { escapePattern } from '../../core/text/patterns';
import { prefixSearch, type PrefixSearch, type Spelling } from './prefixSearch';

type Search = (bytes: Buffer) => number[] | undefined;

const searches = new WeakMap<TaskNeedles, Search>();

/**
 * The offsets where a task may start, in bytes of any charset that extends ASCII. Far quicker than decoding.
 * Undefined if the bytes cannot tell, because a needle is not ASCII.
 */
export function needleOffsets(bytes: Buffer, wanted: TaskNeedles): number[] | undefined {
  return getOrCreate(searches, wanted, () => compile(wanted))(bytes);
}

function compile({ needles, ignoreCase, underscoreParts = false }: TaskNeedles): Search {
  if (needles.some((needle) => /[^ -~]/.test(needle))) return () => undefined;
  const spellings = needles.map((needle) => spellingOf(needle, ignoreCase));
  const search = prefixSearch(spellings) ?? patternSearch(needles);
  const isWord = underscoreParts ? isLetterOrDigit : isWordByte;

  const standsAt = (bytes: Buffer, start: number, spelling: Spelling): boolean => {
    const end = start + spelling.length;
    for (let at = start; at < end; at++) if (!spelling[at - start]?.includes(bytes[at] ?? 0)) return false;
    return !(isWord(bytes[end - 1]) && (isWord(bytes[end]) || (isWord(bytes[start]) && isEmptyCall(bytes, end))));
  };

  return (bytes) => {
    const offsets: number[] = [];
    search(bytes, (start) => {
      // After a high byte, a letter may be the second half of a character.
      if (isWord(bytes[start]) && isWord(bytes[start - 1]) && (bytes[start - 2] ?? 0) < 0x80) return;
      if (spellings.some((spelling) => standsAt(bytes, start, spelling))) offsets.push(start);
    });
    return offsets;
  };
}

function spellingOf(needle: string, ignoreCase: boolean): Spelling {
  return Array.from(needle, (letter) => [
    ...Buffer.from(ignoreCase ? letter.toLowerCase() + letter.toUpperCase() : letter),
  ]);
}

function patternSearch(needles: readonly string[]): PrefixSearch {
  const pattern = new RegExp(`(?=${needles.map(escapePattern).join('|') || '[]'})`, 'gi');
  return (bytes, visit) => {
    for (const { index } of bytes.toString('latin1').matchAll(pattern)) visit(index);
  };
}

/** `BUG()` is no task even in a comment, unless a colon follows. */
function isEmptyCall(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0x28 && bytes[at + 1] === 0x29 && bytes[at + 2] !== 0x3a;
}

function isWordByte(byte = 0): boolean {
  return isLetterOrDigit(byte) || byte === 0x5f;
}

function isLetterOrDigit(byte = 0): boolean {
  const lower = byte | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (byte >= 0x30 && byte <= 0x39);
}
