// The entry point of dist/reportWorker.js.
import { parentPort, workerData } from 'node:worker_threads';
import { ReportError } from '../../core/sources/tools/importedReport';
import { watchMatchers } from '../../core/sources/tools/logs/matchers/matcherWatch';
import { messageOf } from '../../core/unknownValues';
import { Heartbeat } from '../workers/heartbeat';
import { importReport } from './importReport';
import { repliesFor, type ImportMessage, type ImportReply } from './protocol';

watchMatchers(new Heartbeat(workerData as SharedArrayBuffer));

let answers: Iterator<ImportReply, void> | undefined;

async function answer(question: ImportMessage): Promise<unknown> {
  try {
    if (question !== 'more') answers = repliesFor(await importReport(question));
    return answers?.next().value;
  } catch (error) {
    const { message, range, isUnknownFormat } =
      error instanceof ReportError ? error : new ReportError(`It could not be read: ${messageOf(error)}.`);
    return { kind: 'failed', message, range, isUnknownFormat } satisfies ImportReply;
  }
}

parentPort?.on(
  'message',
  (question: ImportMessage) => void answer(question).then((reply) => parentPort?.postMessage(reply)),
);
