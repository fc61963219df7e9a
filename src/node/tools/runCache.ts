import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import type { ReportedFile } from '../../core/sources/tools/importedReport';
import type { ProjectCheck } from '../../core/sources/tools/projectCheck';
import { rulePacker, ruleUnpacker } from '../../core/sources/tools/ruleTextPacking';
import { CacheFile } from '../storage/cacheFile';
import type { KeptRun } from './askAgain';
import { cacheFolderOf } from './toolFolders';

/** A check's last run on the whole project, in the user's cache. The editor and the command line share it. */
export class RunCache {
  private readonly file: CacheFile<KeptRun | ReportedFile>;

  /** @param version ours, since another may read a tool's output differently */
  constructor(root: string, { declaration: { id, cwd = '' } }: ProjectCheck, version: string) {
    const name = createHash('sha256').update(`${root}\0${id}`).digest('hex').slice(0, 16);
    this.file = new CacheFile(join(cacheFolderOf(resolve(root, cwd)), `run-${name}.jsonl.gz`), version);
  }

  async read(): Promise<KeptRun | undefined> {
    const [run, ...rest] = await this.file.read();
    if (!run || !('inputs' in run)) return undefined;
    const unpack = ruleUnpacker();
    const files = rest.flatMap((file) => ('path' in file ? { ...file, findings: file.findings.map(unpack) } : []));
    return { ...run, report: run.report && { ...run.report, files } };
  }

  /** A cache that cannot be written only makes the next run slower. */
  async write(run: KeptRun | undefined): Promise<void> {
    await (run ? this.file.write(linesOf(run)) : this.file.remove()).catch(() => undefined);
  }
}

function* linesOf({ inputs, report }: KeptRun): Generator<KeptRun | ReportedFile> {
  const pack = rulePacker();
  yield { inputs, report: report && { ...report, files: [] } };
  for (const file of report?.files ?? []) yield { ...file, findings: file.findings.map(pack) };
}
