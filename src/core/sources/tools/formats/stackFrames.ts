import { integerOf } from '../reading/jsonFields';
import { placeAt, type RawPath, type RawPlace } from '../reading/rawReport';

const MAX_FRAMES = 50;
const MAX_LINE_LENGTH = 2000;

const FRAME =
  /(?<![^\s():'"<>[\],=])((?:file:\/\/\/?)?(?:[a-z]:(?=[\\/]))?[^\s():'"<>[\],=]+\.[a-z]\w{0,9}):(\d+)(?::(\d+))?/gi;
/** Node's frames end with a whole path, which may hold spaces and parentheses. */
const WHOLE_PATH = /^\s*at (?:[^(]*\()?((?:\/|[a-z]:\\).*\.\w+):\d+:\d+\)?\s*$/i;
const JVM_METHOD = /^\s*at (?:\S*\/)?((?:[\w$]+\.)*)([\w$]+)\.[^.(]+\($/;
const LIBRARY =
  /^(?:node:|internal\/|<)|(?:^|[\\/])(?:node_modules|(?:site|dist)-packages|lib(?:64)?[\\/](?:python|pypy)\d[\d.]*t?|python\d+[\\/]lib)[\\/]/i;

/** Each `name.ext:line` in a test's output, in order. */
export function framesIn(output: string, testClass: string): RawPlace[] {
  const frames: RawPlace[] = [];
  for (const whole of output.split('\n')) {
    const text = whole.slice(0, MAX_LINE_LENGTH);
    for (const { 1: written = '', 2: line, 3: column, index } of text.matchAll(FRAME)) {
      if (written.startsWith('//')) continue;
      const files = spellingsOf(written, text, index, testClass);
      frames.push(...files.map((file) => placeAt(file, integerOf(line), { column: integerOf(column) })));
    }
    if (frames.length >= MAX_FRAMES) break;
  }
  return frames;
}

/** The frames of a Python traceback, innermost first. */
export function pythonFramesIn(output: string): RawPlace[] {
  return [...output.matchAll(/File "([^"\n]+)", line (\d+)/g)]
    .slice(-MAX_FRAMES)
    .reverse()
    .map(([, path, line]) => placeAt(path, integerOf(line)));
}

/** A frame of V8 without its "at": `path:1:2`, or `name (path:1:2)`. None for native code. */
export function nodeFrameOf(frame: string): RawPlace[] {
  const text = frame
    .slice(0, MAX_LINE_LENGTH)
    .trim()
    .replace(/^async | \{$/g, '');
  const address = text.endsWith(')') ? text.slice(text.indexOf(' (') + 2, -1) : text;
  const [, path, line, column] = /^(.+):(\d+):(\d+)$/.exec(address) ?? [];
  if (path === undefined || path.startsWith('eval at ')) return [];
  return [placeAt(path.replace(/\?.*/, ''), integerOf(line), { column: integerOf(column) })];
}

/** Whether a frame is in the runtime or in an installed package, even one inside the project's folder. */
export function isLibraryFrame({ file }: RawPlace): boolean {
  return LIBRARY.test(file?.written ?? '');
}

/** A JVM frame has a bare name, so its package tells the project's Assert.java from a library's. */
function spellingsOf(written: string, line: string, offset: number, testClass: string): RawPath[] {
  const [, qualifier, type = ''] = JVM_METHOD.exec(line.slice(0, offset)) ?? [];
  if (qualifier === undefined || /[\\/]/.test(written)) return [{ written, meant: WHOLE_PATH.exec(line)?.[1] }];
  const inPackage = { written, meant: qualifier.replaceAll('.', '/') + written };
  // Kotlin's folders need not follow its packages.
  return qualifier + type === testClass ? [inPackage, { written }] : [inPackage];
}
