// The entry point of dist/reportWorker.js.
import { parentPort, workerData } from 'node:worker_threads';
import { ReportError } from '../../core/tools/importedReport';
import { watchMatchers } from '../../core/tools/logs/matchers/matcherWatch';
import { messageOf } from '../../core/unknowns';
import { Heartbeat } from '../workers/heartbeat';
import { importReport } from './importReport';
import { answersFor, type Answer, type Question } from './protocol';

watchMatchers(new Heartbeat(workerData as SharedArrayBuffer));

let answers: Iterator<Answer, void> | undefined;

async function answer(question: Question): Promise<unknown> {
  try {
    if (question !== 'more') answers = answersFor(await importReport(question));
    return answers?.next().value;
  } catch (error) {
    const { message, range, isUnknownFormat } =
      error instanceof ReportError ? error : new ReportError(`It could not be read: ${messageOf(error)}.`);
    return { kind: 'failed', message, range, isUnknownFormat } satisfies Answer;
  }
}

parentPort?.on(
  'message',
  (question: Question) => void answer(question).then((reply) => parentPort?.postMessage(reply)),
);
