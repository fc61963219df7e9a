import { getOrCreate, listOf } from '../../collections';
import type { CheckDeclaration, Fixer } from '../../declarations/checkSchema';
import { compileGlobs } from '../../globs';
import { CATALOG, commandsOf, LINTERS, toolWithId } from './catalog';
import { words } from './catalogShorthands';
import { takesFile, usesVariable } from './checkCommand';
import { onlyProgramOf } from './shellCommands';
import type { Tool } from './tool';

/** What a check takes from its built-in tool, unless it says otherwise. */
const INHERITED = [
  'dependsOn',
  'format',
  'source',
  'severity',
  'columns',
  'columnsByCode',
  'skipIgnored',
  'exitCodes',
  'stoppedEarly',
  'unformatted',
  'ignoreComment',
] as const;

const fixers = new WeakMap<CheckDeclaration, boolean>();

/** A check's declaration, with what the catalog knows of its tool filled in. */
export function resolveCheck(written: CheckDeclaration): CheckDeclaration {
  const tool = toolWithId(written.tool) ?? builtInToolOf(written);
  if (!tool) return withKnownProgram(written);
  const inherited = Object.fromEntries(INHERITED.map((key) => [key, tool.declaration[key]]));
  // A `fileCommand` that someone wrote by hand is meant to run.
  if (written.fileCommand && !builtInToolOf({ command: written.fileCommand })) delete inherited.dependsOn;
  const isOld = written.tool === undefined && tool.upgrade;
  const fix = fixerOf(tool, written);
  return { ...inherited, ...(fix && { fix }), ...(isOld ? tool.upgrade(written) : written), tool: tool.declaration.id };
}

/** A tool's options for fixing fit only its own command. Another command may still print the tool's edits. */
function fixerOf(tool: Tool, written: CheckDeclaration): Fixer | undefined {
  const { fix, unformatted } = tool.declaration;
  const isOwn = [written.command, written.fileCommand ?? written.command].every(
    (command) => builtInToolOf({ ...written, command }) === tool,
  );
  if (isOwn) return tool.fixerOf?.(listOf(written.fileCommand ?? written.command)) ?? fix;
  return unformatted === undefined && onlyProgramOf(written.command) !== undefined ? fix && {} : undefined;
}

/** The built-in tool that this command belongs to. Also recognises the commands that earlier versions generated. */
export function builtInToolOf({ command, report }: Pick<CheckDeclaration, 'command' | 'report'>): Tool | undefined {
  if (typeof command === 'string' || report !== undefined) return undefined;
  const isOwn = ([program, ...rest]: string[]): boolean =>
    command[0] === program && rest.every((word) => command.includes(word));
  return CATALOG.find(({ ownCommands = [] }) => ownCommands.map(words).some(isOwn));
}

/** Whether a check can run in a copy of the project. Any other command might write through the copy's links. */
export function canRunInCopy(check: CheckDeclaration): boolean {
  const isKnown = builtInToolOf(check) !== undefined || resolveCheck(check).fix !== undefined;
  return isKnown && check.report === undefined && !takesFile(check);
}

/** Whether a check's fixes come from running it again, rather than from its last output. */
export function canFix(check: CheckDeclaration): boolean {
  return getOrCreate(fixers, check, () => canRunInCopy(check) && resolveCheck(check).fix !== undefined);
}

/** The command that checks just the files that `${files}` stands for, if a check has one. */
export function commandOnFiles(check: CheckDeclaration): string[] | undefined {
  const { command, fileCommand, dependsOn, report } = resolveCheck(check);
  if (dependsOn === 'project' || report !== undefined || takesFile(check)) return undefined;
  if (Array.isArray(fileCommand) && builtInToolOf({ command: fileCommand }))
    return fileCommand.map((word) => word.replace(/\$\{(?:file|relativeFile)\}/, '${files}'));
  return dependsOn === 'file' && usesVariable(command, 'files') ? [...listOf(command)] : undefined;
}

/** The same, for a check that `canRunInCopy`. */
export function commandForFiles(check: CheckDeclaration): string[] | undefined {
  return canRunInCopy(check) ? commandOnFiles(check) : undefined;
}

/** Whether the same inputs are known to give the same result. A custom command may depend on anything, unless it says. */
export function isRepeatable(check: CheckDeclaration): boolean {
  const tool = builtInToolOf(check);
  return tool ? !tool.skipsByItself : check.dependsOn !== undefined;
}

const matchers = new WeakMap<CheckDeclaration, (path: string) => boolean>();

/** @param path from the workspace folder */
export function covers(check: CheckDeclaration, path: string): boolean {
  return getOrCreate(matchers, check, () => compileGlobs(resolveCheck(check).files))(path);
}

/** Whether saving a file can run a check on that file alone. */
export function checksOneFile(check: CheckDeclaration): boolean {
  const { fileCommand, dependsOn } = resolveCheck(check);
  return takesFile(check) || (fileCommand !== undefined && dependsOn !== 'project');
}

/** Whether a check's output is that of a built-in tool, which is UTF-8 whatever `files.encoding` says. */
export function runsBuiltInTool(check: CheckDeclaration): boolean {
  return toolRunBy(check) !== undefined;
}

/** The built-in tool that a check runs, with its own command or another. */
export function toolRunBy(check: CheckDeclaration): Tool | undefined {
  return toolWithId(resolveCheck(check).tool) ?? linterRunBy(check);
}

function linterRunBy({ command }: CheckDeclaration): Tool | undefined {
  const program = onlyProgramOf(command);
  return LINTERS.find((tool) => commandsOf(tool).includes(program ?? ''));
}

/** A command that runs just one known linter, with any options, gets that linter's exit codes and fixes. */
function withKnownProgram(written: CheckDeclaration): CheckDeclaration {
  const known = linterRunBy(written);
  const fix = known && fixerOf(known, written);
  const check = { ...(fix && { fix }), ...written };
  const exitCodes = known?.declaration.exitCodes;
  // If a tool has no exit code for findings, other options may make it report them with any of its codes.
  return exitCodes?.findings?.length ? { exitCodes: { stoppedEarly: exitCodes.stoppedEarly }, ...check } : check;
}
