// The entry point of dist/reportWorker.js.
import { parentPort } from 'node:worker_threads';
import { ReportError } from '../../core/reports/importedReport';
import { messageOf } from '../../core/unknowns';
import { importReport } from './importReport';
import { answersFor, type Answer, type Question } from './protocol';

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
