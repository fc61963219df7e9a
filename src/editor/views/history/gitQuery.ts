import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import { sameAnswers, type GitAnswer, type GitAnswers, type Unjudged } from '../../../core/model/history/history';
import { comparedTextOf, type ComparedText } from '../../../core/model/history/lineOrigins';
import type { Marker } from '../../../core/model/markers/marker';
import { fileOf, isNotebookPath } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import { messageOf } from '../../../core/unknownValues';
import type { WorkingFile } from '../../../node/git/workingFiles';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';

const FILES_AT_ONCE = 32;
/** How often a long query publishes its partial results. */
const PROGRESS_MILLISECONDS = 1500;
const NOTHING: GitAnswer<never> = { values: new Map<string, never>(), doubt: undefined };

/** Resolves to a function, because a file's markers may change while Git runs. */
type Asking<T> = (file: WorkingFile, markers: readonly Marker[]) => Promise<(now: readonly Marker[]) => GitAnswer<T>>;

/** Keeps Git's answers to one question up to date for each file. Runs Git only after an answer has been read. */
export class GitQuery<T> extends Lifetime implements GitAnswers<T> {
  private readonly answers = new Map<Resource, GitAnswer<T>>();
  private readonly doubts = new Map<Resource, string>();
  private readonly unjudgedByFile = new Map<Resource, readonly Unjudged[]>();
  /** Files whose answer has been read but has not arrived. */
  private readonly awaited = new Set<Resource>();
  private readonly due = new Set<Resource>();
  private readonly working: Debounced;
  private readonly inTurn = serialQueue();
  private coverage: 'some' | 'asked' | 'all' = 'some';
  private isAllDue = false;

  /** @param onChange called synchronously when the answers change */
  constructor(
    private readonly workbench: Workbench,
    private readonly ask: Asking<T>,
    private readonly onChange: () => void,
  ) {
    super();
    this.working = this.own(workbench.activity.debounce(80, () => this.whenAnswered()));
  }

  about(file: Resource): GitAnswer<T> | undefined {
    const answer = this.answers.get(file);
    // Once all files are covered, a new file's markers wait for their answer. Otherwise they would flash up on opening.
    if (answer ?? this.coverage === 'all') return answer ?? NOTHING;
    if (this.coverage === 'some' && !this.awaited.has(file)) {
      this.awaited.add(file);
      this.touch(file);
    }
    return undefined;
  }

  doubt(): string | undefined {
    const [first] = this.doubts.values();
    return first ?? (this.awaited.size > 0 || this.coverage === 'asked' ? 'Git is being asked.' : undefined);
  }

  get unjudged(): Unjudged[] {
    return [...this.unjudgedByFile.values()].flat();
  }

  /** From now on asks about every file, whether its answer is read or not. */
  coverAll(): this {
    if (this.coverage !== 'some') return this;
    this.coverage = 'asked';
    this.touchAll();
    return this;
  }

  /** A file's text or markers have changed. */
  touch(file: Resource): void {
    if (this.coverage === 'some' && !this.answers.has(file) && !this.awaited.has(file)) return;
    this.due.add(file);
    this.working.schedule();
  }

  touchAll(): void {
    for (const file of [...this.answers.keys(), ...this.awaited]) this.touch(file);
    this.isAllDue = this.coverage !== 'some';
    if (this.isAllDue) this.working.schedule();
  }

  whenAnswered(): Promise<void> {
    return this.inTurn(() => this.work());
  }

  private async work(): Promise<void> {
    const { isAllDue } = this;
    const marked = isAllDue ? groupBy(this.workbench.store.find(), ({ resource }) => resource).keys() : [];
    const files = [...new Set([...this.due, ...Array.from(marked, fileOf)])];
    this.due.clear();
    this.isAllDue = false;

    const found = new Map<Resource, GitAnswer<T> | undefined>();
    let shownAt = performance.now();
    for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
      await Promise.all(files.slice(start, start + FILES_AT_ONCE).map((file) => this.answer(file, found)));
      await nextTurn();
      if (performance.now() - shownAt < PROGRESS_MILLISECONDS) continue;
      this.publish(found, false);
      shownAt = performance.now();
    }
    this.publish(found, isAllDue);
  }

  private async answer(file: Resource, found: Map<Resource, GitAnswer<T> | undefined>): Promise<void> {
    const { store } = this.workbench;
    const markersOf = () => store.find({ resource: file }).filter(({ resource }) => fileOf(resource) === file);
    if (markersOf().length === 0) {
      found.set(file, undefined);
      return;
    }
    const working = workingFileOf(this.workbench, file);
    const answerFor = working ? await this.ask(working, markersOf()).catch(failure) : () => NOTHING;
    // The text changed while Git ran, so the reply is stale. Ask again.
    if (working && working.open?.version !== openVersionOf(this.workbench, file)) this.touch(file);
    else found.set(file, answerFor(markersOf()));
  }

  private publish(found: Map<Resource, GitAnswer<T> | undefined>, isAll: boolean): void {
    const { store } = this.workbench;
    // Deliver pending deltas first: a listing must remove a marker with the same answer that it was added with.
    store.settle();
    store.flush();
    const doubt = this.doubt();
    let hasChanged = isAll && this.coverage === 'asked';
    for (const [file, answer] of found) {
      const last = this.answers.get(file) ?? (this.coverage === 'all' ? NOTHING : undefined);
      if (!last || !sameAnswers(last, answer ?? NOTHING, (id) => store.get(id) !== undefined)) hasChanged = true;
      this.awaited.delete(file);
      this.answers.set(file, answer ?? NOTHING);
      if (answer?.doubt === undefined) this.doubts.delete(file);
      else this.doubts.set(file, answer.doubt);
      if (answer?.unjudged?.length) this.unjudgedByFile.set(file, answer.unjudged);
      else this.unjudgedByFile.delete(file);
    }
    found.clear();
    if (isAll) this.coverage = 'all';
    if (hasChanged || doubt !== this.doubt()) this.onChange();
  }
}

function failure(error: unknown): () => GitAnswer<never> {
  return () => ({ values: undefined, doubt: messageOf(error) });
}

/** Tells apart the documents of one file, since versions restart when the file is opened again. */
const serials = new WeakMap<vscode.TextDocument, number>();
let lastSerial = 0;

/** Undefined for a resource that is not on disk. */
function workingFileOf(host: Host, file: Resource): WorkingFile | undefined {
  const { resources, texts } = host;
  const uri = resources.uriOf(file);
  if (uri.scheme !== 'file') return undefined;
  const read = (): ComparedText => {
    const parts = resources.notebooks.documentsOf(file)?.map((cell) => splitLines(cell.getText()));
    if (parts) return { parts, isNotebook: true };
    return comparedTextOf(texts.documentOf(file)?.getText() ?? '', isNotebookPath(file));
  };
  const version = openVersionOf(host, file);
  return {
    path: uri.fsPath,
    encoding: () => texts.documentOf(file)?.encoding ?? vscode.workspace.getConfiguration('files', uri).get('encoding'),
    open: version === undefined ? undefined : { version, read },
  };
}

function openVersionOf({ resources, texts }: Host, file: Resource): string | undefined {
  const document = texts.documentOf(file);
  return (resources.notebooks.documentsOf(file) ?? (document && [document]))?.map(versionOf).join();
}

function versionOf(document: vscode.TextDocument): string {
  if (!serials.has(document)) serials.set(document, ++lastSerial);
  return `${serials.get(document) ?? 0}.${document.version}`;
}
