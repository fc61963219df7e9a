import type { TaskNeedles } from '../../core/tasks/findTasks';
import { escapePattern } from '../../core/text/patterns';

type Test = (bytes: Buffer) => boolean;

const tests = new WeakMap<TaskNeedles, Test>();

/** False only if the bytes, in any charset that extends ASCII, hold no needle as a word. Far quicker than decoding. */
export function mayHold(bytes: Buffer, wanted: TaskNeedles): boolean {
  let test = tests.get(wanted);
  if (!test) tests.set(wanted, (test = compile(wanted)));
  return test(bytes);
}

function compile({ needles, ignoreCase }: TaskNeedles): Test {
  if (needles.some((needle) => /[^ -~]/.test(needle))) return () => true;
  if (ignoreCase) {
    const pattern = new RegExp(needles.map(escapePattern).join('|'), 'i');
    return (bytes) => pattern.test(bytes.toString('latin1'));
  }
  const searches = needles.map(searchFor);
  return (bytes) => searches.some((search) => search(bytes));
}

/** By how often they occur in source code, the most frequent first. */
const COMMON = ' _etinrsaodc0lupfmx*,E()hT;g-SACRIvbDLNP=OM/1>2FkwyU.G#BH3"{}V48X6K&WY5[]:7z9q<+|\\%!QZj@J';

/** A search for one byte runs at the speed of the memory, so the needle's rarest byte leads the way. */
function searchFor(needle: string): Test {
  const wanted = Buffer.from(needle);
  const rarity = Array.from(needle, (character) => COMMON.indexOf(character) >>> 0);
  const lead = rarity.indexOf(Math.max(...rarity));
  const tail = wanted.subarray(lead);
  const [startsWord, endsWord] = [isWord(wanted[0]), isWord(wanted.at(-1))];

  return (bytes) => {
    for (let at = bytes.indexOf(tail, lead); at >= 0; at = bytes.indexOf(tail, at + 1)) {
      const start = at - lead;
      // After a high byte, a letter may be the second half of a character.
      const isJoinedLeft = startsWord && isWord(bytes[start - 1]) && (bytes[start - 2] ?? 0) < 0x80;
      const isJoinedRight = endsWord && isWord(bytes[start + wanted.length]);
      if (!isJoinedLeft && !isJoinedRight && wanted.every((byte, index) => bytes[start + index] === byte)) return true;
    }
    return false;
  };
}

function isWord(byte = 0): boolean {
  const lower = byte | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (byte >= 0x30 && byte <= 0x39) || byte === 0x5f;
}
