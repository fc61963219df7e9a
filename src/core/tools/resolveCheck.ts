import type { CheckDeclaration } from '../declarations/checkSchema';
import { CATALOG, commandsOf, toolWithId } from './catalog';
import { takesFile } from './checkCommand';
import { onlyProgramOf } from './logs/programs';
import type { Tool } from './tool';
import { words } from './toolParts';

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
  'fix',
  'unformatted',
] as const;

/** A check's declaration, with what the catalog knows of its tool filled in. */
export function resolveCheck(written: CheckDeclaration): CheckDeclaration {
  const tool = toolWithId(written.tool) ?? ownerOf(written);
  if (!tool) return withStopCodes(written);
  const inherited = Object.fromEntries(INHERITED.map((key) => [key, tool.declaration[key]]));
  // A `fileCommand` that someone wrote by hand is meant to run.
  if (written.fileCommand && !ownerOf({ command: written.fileCommand })) delete inherited.dependsOn;
  const isOld = written.tool === undefined && tool.upgrade;
  return { ...inherited, ...(isOld ? tool.upgrade(written) : written), tool: tool.declaration.id };
}

/** The tool whose own command this is, as detection writes it now or wrote it in an earlier version. */
export function ownerOf({ command, report }: Pick<CheckDeclaration, 'command' | 'report'>): Tool | undefined {
  if (typeof command === 'string' || report !== undefined) return undefined;
  const isOwn = ([program, ...rest]: string[]): boolean =>
    command[0] === program && rest.every((word) => command.includes(word));
  return CATALOG.find(({ ownCommands = [] }) => ownCommands.map(words).some(isOwn));
}

/** Whether saving a file can run a check on that file alone. */
export function checksOneFile(check: CheckDeclaration): boolean {
  const { fileCommand, dependsOn } = resolveCheck(check);
  return takesFile(check) || (fileCommand !== undefined && dependsOn !== 'project');
}

/** A command that only runs a known tool, with whatever options, ends with that tool's codes. */
function withStopCodes(check: CheckDeclaration): CheckDeclaration {
  const program = onlyProgramOf(check.command);
  const { exitCodes } = CATALOG.find((tool) => commandsOf(tool).includes(program ?? ''))?.declaration ?? {};
  // A tool with no code for findings may, with other options, end with any of its codes for them.
  return exitCodes?.findings?.length ? { exitCodes: { stoppedEarly: exitCodes.stoppedEarly }, ...check } : check;
}
