import type { CompilerLine } from './compilerLog';
import { C_FAMILY, commandedTool, isCompilerProgram } from './knownTools';
import type { Log } from './log';

const MAVEN_CHECKSTYLE = /^\([a-z]+\) [A-Z]\w+: /;
const LINTERS_CODE = / \[[A-Za-z][\w./,-]{1,200}\]$|^\[?[A-Z]{1,10}\d{2,5}\b/;
const COMPILER_OUTPUT =
  / \[-W|: In (?:member )?function |^ +\d+ \| |\d (?:warning|error)s? generated|^compilation terminated/;

/** Whether a line is really from gcc, clang, javac or tsc. Many other tools imitate their forms. */
export function isFromCompiler({ heading: { style, path, message }, finding }: CompilerLine, log: Log): boolean {
  if (style === 'tsc') return finding.source === 'tsc';
  if (log.tool) return false;
  if (finding.source === 'javac') {
    const isLinters = MAVEN_CHECKSTYLE.test(message) || / \[[A-Z][A-Za-z]{5,100}\]$/.test(message);
    return /\.java$/i.test(path) && !isLinters;
  }
  if (finding.code !== undefined) return true;
  if (LINTERS_CODE.test(message) || commandedTool(path, log)) return false;
  // A compiler may include a file of any name, and the C++ library's headers have no ending.
  if (finding.related?.some((note) => note.message === 'Included from here')) return true;
  if (!C_FAMILY.test(path) && /\.\w+(?::\d+){0,2}$|file$/i.test(path)) return false;
  return log.programs.length !== 1 || log.programs.some(isCompilerProgram) || log.says(COMPILER_OUTPUT);
}
