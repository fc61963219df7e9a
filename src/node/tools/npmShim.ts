import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findProgram } from './toolFolders';

const MAX_SHIM_BYTES = 4096;
const HEAD = '@ECHO off\nGOTO start\n:find_dp0\nSET dp0=%~dp0\nEXIT /b\n:start\nSETLOCAL\nCALL :find_dp0\n';
const FOR_NODE = `${HEAD}\nIF EXIST "%dp0%\\node.exe" (\n`;
const SCRIPT = /& "%_prog%" ([\w =-]*) "%dp0%\\([^"%\n]+)" %\*\n$/;
const PROGRAM = /^"%dp0%\\([^"%\n]+\.exe)" +%\*\n$/;

/**
 * The program and the first arguments that one of npm's .cmd files would start. Starting those ourselves leaves
 * cmd.exe out, which takes no line break in an argument and no network folder. Nothing for any other file.
 */
export function commandInShim(file: string, folders: readonly string[]): string[] | undefined {
  if (!/\.cmd$/i.test(file) || statSync(file).size > MAX_SHIM_BYTES) return undefined;
  const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  const folder = dirname(file);
  const [, program] = (text.startsWith(HEAD) && PROGRAM.exec(text.slice(HEAD.length))) || [];
  if (program !== undefined) return [join(folder, program)];
  const [, flags = '', script] = (text.startsWith(FOR_NODE) && SCRIPT.exec(text)) || [];
  if (script === undefined) return undefined;
  const node = findProgram('node.exe', [folder]) ?? findProgram('node', folders) ?? 'node';
  return [node, ...flags.split(' ').filter(Boolean), join(folder, script)];
}
