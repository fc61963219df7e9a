import { join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { reportOwner } from '../core/markers/marker';
import type { Resource } from '../core/markers/resource';
import type { MarkerStore } from '../core/markers/store';
import { takesFile } from '../core/reports/checkCommand';
import { draftOfFinding, type ImportedReport } from '../core/reports/importedReport';
import { messageOf } from '../core/unknowns';
import { checkFolder, declaredReportsOf, readReport, toolsOf } from '../node/pipeline';
import { ReportImporter } from '../node/reports/importer';
import type { ImportRequest } from '../node/reports/protocol';
import type { Arguments, Option } from './command';
import { shownPath } from './configText';
import { resourceAt } from './project';
import type { ProjectConfig } from './projectConfig';
import { tell } from './terminal';

export const TOOL_OPTIONS: Readonly<Record<string, Option>> = {
  report: { value: 'FILE', help: 'Also read this report; can be repeated' },
  'run-checks': { help: 'Run the commands under "checks" in markers.json' },
};

/** Adds the findings of checks and reports. A failed check or an unreadable report ends the command. */
export async function addFindings(config: ProjectConfig, store: MarkerStore, given: Arguments): Promise<void> {
  const { root, folder } = config;
  const importer = new ReportImporter(join(__dirname, 'reportWorker.js'));
  const read = (source: ImportRequest['source'], base: string | undefined): Promise<ImportedReport> =>
    readReport(config, importer, { source, base });

  const resourceOf = (path: string): Resource =>
    path.startsWith(root + sep)
      ? resourceAt(folder, relative(root, path).replaceAll(sep, '/'))
      : pathToFileURL(path).href;
  const add = (name: string, homePath: string, { files, unresolved }: ImportedReport): void => {
    for (const { path, findings } of [...files, { path: homePath, findings: unresolved }]) {
      for (const finding of findings)
        store.create(reportOwner(name), resourceOf(path), draftOfFinding(finding, resourceOf(homePath), resourceOf));
    }
  };

  try {
    const done = new Set<string>();
    for (const check of toolsOf(config).checks) {
      if (!given.flag('run-checks') || takesFile(check)) {
        tell(
          `markers: note: The check "${check.id}" was not run. ${takesFile(check) ? 'It needs a file.' : 'That takes --run-checks.'}`,
        );
        continue;
      }
      const { report, file } = await untilInterrupted((signal) =>
        checkFolder(config, check, { read, signal, file: '', onOutput: () => undefined }),
      ).catch(failing(`The check "${check.id}" failed.`));
      add(file ?? check.id, file ?? config.file ?? root, report);
      if (file !== undefined) done.add(file);
    }

    const { bases, unmatched } = await declaredReportsOf(config);
    for (const { files } of unmatched) tell(`markers: warning: No report matches ${[files].flat().join(', ')}.`);
    const named = given.values('report').map((file) => [resolve(file), undefined] as const);
    for (const [file, base] of new Map([...named, ...bases])) {
      if (!done.has(file))
        add(file, file, await read({ file }, base).catch(failing(`Cannot read the report ${shownPath(file)}.`)));
    }
  } finally {
    importer.dispose();
  }
}

function failing(what: string): (error: unknown) => never {
  return (error) => {
    throw new Error(`${what} ${messageOf(error)}`, { cause: error });
  };
}

/** A check has a process group of its own, which Ctrl-C would not reach. */
async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.on('SIGINT', abort).on('SIGTERM', abort);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}
