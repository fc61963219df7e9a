// The entry of a scan's worker thread. An error ends the thread, and the pool deals with that.
import { parentPort, workerData } from 'node:worker_threads';
import type { Finding } from '../../core/model/markers/marker';
import { scan, type ScanOptions } from '../../core/sources/scan/scan';
import { Heartbeat } from '../workers/heartbeat';
import { PathFilter } from './pathFilter';
import type { TextTask, WorkerRequest, WorkerResults, WorkerTask } from './protocol';
import { Walk, type ScanJob } from './walk';

const MAX_JOBS = 8;

const heartbeat = new Heartbeat(workerData as SharedArrayBuffer);
const jobs = new Map<number, ScanJob>();

parentPort?.on('message', (request: WorkerRequest) => parentPort?.postMessage(serve(request)));

function serve(request: WorkerRequest): WorkerResults[WorkerTask['kind']] {
  const { task, stopped } = request;
  const job = jobOf(request);
  const beforeRule = (index: number): boolean => {
    heartbeat.beat();
    heartbeat.turnTo(index);
    return !stopped.has(index);
  };
  const watchedScan = (path: string, text: string, options?: ScanOptions): Finding[] => {
    heartbeat.enterFile(path);
    const findings = scan(job.spec.plan, path, text, { ...options, beforeRule });
    heartbeat.leave();
    return findings;
  };

  if (task.kind === 'walk') return new Walk(job, task, watchedScan).run();
  if (task.kind === 'index') return job.pathFilter.gitIgnores?.changedAmong(task.skipped, task.marked) ?? [];
  return belongs(task, job) ? watchedScan(task.path, task.text, task) : [];
}

function jobOf({ job: id, spec }: WorkerRequest): ScanJob {
  const known = jobs.get(id);
  if (known) return known;
  if (jobs.size >= MAX_JOBS) jobs.clear();
  const job = { spec, pathFilter: new PathFilter(spec) };
  jobs.set(id, job);
  return job;
}

/** A file that a walk would skip is not scanned when it is open either. */
function belongs({ path, text }: TextTask, { spec, pathFilter }: ScanJob): boolean {
  return text.length <= spec.maxFileBytes && pathFilter.admits(path, false);
}
