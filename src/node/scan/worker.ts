// The entry of a scan's worker thread. An error ends the thread, and the pool deals with that.
import { parentPort, workerData } from 'node:worker_threads';
import type { Finding } from '../../core/markers/finding';
import { scan, type ScanOptions } from '../../core/scan/scan';
import { Heartbeat } from '../workers/heartbeat';
import { Admission } from './admission';
import type { Request, Results, Task, TextTask } from './protocol';
import { Walk, type Job } from './walk';

const MAX_JOBS = 8;

const heartbeat = new Heartbeat(workerData as SharedArrayBuffer);
const jobs = new Map<number, Job>();

parentPort?.on('message', (request: Request) => parentPort?.postMessage(serve(request)));

function serve(request: Request): Results[Task['kind']] {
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

function jobOf({ job: id, spec }: Request): Job {
  const known = jobs.get(id);
  if (known) return known;
  if (jobs.size >= MAX_JOBS) jobs.clear();
  const job = { spec, pathFilter: new Admission(spec) };
  jobs.set(id, job);
  return job;
}

/** A file that a walk would skip is not scanned when it is open either. */
function belongs({ path, text }: TextTask, { spec, pathFilter }: Job): boolean {
  return text.length <= spec.maxFileBytes && pathFilter.admits(path, false);
}
