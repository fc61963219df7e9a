import { join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { caveatsOf, notInstalled, type Caveat } from '../core/tools/caveats';
import { declaredCheck, nameOfCheck, runInLanes, type ProjectCheck } from '../core/tools/projectCheck';
import { reportOwner } from '../core/markers/marker';
import type { Resource } from '../core/markers/resource';
import type { MarkerStore } from '../core/markers/store';
import { takesFile } from '../core/tools/checkCommand';
import { draftOfFinding, resourceOfReported, unresolvedOf, type ImportedReport } from '../core/tools/importedReport';
import { messageOf } from '../core/unknowns';
import { diskSpellingOf } from '../node/diskSpelling';
import { CHECK_LANES, checkFolder, declaredReportsOf, projectChecksOf, readReport, toolsOf } from '../node/pipeline';
import { ReportImporter } from '../node/reports/importer';
import type { Arguments, Option } from './command';
import { shownPath } from './configText';
import { resourceAt } from './project';
import type { ProjectConfig } from './projectConfig';
import { tell } from './terminal';

export const TOOL_OPTIONS: Readonly<Record<string, Option>> = {
  detect: { help: 'Find the project’s own tools, such as tsc and ESLint, and run them and the "checks"' },
  report: { value: 'FILE', help: 'Also read this report; can be repeated' },
  'run-checks': { help: 'Run the commands under "checks" in markers.json' },
};

/** What one check or report gave. */
interface Gathered {
  readonly name: string;
  /** The path where the findings go that have no file. */
  readonly home: string;
  readonly report?: ImportedReport;
  readonly caveats: readonly Caveat[];
}

/** Adds the findings of checks and reports. What kept some from being known is printed, and returned. */
export async function addFindings(config: ProjectConfig, store: MarkerStore, given: Arguments): Promise<Caveat[]> {
  const importer = new ReportImporter(join(__dirname, 'reportWorker.js'));
  try {
    const checks = await checksToRun(config, given);
    const checked = await runChecks(config, importer, checks);
    const all = [...checked, ...(await readReports(config, importer, given, checked))];
    for (const gathered of all) add(config, store, gathered);
    const caveats = all.flatMap((gathered) => gathered.caveats);
    if (given.flag('detect') && checks.length === 0)
      caveats.push({ severity: 'warning', message: `No tool that checks ${config.root} was found.` });
    for (const { severity, message } of caveats)
      for (const line of `markers: ${severity === 'error' ? '' : 'warning: '}${message}`.split('\n')) tell(line);
    return caveats;
  } finally {
    importer.dispose();
  }
}

async function checksToRun(config: ProjectConfig, given: Arguments): Promise<ProjectCheck[]> {
  const mayRun = given.flag('run-checks') || given.flag('detect');
  const declared = toolsOf(config).checks;
  for (const check of declared.filter((one) => !mayRun || takesFile(one))) {
    const why = takesFile(check) ? 'It needs a file.' : 'That takes --run-checks.';
    tell(`markers: note: The check "${check.id}" was not run. ${why}`);
  }
  if (!given.flag('detect')) return declared.filter((check) => mayRun && !takesFile(check)).map(declaredCheck);
  return projectChecksOf(config);
}

/** A check has a process group of its own, which Ctrl-C would not reach. */
async function runChecks(
  config: ProjectConfig,
  importer: ReportImporter,
  checks: readonly ProjectCheck[],
): Promise<Gathered[]> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const results = new Map<ProjectCheck, Gathered>();
  process.on('SIGINT', abort).on('SIGTERM', abort);
  await runInLanes(checks, CHECK_LANES, async (check) => {
    results.set(check, await runOne(config, importer, check, controller.signal));
  });
  process.off('SIGINT', abort).off('SIGTERM', abort);
  if (controller.signal.aborted) throw new Error('The checks were cancelled.');
  return checks.flatMap((check) => results.get(check) ?? []);
}

async function runOne(
  config: ProjectConfig,
  importer: ReportImporter,
  check: ProjectCheck,
  signal: AbortSignal,
): Promise<Gathered> {
  const { declaration, evidence } = check;
  const { id: name, problemMatcher } = declaration;
  const home = evidence === undefined ? (config.file ?? config.root) : join(config.root, evidence);
  if (check.missing !== undefined) return { name, home, caveats: [notInstalled(check)] };
  try {
    const { report, file } = await checkFolder(config, declaration, {
      read: (source, base) => readReport(config, importer, { source, base, problemMatcher }),
      signal,
      file: '',
      onOutput: () => undefined,
    });
    const written = file && diskSpellingOf(file);
    return {
      name: written ?? name,
      home: written ?? home,
      report,
      caveats: caveatsOf(nameOfCheck(check), report.doubts),
    };
  } catch (error) {
    return { name, home, caveats: [failure(`${nameOfCheck(check)} failed.`, error)] };
  }
}

async function readReports(
  config: ProjectConfig,
  importer: ReportImporter,
  given: Arguments,
  checked: readonly Gathered[],
): Promise<Gathered[]> {
  const { readings, unmatched } = await declaredReportsOf(config);
  for (const { files } of unmatched) tell(`markers: warning: No report matches ${[files].flat().join(', ')}.`);
  const named = given.values('report').map((file) => [diskSpellingOf(file), {}] as const);
  const results: Gathered[] = [];
  for (const [file, reading] of new Map([...named, ...readings])) {
    if (checked.some(({ name }) => name === file)) continue;
    const result = await readReport(config, importer, { source: { file }, ...reading }).then(
      (report) => ({ report, caveats: caveatsOf(`The run behind ${shownPath(file)}`, report.doubts) }),
      (error: unknown) => ({ caveats: [failure(`Cannot read the report ${shownPath(file)}.`, error)] }),
    );
    results.push({ name: file, home: file, ...result });
  }
  return results;
}

function add({ root, folder }: ProjectConfig, store: MarkerStore, { name, home, report }: Gathered): void {
  const resourceOf = (path: string): Resource =>
    path.startsWith(root + sep)
      ? resourceAt(folder, relative(root, path).replaceAll(sep, '/'))
      : pathToFileURL(path).href;
  for (const { findings, ...file } of report ? [...report.files, { path: home, findings: unresolvedOf(report) }] : []) {
    for (const finding of findings)
      store.create(
        reportOwner(name),
        resourceOfReported(file, resourceOf),
        draftOfFinding(finding, resourceOf(home), resourceOf),
      );
  }
}

function failure(what: string, error: unknown): Caveat {
  return { severity: 'error', message: `${what} ${messageOf(error)}` };
}
