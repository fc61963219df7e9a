import { getOrCreate, memoize } from '../collections';
import type { CheckDeclaration, StopSign } from '../declarations/checkSchema';
import { compileGlobs } from '../text/globs';
import { CATALOG, commandsOf, toolWithSource } from './catalog';
import { UNREADABLE_FILE } from './formats/unreadableFile';
import type { ImportedReport, ReportedFinding, Stop } from './importedReport';
import { programsOf } from './logs/programs';
import { withoutEscapes } from './reading/terminalEscapes';
import { UNPARSED } from './toolParts';

/** What is known of a run besides its findings. */
export interface Ending {
  readonly check: CheckDeclaration;
  readonly exitCode: number;
  /** What it printed, without its reports. */
  readonly lines: readonly string[];
  /** A file's path from the workspace folder. */
  readonly shortPathOf: (file: string) => string;
}

interface Signs {
  readonly tool: string | undefined;
  readonly signs: readonly StopSign[];
}

const OF_ANY_TOOL: StopSign = { code: UNREADABLE_FILE, reason: UNPARSED };

/**
 * Why a run has not checked everything. A check that declares no signs has those of the built-in tools that its command
 * or its findings name, so that a script which runs tsc is judged as tsc is.
 */
export function stopsOf(
  { files, unresolved, doubts }: Pick<ImportedReport, 'files' | 'unresolved' | 'doubts'>,
  ending: Ending,
): Stop[] {
  const { check, exitCode, lines, shortPathOf } = ending;
  const stops = new Map<string, { tool: string | undefined; reason: string; files: Set<string> }>();
  const filesOf = (tool: string | undefined, reason: string): Set<string> =>
    getOrCreate(stops, `${tool} ${reason}`, () => ({ tool, reason, files: new Set<string>() })).files;

  const declared = check.stoppedEarly && { tool: check.source, signs: check.stoppedEarly };
  const involved = new Set(declared ? [declared] : commandedIn(check));
  const testOf = memoize(compile);
  for (const { path, findings } of [...files, { path: undefined, findings: unresolved }]) {
    const short = path === undefined ? '' : shortPathOf(path);
    for (const finding of findings) {
      const source = String(finding.attributes.source);
      const own = declared ?? signsOf(toolWithSource(source)?.declaration);
      involved.add(own);
      const sign = [...own.signs, OF_ANY_TOOL].find((each) => testOf(each)(finding, short));
      const named = sign && filesOf(own.tool ?? (declared ? undefined : source), sign.reason);
      if (path !== undefined) named?.add(short);
    }
  }
  for (const { tool, signs } of involved) {
    for (const { output, reason } of signs) {
      const pattern = output === undefined ? undefined : new RegExp(output);
      if (pattern && lines.some((line) => pattern.test(withoutEscapes(line)))) filesOf(tool, reason);
    }
  }
  const isExplained = stops.size > 0 || Boolean(doubts?.failures.length) || files.length + unresolved.length === 0;
  if (!isExplained && check.exitCodes?.stoppedEarly?.includes(exitCode))
    filesOf([...involved][0]?.tool, `It ended with code ${exitCode}, so its findings are not all.`);
  return [...stops.values()].map((stop) => ({ ...stop, files: [...stop.files] }));
}

const signsOf = memoize((declaration: CheckDeclaration | undefined): Signs => ({
  tool: declaration && (declaration.source ?? declaration.id),
  signs: declaration?.stoppedEarly ?? [],
}));

function commandedIn({ command }: CheckDeclaration): Signs[] {
  const programs = programsOf(command);
  return CATALOG.filter((tool) => commandsOf(tool).some((name) => programs.includes(name))).map(({ declaration }) =>
    signsOf(declaration),
  );
}

function compile({ code, message, severity, files, output }: StopSign) {
  const codes = code === undefined ? undefined : new RegExp(`^(?:${code})$`);
  const messages = new RegExp(message ?? '');
  const isInFiles = compileGlobs(files);
  return ({ attributes }: ReportedFinding, path: string): boolean =>
    output === undefined &&
    (codes?.test(String(attributes.code ?? '')) ?? true) &&
    (severity === undefined || severity === attributes.severity) &&
    messages.test(String(attributes.message)) &&
    isInFiles(path);
}
