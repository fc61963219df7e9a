import { Owner } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import type { MarkerStore } from '../../core/model/markers/store';
import { draftOfNote, type FolderNote } from '../../core/presentation/listings/folderNote';

/** Replaces the notes on one subject, which the Problems view shows above its rows. */
export function showFolderNotes(store: MarkerStore, subject: string, notes: ReadonlyMap<Resource, FolderNote>): void {
  const owner = Owner.note + subject;
  for (const folder of new Set([...store.resourcesOf(owner), ...notes.keys()])) {
    const note = notes.get(folder);
    store.replace(owner, folder, note ? [draftOfNote(note)] : []);
  }
}
