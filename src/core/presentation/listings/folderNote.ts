import { attributeText, descriptionOf, Owner, type Marker, type MarkerDraft } from '../../model/markers/marker';
import type { MarkerStore } from '../../model/markers/store';
import type { Registry } from '../../registry/registry';
import { isMereHint } from '../../sources/tools/duplicateProblems';
import { describeHidden, hiddenCountsOf } from '../../views/suppression';
import type { Listing } from './listing';

/** A remark about a folder's list of problems as a whole. The store holds it as an unlisted marker on the folder. */
export interface FolderNote {
  readonly message: string;
  /** What a click on it does, such as `markers.checkProject`. */
  readonly command?: string | undefined;
  /** What to call that, after the message. */
  readonly button?: string | undefined;
  /** It only explains why there are no problems. */
  readonly onlyIfEmpty?: boolean | undefined;
  /** When the folder was last checked. */
  readonly checkedAt?: number | undefined;
}

export function draftOfNote({ message, command, button, onlyIfEmpty, checkedAt }: FolderNote): MarkerDraft {
  const attributes = {
    message,
    ...(command && { command }),
    ...(button && { button }),
    ...(onlyIfEmpty && { onlyIfEmpty }),
  };
  return { type: 'marker', attributes, details: { isUnlisted: true, ...(checkedAt && { foundAt: checkedAt }) } };
}

export function isNote({ owner }: Marker): boolean {
  return owner.startsWith(Owner.note);
}

/**
 * The notes for a listing of the Problems view, by an id. Without them, an empty or old list looks like a clean project.
 * @param pane the id of the pane that shows it
 */
export function notesAbove(
  listing: Listing,
  pane: string,
  store: MarkerStore,
  registry: Registry,
): Map<string, FolderNote> {
  const notes = new Map<string, FolderNote>();
  if (listing.plan.view.id !== 'problems') return notes;
  const wouldShow = (marker: Marker): boolean => !marker.isRepeat && (listing.plan.showsHints || !isMereHint(marker));
  const problems = listing.total === 0 ? store.find({ type: 'problem' }).filter(wouldShow) : [];
  const hidden = describeHidden(hiddenCountsOf(problems, registry));
  const { folders } = registry;
  for (const { resource, name } of folders.all) {
    for (const marker of store.at(resource).filter(isNote)) {
      if (marker.attributes.onlyIfEmpty && (listing.total > 0 || hidden)) continue;
      const message = (folders.all.length > 1 ? `${name}: ` : '') + descriptionOf(marker);
      const [command, button] = [attributeText(marker, 'command'), attributeText(marker, 'button')];
      notes.set(`${marker.owner} ${resource}`, { message, command, button });
    }
  }
  if (hidden)
    notes.set('hidden', { message: `0 shown, ${hidden}`, command: `markers.${pane}.showSuppressed`, button: 'Show' });
  return notes;
}
