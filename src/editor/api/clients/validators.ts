import * as vscode from 'vscode';
import type * as api from '../../../api';
import { listOf } from '../../../core/collections';
import { forEachParallel } from '../../../core/concurrency';
import { ourId } from '../../../core/eclipse/builtInIds';
import { changeAttributes, checkAttributes } from '../../../core/model/markers/attributes';
import type { MarkerDraft } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { isAtOrUnder } from '../../../core/paths';
import type { Job } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { fromEditorRange } from '../../host/ranges';
import { callsFor, readSourceFile, type ClientCalls, type ClientContext } from './clientCalls';

const PARALLEL_FILES = 8;
/** A pass stops after this many failures in a row, since each may cost a whole timeout. */
const MAX_FAILURES = 24;

let registrations = 0;

/** Runs another extension's validator on whatever a scan has read. */
export class Validation extends Lifetime {
  private readonly calls: ClientCalls;
  private readonly owner: string;
  /** Files and whole folders. */
  private readonly stale = new Set<Resource>();
  private readonly running = new Map<Resource, AbortController>();
  private readonly ended = new AbortController();
  private isDraining = false;

  constructor(
    private readonly context: ClientContext,
    private readonly validator: api.Validator,
  ) {
    super();
    const { workbench, scans } = context;
    this.calls = callsFor(context, 'validator', validator);
    this.owner = `validator:${++registrations}`;
    const everything = (): Resource[] => workbench.resources.folders.all.map(({ resource }) => resource);

    this.own(scans.keepWatching());
    this.own(scans.onDidScan((resources) => this.invalidate(resources)));
    this.own(scans.onDidClean(() => this.clear(() => true)));
    this.own(
      workbench.resources.onDidChangeFolders(() => this.clear((file) => !workbench.resources.folders.folderOf(file))),
    );
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.running.get(workbench.texts.resourceOf(document))?.abort();
      }),
    );
    this.invalidate(everything());
  }

  override dispose(): void {
    super.dispose();
    this.ended.abort();
    this.clear(() => true);
  }

  private invalidate(resources: readonly Resource[]): void {
    for (const resource of resources) this.stale.add(resource);
    if (!this.isDraining && this.stale.size > 0) this.context.workbench.activity.run(this.drain());
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    try {
      while (this.stale.size > 0 && !this.ended.signal.aborted) {
        const roots = [...this.stale];
        this.stale.clear();
        await this.context.workbench.jobs.run('scan', `Running ${this.validator.id}`, (job) => this.pass(roots, job));
      }
    } finally {
      this.isDraining = false;
    }
  }

  private async pass(roots: readonly Resource[], job: Job): Promise<void> {
    const { scans } = this.context;
    const selector = { files: listOf(this.validator.files), contentTypes: listOf(this.validator.contentType) };
    const files = new Set(await scans.filesUnder(roots, job.signal, selector));
    const rootSet = new Set(roots);
    this.clear((file) => !files.has(file) && (rootSet.has(file) || roots.some((root) => isAtOrUnder(file, root))));

    let failures = 0;
    await forEachParallel(files, PARALLEL_FILES, async (file) => {
      job.signal.throwIfAborted();
      if (this.ended.signal.aborted || failures >= MAX_FAILURES) return;
      failures = (await this.validate(file, job.signal)) ? 0 : failures + 1;
      job.advance(1, files.size);
    });
    if (failures >= MAX_FAILURES)
      this.context.workbench.log.error(`The validator "${this.validator.id}" keeps failing, so files were left out.`);
  }

  /** Resolves to false if the validator failed. The file then keeps the validator's earlier markers. */
  private async validate(resource: Resource, cancelled: AbortSignal): Promise<boolean> {
    const overtaken = new AbortController();
    const signal = AbortSignal.any([overtaken.signal, cancelled, this.ended.signal]);
    this.running.set(resource, overtaken);
    try {
      const source = await readSourceFile(this.context, resource);
      const ask = async (token: vscode.CancellationToken): Promise<MarkerDraft[]> =>
        ((source && (await this.validator.validate(source.file, token))) ?? []).map((finding) => this.draftOf(finding));
      const drafts = await this.calls.attempt(ask, signal);
      // Drop the result if the text has changed, since that change triggers another validation.
      if (drafts && !signal.aborted && !source?.snapshot.differsFromDocument())
        this.context.workbench.store.replace(this.owner, resource, drafts);
      return drafts !== undefined;
    } catch (error) {
      if (!signal.aborted) throw error;
      return true;
    } finally {
      this.running.delete(resource);
    }
  }

  private draftOf({ type: named = 'problem', range, attributes: given }: api.Finding): MarkerDraft {
    const type = ourId('markerTypes', named);
    const isProblem = this.context.workbench.configuration.registry.types.isSubtype(type, 'problem');
    const attributes = changeAttributes({ source: this.validator.id, ...(isProblem && { severity: 'error' }) }, given);
    checkAttributes(attributes, false);
    return { type, range: range && fromEditorRange(range), attributes };
  }

  private clear(test: (file: Resource) => boolean): void {
    const { store } = this.context.workbench;
    for (const file of store.resourcesOf(this.owner).filter(test)) store.replace(this.owner, file, []);
  }
}
