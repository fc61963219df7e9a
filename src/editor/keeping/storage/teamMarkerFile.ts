import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import {
  formatTeamFile,
  MAX_TEAM_FILE_BYTES,
  parseTeamFile,
  sameSurroundings,
  TEAM_FILE_PATH,
  teamPlaceOf,
  type TeamFile,
  type TeamRecord,
} from '../../../core/keeping/storage/teamFile';
import { ownFileOf } from '../../../core/keeping/tracking/formerFiles';
import { mayHaveReplaced, type LastSeen } from '../../../core/keeping/tracking/renameGuess';
import type { Marker } from '../../../core/model/markers/marker';
import { wholeTextOf } from '../../../core/model/markers/notebookCells';
import { foldName } from '../../../core/model/markers/pathVariants';
import { relativePath, type Resource } from '../../../core/model/markers/resource';
import { isAtOrUnder } from '../../../core/paths';
import { messageOf } from '../../../core/unknownValues';
import { writeAtomically } from '../../../node/storage/atomicWrite';
import { withLock } from '../../../node/storage/lock';
import type { Debounced } from '../../host/backgroundActivity';
import { readBytes, RefusedFileError } from '../../host/fileBytes';
import { isMissing } from '../../host/fileTexts';
import { isIgnoredByGit } from '../../host/gitIgnored';
import { storageFolderOf } from '../../host/storageFolder';
import { WriteAccess } from '../../host/writeAccess';
import { BlockedError, MarkerFile, type MarkerFileContext, type WriteReason } from './markerFile';
import { fromTeamFile } from './storedMarkers';

/** The markers of one workspace folder that are shared through a file in it. */
export class TeamMarkerFile extends MarkerFile {
  private readonly resource: Resource;
  private readonly uri: vscode.Uri;
  /** What the file held when it was last read or written. */
  private known = new Map<string, TeamRecord>();
  private keepsBothSides = false;
  /** File identities hold only for this disk, so they are kept in the workspace state and not in the team file. */
  private readonly identitiesKey: string;
  private readonly savingIdentities: Debounced;

  readonly path: string;
  readonly isShared = true;

  constructor(
    override readonly folder: Resource,
    context: MarkerFileContext,
  ) {
    super(folder, context);
    const { resources, activity } = context.workbench;
    this.identitiesKey = `sightings.v1:${folder}`;
    this.savingIdentities = activity.debounce(1000, () => this.saveIdentities());
    this.resource = resources.within(folder, TEAM_FILE_PATH);
    this.uri = resources.uriOf(this.resource);
    this.path = resources.folders.placeOf(this.resource).label;
  }

  watch(onChange: () => void): Promise<vscode.Disposable> {
    const subscription = this.context.workbench.fileEvents.onDidChange((changes) => {
      if ([...changes.keys()].some((changed) => isAtOrUnder(this.resource, changed))) onChange();
    });
    return Promise.resolve(vscode.Disposable.from(subscription, this.savingIdentities));
  }

  override put(id: string, reason: WriteReason): void {
    // Lines that shift, and changes that come with a checkout, must leave the working tree clean.
    if (reason !== 'shifted') super.put(id, reason);
    else this.savingIdentities.schedule();
  }

  async sync(): Promise<void> {
    this.savingIdentities.schedule();
    if (!this.hasUnwritten && !this.keepsBothSides) {
      await this.read();
      return;
    }
    const lock = join(storageFolderOf(this.context.workbench, this.folder), 'team-lock');
    await this.writing((take) =>
      withLock(lock, async () => {
        const text = await this.read();
        const records = new Map(this.known);
        for (const [id, reason] of await take()) {
          const marker = this.markerToWrite(id);
          if (!marker) records.delete(id);
          // Lines of an ignored file must not be copied into the team file, which is committed.
          else if (!isIgnoredByGit(this.context.workbench, marker.resource))
            records.set(id, this.recordOf(marker, reason));
        }
        const eol = text.includes('\r\n') ? '\r\n' : '\n';
        const next = formatTeamFile(records.values(), eol);
        if (this.keepsBothSides || next !== formatTeamFile(this.known.values(), eol)) await this.write(next);
        this.known = new Map(parseTeamFile(next).records.map((record) => [record.id, record]));
        this.keepsBothSides = false;
      }),
    );
  }

  /** Loads the file's markers and returns its text. Throws if the file must not be rewritten. */
  private async read(): Promise<string> {
    let text = '';
    try {
      text = await vscode.workspace.decode(await readBytes(this.uri, MAX_TEAM_FILE_BYTES), { encoding: 'utf8' });
    } catch (error) {
      if (error instanceof RefusedFileError) throw new BlockedError(`${this.path} is not read. ${error.message}`);
      if (!isMissing(error)) throw error;
    }
    const file = parseTeamFile(text);
    this.load(file);
    if (file.fault && !(this.keepsBothSides && file.fault.kind === 'conflict')) throw this.errorFor(file.fault);
    return text;
  }

  private load({ records, fault }: TeamFile): void {
    const before = this.known;
    // A marker that is missing from a faulty file may only be unreadable.
    this.known = new Map([...(fault ? before : []), ...records.map((record) => [record.id, record] as const)]);
    for (const id of before.keys()) if (!this.known.has(id) && !this.isAhead(id)) this.release(id);
    for (const record of records) {
      const previous = before.get(record.id);
      if (!this.isAhead(record.id) && JSON.stringify(record) !== JSON.stringify(previous))
        this.restoreRecord(record, previous);
    }
  }

  private restoreRecord(record: TeamRecord, previous: TeamRecord | undefined): void {
    const { workbench, tracker } = this.context;
    const { id, attributes, path, place } = record;
    // If the stored place is unchanged, keep the tracked one, which is more exact than a few lines of context.
    const isSamePlace = previous?.path === path && JSON.stringify(previous.place) === JSON.stringify(place);
    const current = isSamePlace ? workbench.store.get(id) : undefined;
    if (current) {
      this.restore({ ...current, attributes }, tracker.anchorOf(current));
      return;
    }

    const { resources } = workbench;
    const { marker, anchor } = fromTeamFile(record, this.folder, resources);
    const seen = this.fileIdentities[path];
    if (seen) tracker.fileIdentities.restore(marker.resource, seen);
    // The path may have a teammate's or another branch's spelling. Ignore a variant that existed beside the file.
    const variant = resources.orSpellingVariant(marker.resource);
    const isReplacement = variant !== marker.resource && mayHaveReplaced(resources.factsOf(variant)?.bornAt ?? 0, seen);
    this.restore(isReplacement ? { ...marker, resource: variant } : marker, anchor);

    const pathNow = relativePath(wholeTextOf(marker.resource), this.folder);
    const isRespelled = pathNow !== path && foldName(pathNow) === foldName(path);
    // Write the new spelling to the team file only if the file was renamed here, and not by a checkout.
    if (isRespelled && seen?.identity && seen.identity === resources.factsOf(marker.resource)?.identity)
      this.put(id, 'changed');
  }

  private get fileIdentities(): Partial<Record<string, LastSeen>> {
    return this.context.workbench.context.workspaceState.get(this.identitiesKey, {});
  }

  private async saveIdentities(): Promise<void> {
    const { workbench, tracker } = this.context;
    const files = new Set([...this.ids].flatMap((id) => workbench.store.get(id)?.resource ?? []));
    if (files.size === 0) return;
    const fileIdentities = [...files].map((file) => [
      relativePath(wholeTextOf(file), this.folder),
      tracker.fileIdentities.observe(file),
    ]);
    // After a checkout has renamed a file, the team's file still has the old path.
    const earlier = [...this.known.values()].map(({ path }) => [path, this.fileIdentities[path]]);
    await workbench.context.workspaceState.update(
      this.identitiesKey,
      Object.fromEntries([...earlier, ...fileIdentities]),
    );
  }

  private recordOf(marker: Marker, reason: WriteReason): TeamRecord {
    const { id, type, attributes } = marker;
    const known = this.known.get(id);
    // A guess at a rename may be wrong, so it stays out of the team's file.
    if (known && ownFileOf(marker)) return { ...known, type, attributes };
    const anchor = this.context.tracker.anchorOf(marker);
    const fresh = anchor && teamPlaceOf(anchor, marker.details?.wholeLine === true);
    const old = known?.place;
    const isAsGood =
      old &&
      (!fresh || marker.unplaced || (reason === 'saved' ? old.text === fresh.text : sameSurroundings(old, fresh)));
    const path =
      (reason === 'saved' ? known?.path : undefined) ?? relativePath(wholeTextOf(marker.resource), this.folder);
    const createdAt = new Date(marker.createdAt).toISOString();
    return { ...known, path, id, type, attributes, createdAt, place: marker.range && (isAsGood ? old : fresh) };
  }

  private async write(text: string): Promise<void> {
    await new WriteAccess(this.context.workbench, 'workspace').check(this.resource).catch((error: unknown) => {
      throw new BlockedError(`Shared markers cannot be saved. ${messageOf(error)}`);
    });
    if (this.uri.scheme !== 'file') return vscode.workspace.fs.writeFile(this.uri, new TextEncoder().encode(text));
    await mkdir(dirname(this.uri.fsPath), { recursive: true });
    await writeAtomically(this.uri.fsPath, text);
  }

  private errorFor({ kind, line, message }: NonNullable<TeamFile['fault']>): BlockedError {
    const open = () => vscode.window.showTextDocument(this.uri, { selection: new vscode.Range(line, 0, line, 0) });
    const keepBoth = (): void => {
      this.keepsBothSides = true;
    };
    const remedies = { ...(kind === 'conflict' && { 'Keep Both Sides': keepBoth }), 'Open File': open };
    return new BlockedError(`Shared markers cannot be saved to ${this.path}. ${message}`, remedies);
  }
}
